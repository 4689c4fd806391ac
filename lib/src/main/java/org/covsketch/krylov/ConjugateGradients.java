package org.covsketch.krylov;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.operator.Rounding;
import org.covsketch.support.Check;

/** Preconditioned conjugate gradients for several right-hand sides, which share each product with the matrix. */
public final class ConjugateGradients {
    /** The iterations without a new lowest residual after which a run has stagnated. */
    private static final int PATIENCE = 150;

    private ConjugateGradients() {}

    /**
     * Solves CX = B until each column's true residual is within the tolerance, stagnates, or runs out of iterations.
     *
     * @param matrix gives CX
     * @param preconditioner gives P⁻¹R, in a new matrix
     */
    public static List<Run> solve(
            UnaryOperator<Matrix> matrix,
            UnaryOperator<Matrix> preconditioner,
            Matrix b,
            double tolerance,
            int mostIterations) {
        List<Run> runs = IntStream.range(0, b.columns())
                .mapToObj(j -> new Run(b.columnRange(j, 1), tolerance, mostIterations))
                .toList();
        for (List<Run> active = unfinished(runs); !active.isEmpty(); active = unfinished(active)) {
            List<Run> stepping = active.stream().filter(run -> !run.checking).toList();
            if (!stepping.isEmpty()) {
                Matrix preconditioned = preconditioner.apply(sideBySide(stepping, run -> run.residual));
                for (int j = 0; j < stepping.size(); j++) {
                    stepping.get(j).turn(preconditioned.columnRange(j, 1));
                }
            }
            Matrix products = matrix.apply(sideBySide(active, run -> run.checking ? run.candidate : run.direction));
            for (int j = 0; j < active.size(); j++) {
                active.get(j).advance(products.columnRange(j, 1));
            }
        }
        return runs;
    }

    private static List<Run> unfinished(List<Run> runs) {
        return runs.stream().filter(run -> !run.finished).toList();
    }

    private static Matrix sideBySide(List<Run> runs, Function<Run, Matrix> column) {
        Matrix block = Matrix.zeros(runs.getFirst().b.rows(), runs.size());
        for (int j = 0; j < runs.size(); j++) {
            block.columnRange(j, 1).assign(column.apply(runs.get(j)));
        }
        return block;
    }

    /** The iteration for one right-hand side, which it scales to a largest entry near 1 so that no square overflows. */
    public static final class Run {
        private final Matrix b;
        private final double scale;
        private final double bNorm;
        private final double tolerance;
        private final int mostIterations;
        private final Matrix x;
        /** The iterate with the lowest running residual since the last check. */
        private final Matrix candidate;

        /** The checked iterate with the lowest true residual, which starts as 0. */
        private final Matrix best;

        private final Matrix bestResidual;
        private final Matrix residual;
        private final Matrix direction;
        private final DoubleStream.Builder history = DoubleStream.builder();
        private final Tridiagonal lanczos = new Tridiagonal();
        private int iterations;
        private int bestIteration;
        private double bestEstimate = Double.POSITIVE_INFINITY;
        private double lastChecked = Double.POSITIVE_INFINITY;
        private double relativeResidual;

        private double energy;
        private double turn;
        private double step = 1;
        private boolean checking;
        private boolean finished;
        private double[] residuals = {};

        private Run(Matrix rightHandSide, double tolerance, int mostIterations) {
            double largest =
                    Arrays.stream(rightHandSide.column(0)).map(Math::abs).max().orElse(0);
            scale = Math.scalb(1.0, Math.max(-1000, Math.getExponent(largest)));
            b = Dense.scale(1 / scale, rightHandSide.copy());
            bNorm = Dense.norm(b);
            this.tolerance = tolerance;
            this.mostIterations = mostIterations;
            x = Matrix.zeros(b.rows(), 1);
            candidate = x.copy();
            best = x.copy();
            bestResidual = b.copy();
            relativeResidual = bNorm == 0 ? 0 : 1;
            direction = x.copy();
            residual = b.copy();
            finished = bNorm == 0;
        }

        /** Returns the best solution found. */
        public Matrix solution() {
            return Dense.scale(scale, best.copy());
        }

        /** Returns b − Cx, recomputed from the solution. */
        public Matrix residual() {
            return Dense.scale(scale, bestResidual.copy());
        }

        public double relativeResidual() {
            return relativeResidual;
        }

        public boolean converged() {
            return relativeResidual <= tolerance;
        }

        public int iterations() {
            return iterations;
        }

        /** Returns the running relative residual after each iteration. */
        public double[] history() {
            return residuals.clone();
        }

        /** Returns the Gauss quadrature of zᵀ·log(P^−½CP^−½)·z for the unit vector z along P^−½b. */
        public double logQuadrature() {
            return lanczos.cornerOf(Math::log);
        }

        /** Says how a run that did not converge ended. */
        public String shortfall() {
            return "refinement %s at a relative residual of %s after %s iterations, short of %s; raise the rank, the noise or the residual asked for"
                    .formatted(
                            iterations < mostIterations ? "stagnated" : "stopped",
                            (float) relativeResidual,
                            iterations,
                            (float) tolerance);
        }

        private void turn(Matrix preconditioned) {
            double previous = energy;
            energy = Dense.dot(residual, preconditioned);

            turn = previous > 0 ? energy / previous : 0;
            Dense.add(1, preconditioned, Dense.scale(turn, direction));
            // Rounding has made the preconditioner indefinite, so there is no further progress to be had.
            checking = !(energy > 0);
        }

        private void advance(Matrix product) {
            if (checking) {
                check(product);
                return;
            }
            double curvature = Dense.dot(direction, product);
            Check.that(Double.isFinite(curvature), "the covariance has an entry that is not finite");
            Check.that(
                    curvature > 0,
                    "the covariance is indefinite: with the noise, a combination of its rows has the variance %s",
                    (float) (curvature / Dense.dot(direction, direction)));
            if (lastChecked == Double.POSITIVE_INFINITY) {
                lanczos.append(curvature / energy + turn / step, Math.sqrt(turn) / step);
            }
            step = energy / curvature;
            Dense.add(step, direction, x);
            Dense.add(-step, product, residual);
            iterations++;
            double estimate = Dense.norm(residual) / bNorm;
            history.add(estimate);
            if (estimate < bestEstimate) {
                bestEstimate = estimate;
                bestIteration = iterations;
                candidate.assign(x);
            }
            checking = estimate <= Math.max(tolerance, Rounding.EPSILON)
                    || iterations == mostIterations
                    || iterations - bestIteration >= PATIENCE;
        }

        /** The running residual drifts from the true one. Where they differ, the run starts again from the true one. */
        private void check(Matrix product) {
            Dense.add(-1, product, residual.assign(b));
            double checked = Dense.norm(residual) / bNorm;
            if (checked < relativeResidual) {
                relativeResidual = checked;
                best.assign(candidate);
                bestResidual.assign(residual);
            }
            finished = converged() || iterations == mostIterations || !(checked < lastChecked / 2);
            residuals = finished ? history.build().toArray() : residuals;
            lastChecked = checked;
            bestEstimate = checked;
            bestIteration = iterations;
            x.assign(candidate);
            energy = 0;
            checking = false;
        }
    }
}
