package org.covsketch.mcmc.internal;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Eigen;
import org.covsketch.optimize.Bounds;
import org.covsketch.optimize.Minimizer;
import org.covsketch.optimize.Objective;

/**
 * A normal approximation near a density's mode, from which chains take their starts and first steps. It need only be rough.
 *
 * @param root a square root of its covariance
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
record Laplace(double[] mode, Matrix root) {
    private static final Minimizer CLIMB = Minimizer.DEFAULT.withEvaluations(30).withTolerances(0.1, 0.05);
    private static final double GRADIENT_STEP = 1e-4;
    private static final double WIDEST_STEP = 0.1;
    private static final double NARROWEST_STEP = 1e-7;

    /** Climbs from a point of finite density, and measures the curvature there, all by differences. */
    static Laplace of(ToDoubleFunction<double[]> logDensity, double[] start) {
        Objective loss = (point, gradient) -> {
            Arrays.setAll(
                    gradient,
                    i -> (logDensity.applyAsDouble(moved(point, i, -GRADIENT_STEP))
                                    - logDensity.applyAsDouble(moved(point, i, GRADIENT_STEP)))
                            / (2 * GRADIENT_STEP));
            return -logDensity.applyAsDouble(point);
        };
        double[] mode = CLIMB.minimize(loss, start, Bounds.none(start.length)).point();
        Eigen eigen = Eigen.of(curvature(logDensity, mode));
        // No direction is wider than the default prior, however flat the density is along it.
        double[] widths = Arrays.stream(eigen.values().column(0))
                .map(value -> Math.min(WeakPrior.WIDTH, 1 / Math.sqrt(Math.abs(value))))
                .toArray();
        return new Laplace(
                mode, Dense.scaleRows(widths, eigen.vectors().transpose()).transpose());
    }

    /** Returns the lower triangle of minus the Hessian. */
    private static Matrix curvature(ToDoubleFunction<double[]> logDensity, double[] mode) {
        int size = mode.length;
        double top = logDensity.applyAsDouble(mode);
        double[] steps = new double[size], drops = new double[size];
        Matrix curvature = Matrix.zeros(size, size);
        for (int i = 0; i < size; i++) {
            steps[i] = 4 * WIDEST_STEP;
            do {
                steps[i] /= 4;
                drops[i] = 2 * top
                        - logDensity.applyAsDouble(moved(mode, i, steps[i]))
                        - logDensity.applyAsDouble(moved(mode, i, -steps[i]));
            } while (drops[i] > 1 && steps[i] > NARROWEST_STEP);
            // The drop stays infinite if the mode is at the edge of the support. Then the widest step sets the scale.
            curvature.set(
                    i,
                    i,
                    Double.isFinite(drops[i]) ? drops[i] / (steps[i] * steps[i]) : 1 / (WIDEST_STEP * WIDEST_STEP));
            for (int j = 0; j < i; j++) {
                double both = 2 * top
                        - logDensity.applyAsDouble(moved(moved(mode, i, steps[i]), j, steps[j]))
                        - logDensity.applyAsDouble(moved(moved(mode, i, -steps[i]), j, -steps[j]));
                double mixed = (both - drops[i] - drops[j]) / (2 * steps[i] * steps[j]);
                curvature.set(i, j, Double.isFinite(mixed) ? mixed : 0);
            }
        }
        return curvature;
    }

    private static double[] moved(double[] point, int axis, double step) {
        double[] moved = point.clone();
        moved[axis] += step;
        return moved;
    }
}
