package org.covsketch.kernel.internal;

import java.util.List;
import org.covsketch.matrix.Matrix;
import org.covsketch.simd.ArrayLoops;

/** offset + x·y. */
final class Linear extends Leaf {
    Linear(Setting offset) {
        super(List.of(offset));
    }

    @Override
    double valueAt(double[] x, double[] y) {
        return setting(0) + Tiles.dot(x, y, x.length);
    }

    @Override
    public boolean isStationary() {
        return false;
    }

    @Override
    public double[] diagonal(Matrix points) {
        return Pointwise.diagonal(this, points);
    }

    @Override
    void fillBlock(double scale, Matrix rows, Matrix columns, Matrix tile) {
        tile.fill(setting(0));
        for (int j = 0; j < tile.columns(); j++) {
            for (int k = 0; k < rows.columns(); k++) {
                ArrayLoops.INSTANCE.axpy(
                        columns.get(j, k), rows.data(), rows.index(0, k), tile.data(), tile.index(0, j), tile.rows());
            }
        }
        Tiles.scale(scale, tile);
    }

    @Override
    double differentiate(Matrix rows, Matrix columns, Matrix weights, double[] derivatives) {
        derivatives[0] = setting(0) * Tiles.sum(weights);
        return Tiles.weightedSum(this, rows, columns, weights);
    }

    @Override
    Leaf withSettings(List<Setting> newSettings) {
        return new Linear(newSettings.getFirst());
    }

    @Override
    String text(String moreArguments) {
        return "linear(offset=" + settings.getFirst() + moreArguments + ")";
    }
}
