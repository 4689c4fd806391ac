package org.covsketch.verify.mcmc;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Dense formulas that share no code with the library. */
final class Textbook {
    private Textbook() {}

    /** Returns variance·exp(−r²/(2·length²)) + noise·I, for points with one input. */
    static double[][] covariance(double[][] x, double variance, double length, double noise) {
        double[][] c = new double[x.length][x.length];
        for (int i = 0; i < x.length; i++) {
            for (int j = 0; j < x.length; j++) {
                c[i][j] = variance * Math.exp(-Math.pow((x[i][0] - x[j][0]) / length, 2) / 2) + (i == j ? noise : 0);
            }
        }
        return c;
    }

    static double[][] cholesky(double[][] c) {
        double[][] lower = new double[c.length][c.length];
        for (int i = 0; i < c.length; i++) {
            for (int j = 0; j <= i; j++) {
                double rest = c[i][j] - dot(lower[i], lower[j]);
                lower[i][j] = i == j ? Math.sqrt(rest) : rest / lower[j][j];
            }
        }
        return lower;
    }

    static double[] solve(double[][] lower, double[] b) {
        double[] x = new double[b.length];
        for (int i = 0; i < b.length; i++) {
            x[i] = (b[i] - dot(lower[i], x)) / lower[i][i];
        }
        return x;
    }

    /** Returns the log density of y, up to a constant. */
    static double logLikelihood(double[][] c, double[] y) {
        double[][] lower = cholesky(c);
        double[] white = solve(lower, y);
        return -dot(white, white) / 2
                - IntStream.range(0, y.length)
                        .mapToDouble(i -> Math.log(lower[i][i]))
                        .sum();
    }

    static double[] draw(double[][] c, RandomGenerator random) {
        double[] white =
                DoubleStream.generate(random::nextGaussian).limit(c.length).toArray();
        return Arrays.stream(cholesky(c)).mapToDouble(row -> dot(row, white)).toArray();
    }

    /** Stops at the end of the shorter. */
    static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < Math.min(a.length, b.length); i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }
}
