package org.covsketch.kernel.internal;

import java.util.List;
import org.covsketch.matrix.Matrix;

/** The same covariance between all points. As a factor, it scales a kernel. */
final class Constant extends Leaf {
    Constant(Setting variance) {
        super(List.of(variance));
    }

    double variance() {
        return setting(0);
    }

    @Override
    double valueAt(double[] x, double[] y) {
        return variance();
    }

    @Override
    void fillBlock(double scale, Matrix rows, Matrix columns, Matrix tile) {
        tile.fill(scale * variance());
    }

    @Override
    double differentiate(Matrix rows, Matrix columns, Matrix weights, double[] derivatives) {
        derivatives[0] = variance() * Tiles.sum(weights);
        return derivatives[0];
    }

    @Override
    Leaf withSettings(List<Setting> newSettings) {
        return new Constant(newSettings.getFirst());
    }

    @Override
    String text(List<Integer> inputs) {
        return settings.getFirst().toString();
    }
}
