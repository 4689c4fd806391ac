package org.covsketch.optimize;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.optimize.Minimum.Stop;
import org.covsketch.support.Workers;

/**
 * Minimises within bounds, given a cheap positive semidefinite stand-in for the Hessian, such as Fisher's information.
 *
 * <p>BFGS updates from the last few steps correct the stand-in, and a step is damped as by Levenberg and Marquardt until
 * it lies within a trust region. That takes far fewer evaluations than {@link Minimizer}, at O(variables³) a step.
 *
 * @param evaluations the most evaluations of the objective
 * @param tolerance stops when a step promises to lower the value by no more
 * @param longestMove how far any one step may move a variable
 */
public record FisherScoring(int evaluations, double tolerance, double longestMove) {
    private static final int MEMORY = 4;

    /** The stand-in is computed again once a variable has moved this far. */
    private static final double STALE = 0.25;

    /** A descent is abandoned if this many times the gain that its next step promises would not reach its goal. */
    private static final double OPTIMISM = 4;

    private static final int LEAST_BEFORE_ABANDONING = 4;

    /**
     * Descends from the point within the bounds that is nearest to the start.
     *
     * @param goal a value above which a minimum is of no use, or +∞
     */
    public Minimum minimize(
            Objective objective, Function<double[], Matrix> information, double[] start, Bounds bounds, double goal) {
        TrialPoint here = TrialPoint.of(objective, bounds.clamp(start));
        if (!Double.isFinite(here.value())) {
            return new Minimum(here, Curvature.UNKNOWN, 1, Stop.NOT_FINITE);
        }
        double[] informedAt = here.point();
        Matrix informed = information.apply(informedAt);
        Deque<Secant> secants = new ArrayDeque<>();
        double radius = longestMove;
        for (int used = 1; ; used++) {
            Matrix hessian = informed.copy();
            secants.forEach(secant -> secant.correct(hessian));
            double[] next = step(here, hessian, bounds, radius), move = Curvature.difference(next, here.point());
            double promised = promised(here, hessian, move);
            boolean hopeless = used >= LEAST_BEFORE_ABANDONING && here.value() - OPTIMISM * promised > goal;
            if (promised <= tolerance || hopeless || used >= evaluations) {
                Stop stop = promised <= tolerance || hopeless ? Stop.SMALL_DECREASE : Stop.EVALUATION_LIMIT;
                return new Minimum(here, Curvature.UNKNOWN, used, stop);
            }
            TrialPoint trial = TrialPoint.of(objective, next);
            double achieved = (here.value() - trial.value()) / promised;
            radius = achieved < 0.1 ? largest(move) / 2.5 : achieved > 0.6 ? Math.min(2 * radius, longestMove) : radius;
            if (Double.isFinite(trial.value())) {
                secants.add(new Secant(
                        Matrix.wrap(move), Matrix.wrap(Curvature.difference(trial.gradient(), here.gradient()))));
            }
            if (secants.size() > MEMORY) {
                secants.remove();
            }
            here = achieved > 0 ? trial : here;
            if (largest(Curvature.difference(here.point(), informedAt)) > STALE) {
                informedAt = here.point();
                informed = information.apply(informedAt);
            }
        }
    }

    /** Returns the next point: the least damped step that stays within the radius and, once clamped, still descends. */
    private double[] step(TrialPoint here, Matrix hessian, Bounds bounds, double radius) {
        int[] free = IntStream.range(0, bounds.size())
                .filter(i -> !bounds.blocks(i, here.point()[i], -here.gradient()[i]))
                .toArray();
        Matrix block = Dense.selectColumns(hessian, free).selectRows(free);
        Matrix gradient = Matrix.wrap(here.gradient()).selectRows(free);
        // With this much damping the step is within the radius whatever the Hessian.
        double enough = Dense.norm(gradient) / radius;
        for (double damping = 1e-7 * enough; damping > 0 && damping < 1e3 * enough; damping *= 2.5) {
            Matrix lower = Dense.addToDiagonal(damping, block.copy());
            if (Cholesky.factor(lower, Workers.SERIAL) == free.length) {
                double[]
                        solved =
                                Cholesky.solve(lower, gradient.copy(), Workers.SERIAL)
                                        .data(),
                        next = here.point().clone();
                for (int k = 0; k < free.length; k++) {
                    next[free[k]] -= solved[k];
                }
                next = bounds.clamp(next);
                if (largest(solved) <= radius
                        && promised(here, hessian, Curvature.difference(next, here.point()))
                                >= Dense.dot(gradient, Matrix.wrap(solved)) / 4) {
                    return next;
                }
            }
        }
        return here.point();
    }

    private static double promised(TrialPoint here, Matrix hessian, double[] move) {
        Matrix bent = Gemm.product(Form.NN, hessian, Matrix.wrap(move), Workers.SERIAL);
        return -Curvature.dot(here.gradient(), move) - Curvature.dot(bent.data(), move) / 2;
    }

    private static double largest(double[] values) {
        return Arrays.stream(values).map(Math::abs).max().orElse(0);
    }

    /** A move, and the change of the gradient over it. */
    private record Secant(Matrix move, Matrix change) {
        /** Applies the BFGS update, with Powell's damping, which keeps the matrix positive semidefinite. */
        void correct(Matrix hessian) {
            Matrix expected = Gemm.product(Form.NN, hessian, move, Workers.SERIAL);
            double believed = Dense.dot(move, expected), seen = Dense.dot(move, change);
            if (believed <= 0 && seen > 0) {
                Gemm.multiply(Form.NT, 1 / seen, change, change, 1, hessian, Workers.SERIAL);
            } else if (believed > 0) {
                double share = seen >= 0.2 * believed ? 1 : 0.8 * believed / (believed - seen);
                Matrix blend = Dense.scale(share, change.copy());
                Dense.add(1 - share, expected, blend);
                Gemm.multiply(Form.NT, -1 / believed, expected, expected, 1, hessian, Workers.SERIAL);
                Gemm.multiply(Form.NT, 1 / Dense.dot(move, blend), blend, blend, 1, hessian, Workers.SERIAL);
            }
        }
    }
}
