package org.covsketch.kernel.internal;

import java.util.List;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;

/** exp(−2 Σⱼ sin²(π(xⱼ − yⱼ)/period) / length²). */
final class Periodic extends Leaf {
    private final double length;
    private final double period;

    Periodic(Setting length, Setting period) {
        super(List.of(length, period));
        this.length = length.value();
        this.period = period.value();
    }

    /** Returns the length of the squared exponential that this kernel resembles at short distances. */
    double localLength() {
        return length * period / (2 * Math.PI);
    }

    @Override
    double valueAt(double[] x, double[] y) {
        double sum = 0;
        for (int k = 0; k < x.length; k++) {
            double cycles = (x[k] - y[k]) / period;
            double sine = Double.isInfinite(cycles) ? 0 : Math.sin(Math.PI * (cycles - Math.rint(cycles))) / length;
            sum += sine * sine;
        }
        return Math.exp(-2 * sum);
    }

    @Override
    void fillBlock(double scale, Matrix rows, Matrix columns, Matrix tile) {
        Pointwise.fill(this, rows, columns, tile);
        Tiles.scale(scale, tile);
    }

    @Override
    double differentiate(Matrix rows, Matrix columns, Matrix weights, double[] derivatives) {
        Pointwise.addGradient(Kernel.periodic(length, period), rows, columns, weights, derivatives);
        return Tiles.weightedSum(this, rows, columns, weights);
    }

    @Override
    Leaf withSettings(List<Setting> newSettings) {
        return new Periodic(newSettings.getFirst(), newSettings.getLast());
    }

    @Override
    public String toString() {
        return "periodic(length=" + settings.getFirst() + ", period=" + settings.getLast() + ")";
    }
}
