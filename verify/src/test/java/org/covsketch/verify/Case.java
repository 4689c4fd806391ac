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
        return Combinators.combine(
                        Arbitraries.oneOf(
                                Arbitraries.of(1, 2, 3, 17, 33),
                                Arbitraries.integers()
                                        .between(1, mostRows)
                                        .withDistribution(RandomDistribution.uniform())),
                        Arbitraries.integers().between(1, 5),
                        kernels(),
                        Arbitraries.of(noises),
                        Arbitraries.of(false, true),
                        Arbitraries.longs())
                .as(Case::new);
    }

    /** Every built-in kernel but white noise, which a case holds apart, alone and in sums and products. */
    private static Arbitrary<Kernel> kernels() {
        Arbitrary<Double> lengths = Arbitraries.of(0.1, 0.4, 2.0);
        Arbitrary<Kernel> shapes = Arbitraries.oneOf(
                Combinators.combine(Arbitraries.of(0.5, 1.5, 2.5, 0.8, Double.POSITIVE_INFINITY), lengths)
                        .as((nu, length) -> Kernel.matern(nu, length)),
                Combinators.combine(Arbitraries.of(0.5, 3.0), lengths).as((alpha, length) -> Kernel.rq(alpha, length)),
                lengths.map(period -> Kernel.periodic(1.5, period)),
                Arbitraries.of(0.0, 1.0).map(Kernel::linear));
        Arbitrary<Kernel> terms = Combinators.combine(
                        shapes, Arbitraries.of(0.5, 1.0, 7.0), Arbitraries.of(false, false, true))
                .as((shape, variance, firstInputOnly) -> (firstInputOnly ? shape.on(0) : shape).times(variance));
        return Arbitraries.oneOf(
                terms,
                Combinators.combine(terms, terms).as(Kernel::plus),
                Combinators.combine(terms, shapes).as((a, b) -> a.times(b)),
                Combinators.combine(shapes, terms, Arbitraries.of(Kernel.parse("0.3"), Kernel.se(0.5)))
                        .as((a, b, c) -> a.times(b.plus(c))));
    }

    double[][] points() {
        double[][] points = uniform(n, inputs, seed);
        for (int i = 2; duplicates && i < n; i += 3) {
            points[i] = points[i / 2];
        }
        return points;
    }

    /** Some new points, a training point, and last one outside the cube: far away, unless variances grow there. */
    double[][] newPoints() {
        double[][] points = uniform(NEW_POINTS, inputs, seed + 1);
        points[0] = points()[0];
        Arrays.fill(points[NEW_POINTS - 1], kernel.isStationary() ? 1000 : 1.5);
        return points;
    }

    double[] targets() {
        var random = new SplittableRandom(seed + 2);
        return Arrays.stream(points())
                .mapToDouble(x -> Math.sin(5 * Arrays.stream(x).sum()) + Math.sqrt(noise) * random.nextGaussian())
                .toArray();
    }

    Covariance covariance() {
        return Covariance.of(kernel, points());
    }

    Inverse inverse(Options options) {
        return Inverse.of(covariance(), noise, options.withSeed(seed));
    }

    GaussianProcess fit(Options options) {
        return GaussianProcess.fit(points(), targets(), prior(), options.withSeed(seed));
    }

    Prior prior() {
        return Prior.defaults().withKernel(kernel).withNoise(noise).fixed();
    }

    static double[][] uniform(int n, int inputs, long seed) {
        var random = new SplittableRandom(seed);
        return Stream.generate(() -> random.doubles(inputs).toArray()).limit(n).toArray(double[][]::new);
    }
}
