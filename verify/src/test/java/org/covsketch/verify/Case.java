package org.covsketch.verify;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.RandomDistribution;
import org.covsketch.Options;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Prior;
import org.covsketch.inverse.Inverse;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;

/** A random regression problem in the unit cube, which its few numbers reproduce. */
record Case(int n, int inputs, Kernel kernel, double noise, boolean duplicates, long seed) {
    private static final int NEW_POINTS = 9;

    static Arbitrary<Case> any(int mostRows, Double... noises) {
        Arbitrary<Kernel> kernels = Combinators.combine(
                        Arbitraries.of(0.5, 1.5, 2.5, 0.8, Double.POSITIVE_INFINITY),
                        Arbitraries.of(0.1, 0.4, 2.0),
                        Arbitraries.of(0.5, 1.0, 7.0))
                .as((nu, length, variance) -> Kernel.matern(nu, length).times(variance));
        return Combinators.combine(
                        Arbitraries.oneOf(
                                Arbitraries.of(1, 2, 3, 17, 33),
                                Arbitraries.integers()
                                        .between(1, mostRows)
                                        .withDistribution(RandomDistribution.uniform())),
                        Arbitraries.integers().between(1, 5),
                        kernels,
                        Arbitraries.of(noises),
                        Arbitraries.of(false, true),
                        Arbitraries.longs())
                .as(Case::new);
    }

    double[][] points() {
        double[][] points = uniform(n, inputs, seed);
        for (int i = 2; duplicates && i < n; i += 3) {
            points[i] = points[i / 2];
        }
        return points;
    }

    /** Some new points, a training point, and last a point far from all. */
    double[][] newPoints() {
        double[][] points = uniform(NEW_POINTS, inputs, seed + 1);
        points[0] = points()[0];
        Arrays.fill(points[NEW_POINTS - 1], 1000);
        return points;
    }

    double[] targets() {
        var random = new SplittableRandom(seed + 2);
        return Arrays.stream(points())
                .mapToDouble(x -> Math.sin(5 * Arrays.stream(x).sum()) + Math.sqrt(noise) * random.nextGaussian())
                .toArray();
    }

    double priorVariance() {
        return kernel.value(new double[inputs], new double[inputs]);
    }

    Covariance covariance() {
        return Covariance.of(kernel, points());
    }

    Inverse inverse(Options options) {
        return Inverse.of(covariance(), noise, options.withSeed(seed));
    }

    GaussianProcess fit(Options options) {
        return GaussianProcess.fit(
                points(),
                targets(),
                Prior.defaults().withKernel(kernel).withNoise(noise).fixed(),
                options.withSeed(seed));
    }

    static double[][] uniform(int n, int inputs, long seed) {
        var random = new SplittableRandom(seed);
        return Stream.generate(() -> random.doubles(inputs).toArray()).limit(n).toArray(double[][]::new);
    }
}
