package org.covsketch.gp.internal;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.covsketch.inverse.internal.Factorization;
import org.covsketch.inverse.internal.PcgSolver;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Triangular;
import org.covsketch.operator.Problem;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/**
 * How near a neighbour predictor's sds are to the exact ones. Both sides predict some training rows from all the others,
 * where the exact variance is the reciprocal of an entry of C⁻¹, and so takes only a few iterations.
 */
final class PredictedSds {
    /** One row's sd then takes some milliseconds. */
    private static final int MOST_NEIGHBORS = 480;

    private static final int COMPARED_ROWS = 64, MEASURED_ROWS = 16;

    /** What doubling the neighbours may still change, in the median and the 95th percentile. About twice that is left. */
    private static final double MEDIAN_CHANGE = 0.008, HIGH_CHANGE = 0.027;

    /** The entry of C⁻¹ errs by the square of this. */
    private static final double RESIDUAL = 0.06;

    private PredictedSds() {}

    /** Doubles the neighbours of the means until the sds settle. */
    static int enoughNeighbors(NeighborPredictor predictor, long seed) {
        int n = predictor.training().size(), count = predictor.neighbors();
        int[] rows = sample(n, COMPARED_ROWS, seed);
        for (double[] sds = leftOut(predictor, rows, count); 2 * count <= Math.min(MOST_NEIGHBORS, n - 1); count *= 2) {
            double[] closer = leftOut(predictor, rows, 2 * count), changes = errors(sds, closer);
            if (changes[rows.length / 2] <= MEDIAN_CHANGE && changes[rows.length * 19 / 20] <= HIGH_CHANGE) {
                break;
            }
            sds = closer;
        }
        return count;
    }

    /** Returns the largest relative error among some rows, unless that takes more products than a report is worth. */
    static OptionalDouble error(NeighborPredictor predictor, Factorization factorization) {
        Problem problem = factorization.problem();
        int[] rows = sample(problem.size(), MEASURED_ROWS, problem.options().seed());
        Optional<double[]> precisions =
                PcgSolver.formsIfQuick(factorization, Dense.unitColumns(problem.size(), rows), RESIDUAL);
        if (precisions.isEmpty()) {
            return OptionalDouble.empty();
        }
        double[] exact = Arrays.stream(precisions.get())
                .map(precision -> 1 / Math.sqrt(precision))
                .toArray();
        return Arrays.stream(errors(
                        leftOut(predictor, rows, predictor.varianceNeighbors().get()), exact))
                .max();
    }

    /** Returns the sd of each row's target, given so many of the others and the factor. */
    private static double[] leftOut(NeighborPredictor predictor, int[] rows, int count) {
        Matrix points = predictor.training().inputs().selectRows(rows);
        int[][] nearest = predictor.index().get().nearest(points, count + 1, Workers.SERIAL);
        Arrays.setAll(
                nearest,
                i -> Arrays.stream(nearest[i])
                        .filter(row -> row != rows[i])
                        .limit(count)
                        .toArray());
        var local = LocalRegressions.of(
                predictor.known(), points, predictor.features().gather(rows), nearest, Workers.SERIAL);
        double[] ofWeights =
                Dense.squaredNorms(Triangular.solve(predictor.lowRank().core(), local.h(), Workers.SERIAL));
        return IntStream.range(0, rows.length)
                .mapToDouble(i -> {
                    double own = local.variances()[i] + predictor.training().noise()[rows[i]];
                    // The weights have seen the row. The last factor takes that out again, to first order.
                    return Math.sqrt(own + ofWeights[i] * (1 + Math.min(1, ofWeights[i] / own)));
                })
                .toArray();
    }

    private static double[] errors(double[] sds, double[] better) {
        return IntStream.range(0, sds.length)
                .mapToDouble(i -> Math.abs(sds[i] / better[i] - 1))
                .sorted()
                .toArray();
    }

    private static int[] sample(int n, int count, long seed) {
        return Seeds.sample(Seeds.stream(seed, "sds"), n, Math.min(n, count));
    }
}
