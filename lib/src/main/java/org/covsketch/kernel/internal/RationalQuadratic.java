package org.covsketch.kernel.internal;

import java.util.Arrays;
import java.util.List;
import org.covsketch.simd.ProfileKernelLoops;

/** (1 + r²/(2α))^−α. */
final class RationalQuadratic extends Radial {
    private static final ProfileKernelLoops LOOPS = ProfileKernelLoops.INSTANCE;

    private final double alpha;

    RationalQuadratic(Distance distance, Setting alpha) {
        super(distance, alpha);
        this.alpha = alpha.value();
    }

    @Override
    double profile(double squaredDistance) {
        return Math.exp(-alpha * Math.log1p(squaredDistance / 2 / alpha));
    }

    @Override
    void applyProfile(double scale, double[] squares, int n) {
        LOOPS.log1p(0.5 / alpha, squares, squares, n);
        LOOPS.decay(scale, alpha, squares, squares, n);
    }

    /** With q = r²/(2α), the slope is k/(1 + q), and ∂k/∂log α = αk·(q/(1 + q) − log(1 + q)). */
    @Override
    double multiplyBySlopes(double[] squares, double[] weights, int n, double[] derivatives) {
        try (Scratch scratch = Scratch.open()) {
            double[] logs = scratch.array(n), values = scratch.array(n);
            double rate = 0.5 / alpha;
            LOOPS.log1p(rate, squares, logs, n);
            LOOPS.decay(1, alpha, logs, values, n);
            double sum = Tiles.dot(weights, values, n);
            Tiles.multiply(weights, values, n);
            for (int i = 0; i < n; i++) {
                // Where a distance has overflowed k is 0, and must not meet an infinity.
                double q = Math.min(rate * squares[i], 1e300), shrink = 1 / (1 + q);
                logs[i] = q * shrink - Math.min(logs[i], 1e300);
                weights[i] = values[i] * shrink;
            }
            derivatives[settings.size() - 1] += alpha * Tiles.dot(values, logs, n);
            return sum;
        }
    }

    @Override
    Leaf withSettings(List<Setting> newSettings) {
        return new RationalQuadratic(distance.withSettings(newSettings), newSettings.getLast());
    }

    @Override
    Radial withDistance(Distance newDistance) {
        return new RationalQuadratic(newDistance, settings.getLast());
    }

    @Override
    List<?> constants() {
        return Arrays.asList(distance.categories(), distance.globe());
    }

    @Override
    String text(List<Integer> inputs) {
        return "rq(" + distance.text(inputs) + ", alpha=" + settings.getLast() + ending(inputs);
    }
}
