package org.covsketch.inverse.internal;

import org.covsketch.lowrank.Factor;
import org.covsketch.lowrank.LowRank;
import org.covsketch.lowrank.Nystrom;
import org.covsketch.lowrank.sketch.TestMatrix;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.operator.Problem;
import org.covsketch.operator.TiledOperator;
import org.covsketch.support.Memory;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/**
 * A Nyström factor of a K that has only products, grown while a further block of the sketch would save more products than
 * it takes (Frangella, Tropp and Udell 2021).
 */
final class OperatorSketch {
    private static final int FIRST_RANK = 16;

    /** The last columns test the factor of the others. */
    private static final int TESTS = 4;

    /** K may be definite without any noise. Its least eigenvalue is taken to be this share of the mean that is missed. */
    private static final double LEAST_OVER_MEAN = 0.05;

    private OperatorSketch() {}

    static LowRank of(Problem problem, double tolerance) {
        int n = problem.size(), most = (int) Math.min(n, Memory.budget() / 8 / n);
        Workers workers = problem.workers();
        Matrix omega = Matrix.zeros(n, 0), y = omega;
        for (int added = Math.clamp(most, 1, FIRST_RANK); ; ) {
            long seed = Seeds.derive(problem.options().seed(), "operator", omega.columns());
            Matrix block =
                    TestMatrix.draw(problem.options().sketch(), n, added, seed).times(Matrix.identity(added), workers);
            omega = Dense.beside(omega, block);
            y = Dense.beside(y, new TiledOperator(problem.k(), workers).times(block));
            int rank = omega.columns(), known = Math.max(0, rank - TESTS);

            Factor without = factor(problem, omega.columnRange(0, known), y.columnRange(0, known));
            Matrix tests = omega.columnRange(known, rank - known);
            Matrix left = without.subtractFrom(
                    y.columnRange(known, rank - known), without.transposeTimes(tests, workers), workers);
            double energy = Dense.dot(tests, left), mean = energy / Dense.dot(tests, tests);
            boolean complete = without.rank() < known || !(energy > 0);
            double missed = complete ? 0 : Dense.dot(left, left) / energy;

            double iterations =
                    Math.log(2 / tolerance) / 2 * Math.sqrt(missed / (problem.leastNoise() + LEAST_OVER_MEAN * mean));
            added = Math.min(most - rank, rank / 2);
            // What is missed spreads over about trace/largest directions, and a sketch gains little until it has twice
            // as many.
            if (complete || added <= 0 || iterations <= Math.max(added, 2 * n * mean / missed)) {
                return new LowRank(
                        factor(problem, omega, y),
                        null,
                        Math.max(
                                missed,
                                problem.leastNoise() > 0
                                        ? 0
                                        : problem.rounding().floor(rank)));
            }
        }
    }

    private static Factor factor(Problem problem, Matrix omega, Matrix y) {
        return omega.columns() == 0
                ? Factor.empty(problem.size())
                : Nystrom.through(problem.k(), omega, y, problem.workers());
    }
}
