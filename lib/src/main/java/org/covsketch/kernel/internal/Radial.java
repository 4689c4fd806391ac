package org.covsketch.kernel.internal;

import java.util.List;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;

/** A function of r² = ‖(x − y) / length‖², with one length or one for each input. The lengths are the first settings. */
abstract sealed class Radial extends Leaf permits Matern, RationalQuadratic {
    final int lengthCount;

    Radial(List<Setting> settings, int lengthCount) {
        super(settings);
        this.lengthCount = lengthCount;
    }

    /** Returns k at r². */
    abstract double profile(double squaredDistance);

    final double length(int input) {
        return setting(lengthCount == 1 ? 0 : input);
    }

    @Override
    final double valueAt(double[] x, double[] y) {
        double sum = 0;
        for (int k = 0; k < x.length; k++) {
            double scaled = (x[k] - y[k]) / length(k);
            sum += scaled * scaled;
        }
        return profile(sum);
    }

    @Override
    final void fillBlock(double scale, Matrix rows, Matrix columns, Matrix tile) {
        Pointwise.fill(this, rows, columns, tile);
        Tiles.scale(scale, tile);
    }

    @Override
    final double differentiate(Matrix rows, Matrix columns, Matrix weights, double[] derivatives) {
        Kernel free = withSettings(settings.stream()
                .map(s -> new Setting(s.name(), s.value(), s.kind()))
                .toList());
        Pointwise.addGradient(free, rows, columns, weights, derivatives);
        return Tiles.weightedSum(this, rows, columns, weights);
    }

    @Override
    final void checkInputs(int inputs) {
        if (lengthCount != 1 && lengthCount != inputs) {
            throw new IllegalArgumentException("kernel has " + lengthCount + " lengths for " + inputs
                    + " inputs; give one length, or one for each input");
        }
    }

    final String lengthText() {
        return "length=" + (lengthCount == 1 ? settings.getFirst() : settings.subList(0, lengthCount));
    }
}
