package org.covsketch.kernel.internal;

import java.util.Arrays;
import java.util.List;
import org.covsketch.support.Check;

/** The Matérn kernels, and their limit at ν = ∞, the squared exponential. */
final class Matern extends Radial {
    final double nu;
    private final MaternProfile profile;

    Matern(double nu, Distance distance) {
        this(nu, profileOf(nu), distance);
        Check.that(nu >= Double.MIN_NORMAL, "nu must be positive, but is %s", nu);
    }

    private Matern(double nu, MaternProfile profile, Distance distance) {
        super(distance);
        this.nu = nu;
        this.profile = profile;
    }

    private static MaternProfile profileOf(double nu) {
        if (nu == Double.POSITIVE_INFINITY) {
            return new MaternProfile.Gaussian();
        }
        return nu == 0.5 || nu == 1.5 || nu == 2.5 ? new MaternProfile.HalfInteger(nu) : new TabulatedMatern(nu);
    }

    @Override
    double profile(double squaredDistance) {
        return profile.value(squaredDistance);
    }

    @Override
    void applyProfile(double scale, double[] squares, int n) {
        profile.values(scale, squares, squares, n);
    }

    @Override
    double multiplyBySlopes(double[] squares, double[] weights, int n, double[] derivatives) {
        try (Scratch scratch = Scratch.open()) {
            double[] values = scratch.array(n);
            profile.values(1, squares, values, n);
            double sum = Tiles.dot(weights, values, n);
            profile.valuesToSlopes(squares, values, n);
            Tiles.multiply(values, weights, n);
            return sum;
        }
    }

    @Override
    Leaf withSettings(List<Setting> newSettings) {
        return withDistance(distance.withSettings(newSettings));
    }

    @Override
    Radial withDistance(Distance newDistance) {
        return new Matern(nu, profile, newDistance);
    }

    @Override
    List<?> constants() {
        return Arrays.asList(nu, distance.categories(), distance.globe());
    }

    @Override
    String text(List<Integer> inputs) {
        return (nu == Double.POSITIVE_INFINITY ? "se(" : "matern(nu=" + Setting.text(nu) + ", ")
                + distance.text(inputs)
                + ending(inputs);
    }
}
