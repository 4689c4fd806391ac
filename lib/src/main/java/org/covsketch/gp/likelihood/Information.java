package org.covsketch.gp.likelihood;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/**
 * Estimates Fisher's information for each row from a few hundred groups of one row, at one call of the kernel's gradient each.
 *
 * <p>With c the last column of L⁻ᵀ, such a group's information is the mean square of uᵀ∂Cc, for u = L⁻ᵀ(ξ, 1/√2) and random
 * signs ξ. It does not depend on the targets, so outliers do not disturb it.
 *
 * @param repeats for each row, how many more were merged into it, each of which adds ½ for the noise
 */
public record Information(Observations data, Groups rows, double repeats, long seed, Workers workers) {
    private static final int ROWS = 256, NEIGHBORS = 23;
    private static final int DRAWS_A_PARAMETER = 8;
    private static final int ROWS_A_TASK = 32;

    public static Information of(Observations data, GroupSample sample, long seed, Workers workers) {
        return new Information(data, sample.singleRows(ROWS, NEIGHBORS), 0, seed, workers);
    }

    /** Returns it for rows with so much noise each, of which some is the noise that is learned. */
    public Information withNoise(double[] whole, double learned) {
        double[] known =
                Arrays.stream(whole).map(noise -> Math.max(0, noise - learned)).toArray();
        double[] shares =
                Arrays.stream(whole).map(noise -> Math.min(1, noise / learned)).toArray();
        return new Information(data.withNoise(known, shares), rows, repeats, seed, workers);
    }

    /** Returns the matrix for the logarithms of the kernel's parameters, of the noise, and of a factor of both. */
    public Matrix at(Kernel kernel, double noise) {
        int noiseAt = kernel.parameters().size(),
                each = Math.ceilDiv(Math.max(ROWS, DRAWS_A_PARAMETER * noiseAt), rows.count());
        Matrix scores = Matrix.zeros(noiseAt + 2, each * rows.count());
        workers.forRanges(rows.count(), ROWS_A_TASK, (first, count) -> {
            RandomGenerator random = Seeds.stream(seed, "learning information", first);
            for (int g = first; g < first + count; g++) {
                Observations group = data.select(rows.get(g).members());
                var factor = new GroupFactor(group.inputs(), 1, Workers.SERIAL);
                boolean definite = factor.factor(kernel, group.noises(noise));
                for (int draw = g * each; definite && draw < (g + 1) * each; draw++) {
                    double[] score = new double[noiseAt + 2], signs = new double[group.size()];
                    Arrays.setAll(signs, k -> k == signs.length - 1 ? Math.sqrt(0.5) : random.nextBoolean() ? 1 : -1);
                    Matrix u = factor.solveTransposed(Matrix.wrap(signs)), c = factor.whitener();
                    kernel.addGradient(
                            group.inputs(), group.inputs(), Gemm.product(Form.NT, u, c, Workers.SERIAL), score);
                    score[noiseAt] = noise * Dense.dot(Dense.scaleRows(group.noiseShares(), u), c);
                    score[noiseAt + 1] = Math.sqrt(0.5);
                    Dense.add(
                            Math.sqrt(rows.weights()[g] / scores.columns()),
                            Matrix.wrap(score),
                            scores.columnRange(draw, 1));
                }
            }
        });
        Matrix information = Gemm.gram(Form.NT, scores, Workers.SERIAL);
        information.add(noiseAt, noiseAt, repeats / 2);
        return information;
    }
}
