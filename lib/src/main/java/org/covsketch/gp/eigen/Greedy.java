package org.covsketch.gp.eigen;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.covsketch.lowrank.PivotBlock;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Workers;

/**
 * Chooses basis points among candidates C one at a time, each the one that adds most to the evidence.
 *
 * <p>With N = K_CC + K_CX R⁻¹K_XC and b = K_CX R⁻¹y, twice the log evidence of a set S is bᵀN⁻¹b − log det N + log det
 * K, all restricted to S, plus a constant. So a candidate's gain can be read from two pivoted Cholesky factorisations,
 * of N and of K_CC, that take the same pivots.
 */
final class Greedy {
    /** A pivot below this share of its diagonal entry is mostly rounding error. */
    private static final double RESOLUTION = 1e-13;

    private static final int BLOCK = 1024;

    private final int size;
    private final int rank;
    private final PivotBlock prior;

    /** N, with b as one more row and column. */
    private final Matrix normal;

    private final PivotBlock posterior;

    private final double[] unexplained;

    /** The candidates are given as the points of a basis. */
    Greedy(BasisData sample, BasisParameters candidates, int rank) {
        this.rank = rank;
        size = candidates.rank();
        Matrix covariance = candidates.basisCovariance();
        normal = Matrix.zeros(size + 1, size + 1);
        normal.block(0, 0, size, size).assign(covariance);
        Matrix space = Matrix.zeros(size + 1, Math.min(BLOCK, sample.rows()));
        Workers.SERIAL.forRanges(sample.rows(), BLOCK, (first, count) -> {
            Matrix panel = space.columnRange(0, count);
            candidates
                    .kernel()
                    .fill(candidates.points(), sample.inputs().rowRange(first, count), panel.rowRange(0, size));
            for (int j = 0; j < count; j++) {
                panel.set(size, j, sample.targets()[first + j]);
                Dense.scale(
                        1 / Math.sqrt(candidates.noise() + sample.knownNoise()[first + j]), panel.columnRange(j, 1));
            }
            Gemm.addLower(Form.NT, 1, panel, panel, normal, sample.workers());
        });
        prior = new PivotBlock(covariance, rank, 0, 0);
        posterior = new PivotBlock(Dense.mirrorLower(normal), rank, 0, 0);
        unexplained = normal.column(size);
    }

    int[] choose() {
        int[] chosen = new int[rank];
        boolean[] taken = new boolean[size];
        // Where rounding hides every gain, the least explained candidate is next.
        Comparator<Integer> merit = Comparator.comparingDouble(this::gain).thenComparingDouble(prior::unexplained);
        for (int step = 0; step < rank; step++) {
            int best = IntStream.range(0, size)
                    .filter(j -> !taken[j])
                    .boxed()
                    .max(merit)
                    .orElseThrow();
            if (isResolved(best) && posterior.offer(best)) {
                Matrix column = posterior.lastColumn();
                Dense.add(-column.get(size, 0), column, Matrix.wrap(unexplained));
            }
            prior.offer(best);
            chosen[step] = best;
            taken[best] = true;
        }
        return chosen;
    }

    private double gain(int j) {
        double pivot = posterior.unexplained(j);
        return isResolved(j)
                ? unexplained[j] / pivot * unexplained[j] - Math.log(pivot / prior.unexplained(j))
                : Double.NEGATIVE_INFINITY;
    }

    private boolean isResolved(int j) {
        return posterior.unexplained(j) > RESOLUTION * normal.get(j, j);
    }
}
