package org.covsketch.kernel.internal;

import java.util.List;
import java.util.stream.IntStream;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;

/** A change point: 1 between points on the same side of it in every input, and otherwise 0. */
final class Step extends Leaf {
    private final double at;

    Step(double at) {
        super(List.of());
        this.at = Check.finite("at", at);
    }

    @Override
    double valueAt(double[] x, double[] y) {
        return IntStream.range(0, x.length).allMatch(k -> (x[k] >= at) == (y[k] >= at)) ? 1 : 0;
    }

    @Override
    public boolean isStationary() {
        return false;
    }

    @Override
    void fillBlock(double scale, Matrix rows, Matrix columns, Matrix tile) {
        tile.fill(scale);
        double[] from = rows.data(), to = tile.data();
        for (int k = 0; k < rows.columns(); k++) {
            for (int j = 0; j < columns.rows(); j++) {
                boolean later = columns.get(j, k) >= at;
                for (int i = 0, row = rows.index(0, k), entry = tile.index(0, j); i < rows.rows(); i++) {
                    to[entry + i] = (from[row + i] >= at) == later ? to[entry + i] : 0;
                }
            }
        }
    }

    @Override
    double differentiate(Matrix rows, Matrix columns, Matrix weights, double[] derivatives) {
        return Tiles.weightedSum(this, rows, columns, weights);
    }

    @Override
    Leaf withSettings(List<Setting> newSettings) {
        return this;
    }

    @Override
    List<?> constants() {
        return List.of(at);
    }

    @Override
    String text(List<Integer> inputs) {
        return "step(at=" + Setting.text(at) + ending(inputs);
    }
}
