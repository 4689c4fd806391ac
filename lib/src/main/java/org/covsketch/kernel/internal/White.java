package org.covsketch.kernel.internal;

import java.util.List;
import org.covsketch.matrix.Matrix;

/** Noise on each observation. As a function of two places it is 0. */
final class White extends Leaf {
    White(Setting variance) {
        super(List.of(variance));
    }

    @Override
    double valueAt(double[] x, double[] y) {
        return 0;
    }

    @Override
    double whiteVariance() {
        return setting(0);
    }

    @Override
    boolean isWhite() {
        return true;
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
    String text(List<Integer> inputs) {
        return "white(variance=" + settings.getFirst() + ending(inputs);
    }
}
