package org.covsketch.verify;

import static java.math.MathContext.DECIMAL128;

import java.math.BigDecimal;
import java.util.Arrays;

/** The dense answer in 34 digits, by LDLᵀ, sharing no linear algebra with the library. */
final class Truth {
    private final Case problem;
    private final double[][] points;
    private final BigDecimal[][] lower;
    private final BigDecimal[] pivots;

    Truth(Case problem) {
        this.problem = problem;
        points = problem.points();
        lower = new BigDecimal[points.length][];
        pivots = new BigDecimal[points.length];
        for (int i = 0; i < points.length; i++) {
            BigDecimal[] row = forward(Arrays.copyOf(cross(points[i]), i));
            pivots[i] = decimal(problem.kernel().value(points[i], points[i]))
                    .add(decimal(problem.noise()))
                    .subtract(inner(row, row), DECIMAL128);
            Arrays.setAll(row, j -> row[j].divide(pivots[j], DECIMAL128));
            lower[i] = row;
        }
    }

    double logDet() {
        return Arrays.stream(pivots)
                .mapToDouble(pivot -> Math.log(pivot.doubleValue()))
                .sum();
    }

    /** Returns aᵀC⁻¹b. */
    double form(double[] a, double[] b) {
        return inner(forward(a), forward(b)).doubleValue();
    }

    double logDensity(double[] y) {
        return -(logDet() + form(y, y) + y.length * Math.log(2 * Math.PI)) / 2;
    }

    double mean(double[] x) {
        return form(cross(x), problem.targets());
    }

    double covariance(double[] x, double[] z) {
        return problem.kernel().value(x, z) - form(cross(x), cross(z));
    }

    private double[] cross(double[] x) {
        return Arrays.stream(points)
                .mapToDouble(point -> problem.kernel().value(point, x))
                .toArray();
    }

    private BigDecimal[] forward(double[] b) {
        BigDecimal[] x = new BigDecimal[b.length];
        for (int i = 0; i < b.length; i++) {
            x[i] = decimal(b[i]);
            for (int j = 0; j < i; j++) {
                x[i] = x[i].subtract(lower[i][j].multiply(x[j], DECIMAL128), DECIMAL128);
            }
        }
        return x;
    }

    private BigDecimal inner(BigDecimal[] a, BigDecimal[] b) {
        BigDecimal sum = BigDecimal.ZERO;
        for (int j = 0; j < a.length; j++) {
            sum = sum.add(a[j].multiply(b[j]).divide(pivots[j], DECIMAL128), DECIMAL128);
        }
        return sum;
    }

    private static BigDecimal decimal(double value) {
        return new BigDecimal(value, DECIMAL128);
    }
}
