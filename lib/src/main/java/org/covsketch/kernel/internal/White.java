package org.covsketch.kernel.internal;

import java.util.List;
import org.covsketch.matrix.Matrix;

/** Noise on each observation: 0 as a function of places, and found by {@link Kernels#whiteVariance}. */
final class White extends Leaf {
    White(Setting variance) {
        super(List.of(variance));
    }

    @Override
    double valueAt(double[] x, double[] y) {
        return 0;
    }

    @Override
    void fillBlock(double scale, Matrix rows, Matrix columns, Matrix tile) {
        tile.fill(0);
    }

    @Override
    double differentiate(Matrix rows, Matrix columns, Matrix weights, double[] derivatives) {
        return 0;
    }

    @Override
    Leaf withSettings(List<Setting> newSettings) {
        return new White(newSettings.getFirst());
    }

    @Override
    public String toString() {
        return "white(variance=" + settings.getFirst() + ")";
    }
}
