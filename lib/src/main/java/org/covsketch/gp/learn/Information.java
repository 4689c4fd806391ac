package org.covsketch.gp.learn;

import java.util.random.RandomGenerator;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/**
 * Estimates Fisher's information for each row from a few hundred conditionals, at one call of the kernel's gradient each.
 *
 * <p>A conditional's information is ½(cᵀ∂Rc)² + ‖L⁻¹∂R[N,:]c‖², which is the mean square of uᵀ∂Rc for u = c/√2 + L⁻ᵀξ and
 * random signs ξ. It does not depend on the targets, so outliers do not disturb it.
 */
record Information(Conditionals sample, long seed, Workers workers) {
    private static final int LEAST_DRAWS = 320;
    private static final int DRAWS_A_PARAMETER = 10;
    private static final int DRAWS_A_TASK = 32;

    /** Returns the matrix for the logarithms of the kernel's parameters, of the noise, and of a factor of both. */
    Matrix at(Kernel kernel, double noise) {
        int noiseAt = kernel.parameters().size(), draws = Math.max(LEAST_DRAWS, DRAWS_A_PARAMETER * noiseAt);
        Matrix scores = Matrix.zeros(noiseAt + 2, draws),
                none = Matrix.zeros(0, sample.data().size());
        double[] noises = sample.noises(noise);
        int most = sample.mostNeighbors();
        workers.forRanges(draws, DRAWS_A_TASK, (first, count) -> {
            var space = new Contrast.Workspace(sample.data().inputs(), 0, most);
            RandomGenerator random = Seeds.stream(seed, "learning information", first);
            for (int draw = first; draw < first + count; draw++) {
                int i = (int) ((draw + 0.5) * sample.size() / draws);
                var contrast = new Contrast(sample.neighbors()[i], sample.rows()[i]);
                if (contrast.solve(kernel, none, noises, space) > 0) {
                    double[] score = new double[noiseAt + 2];
                    contrast.addGradient(
                            kernel, noise, sample.noiseShares(), probe(contrast, random), space, score, noiseAt);
                    score[noiseAt + 1] = Math.sqrt(0.5);
                    double share = sample.weights()[i] / draws;
                    Dense.add(Math.sqrt(share), Matrix.wrap(score), scores.columnRange(draw, 1));
                }
            }
        });
        return Gemm.gram(Form.NT, scores, Workers.SERIAL);
    }

    private static double[] probe(Contrast contrast, RandomGenerator random) {
        double[] u = new double[contrast.size()];
        for (int k = 0; k < u.length - 1; k++) {
            u[k] = random.nextBoolean() ? 1 : -1;
        }
        contrast.solveBackward(u);
        Dense.add(Math.sqrt(0.5), Matrix.wrap(contrast.coefficients()), Matrix.wrap(u));
        return u;
    }
}
