package org.covsketch.verify;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.internal.Dense;

/** The dense answer under a linear trend, from the bordered system, by Gauss–Jordan elimination. */
final class UniversalKriging {
    private final Kernel kernel;
    private final UnaryOperator<double[]> regressors;
    private final double[][] points;
    private final double[] targets;
    private final double[][] inverse;

    UniversalKriging(Case problem, double[][] points, double[] targets) {
        this(
                problem.kernel(),
                problem.noise(),
                x -> DoubleStream.concat(Arrays.stream(x), DoubleStream.of(1)).toArray(),
                points,
                targets);
    }

    UniversalKriging(
            Kernel kernel, double noise, UnaryOperator<double[]> regressors, double[][] points, double[] targets) {
        this.kernel = kernel;
        this.regressors = regressors;
        this.points = points;
        this.targets = Arrays.copyOf(targets, points.length + regressors.apply(points[0]).length);
        double[][] system = new double[this.targets.length][this.targets.length];
        for (int i = 0; i < points.length; i++) {
            system[i] = column(points[i]);
            system[i][i] += noise;
            for (int k = points.length; k < system.length; k++) {
                system[k][i] = system[i][k];
            }
        }
        inverse = invert(system);
    }

    double mean(double[] x) {
        return form(column(x), targets);
    }

    double covariance(double[] x, double[] z) {
        return kernel.value(x, z) - form(column(x), column(z));
    }

    /** Returns a slope, or after the last input the intercept. */
    double coefficient(int k) {
        return Dense.dot(inverse[points.length + k], targets);
    }

    double standardError(int k) {
        return Math.sqrt(-inverse[points.length + k][points.length + k]);
    }

    private double[] column(double[] x) {
        DoubleStream covariances = Arrays.stream(points).mapToDouble(point -> kernel.value(point, x));
        return DoubleStream.concat(covariances, Arrays.stream(regressors.apply(x)))
                .toArray();
    }

    private double form(double[] a, double[] b) {
        return IntStream.range(0, a.length)
                .mapToDouble(i -> a[i] * Dense.dot(inverse[i], b))
                .sum();
    }

    private static double[][] invert(double[][] system) {
        int n = system.length;
        double[][] rows = new double[n][];
        for (int i = 0; i < n; i++) {
            rows[i] = Arrays.copyOf(system[i], 2 * n);
            rows[i][n + i] = 1;
        }
        // C comes first and is positive definite, so no pivot is zero.
        for (int j = 0; j < n; j++) {
            double pivot = rows[j][j];
            for (int k = 0; k < 2 * n; k++) {
                rows[j][k] /= pivot;
            }
            for (int i = 0; i < n; i++) {
                double factor = i == j ? 0 : rows[i][j];
                for (int k = 0; k < 2 * n; k++) {
                    rows[i][k] -= factor * rows[j][k];
                }
            }
        }
        return Arrays.stream(rows).map(row -> Arrays.copyOfRange(row, n, 2 * n)).toArray(double[][]::new);
    }
}
