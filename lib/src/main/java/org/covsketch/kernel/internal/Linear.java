package org.covsketch.kernel.internal;

import java.util.List;
import org.covsketch.InvalidInputException;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;

/** offset + x·y, after each input has had its centre subtracted and is divided by its scale. */
final class Linear extends Leaf {
    /** Each is empty, or has one entry for all inputs or one for each. They are never learned. */
    final List<Double> centres;

    final List<Double> scales;

    Linear(Setting offset, List<Double> centres, List<Double> scales) {
        super(List.of(offset));
        this.centres =
                centres.stream().map(centre -> Check.finite("center", centre)).toList();
        this.scales =
                scales.stream().map(scale -> Check.positive("scale", scale)).toList();
    }

    double scale(int input) {
        return entry(scales, input, 1);
    }

    @Override
    double valueAt(double[] x, double[] y) {
        double sum = 0;
        for (int k = 0; k < x.length; k++) {
            sum += standard(x[k], k) * standard(y[k], k);
        }
        return setting(0) + sum;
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
        try (Scratch scratch = Scratch.open()) {
            Gemm.multiply(
                    Form.NT,
                    1,
                    standard(rows, scratch),
                    standard(columns, scratch),
                    1,
                    tile.fill(setting(0)),
                    Workers.SERIAL);
        }
        Tiles.scale(scale, tile);
    }

    private Matrix standard(Matrix points, Scratch scratch) {
        Matrix standard = scratch.matrix(points.rows(), points.columns());
        double[] from = points.data(), to = standard.data();
        for (int k = 0; k < points.columns(); k++) {
            double centre = entry(centres, k, 0), unit = scale(k);
            for (int i = 0, at = points.index(0, k); i < points.rows(); i++) {
                to[k * points.rows() + i] = (from[at + i] - centre) / unit;
            }
        }
        return standard;
    }

    @Override
    double differentiate(Matrix rows, Matrix columns, Matrix weights, double[] derivatives) {
        derivatives[0] = setting(0) == 0 ? 0 : setting(0) * Tiles.sum(weights);
        return Tiles.weightedSum(this, rows, columns, weights);
    }

    @Override
    Leaf withSettings(List<Setting> newSettings) {
        return new Linear(newSettings.getFirst(), centres, scales);
    }

    @Override
    void checkInputs(int inputs) {
        if ((centres.size() > 1 && centres.size() != inputs) || (scales.size() > 1 && scales.size() != inputs)) {
            throw new InvalidInputException("kernel " + this + " is given " + inputs
                    + " inputs; give one center and scale, or one for each input");
        }
    }

    @Override
    List<?> constants() {
        return List.of(centres, scales);
    }

    @Override
    String text(List<Integer> inputs) {
        return "linear(offset=" + settings.getFirst() + argument("center", centres) + argument("scale", scales)
                + ending(inputs);
    }

    double standard(double value, int input) {
        return (value - entry(centres, input, 0)) / scale(input);
    }

    private static double entry(List<Double> values, int input, double otherwise) {
        return values.isEmpty() ? otherwise : values.get(values.size() == 1 ? 0 : input);
    }

    private static String argument(String name, List<Double> values) {
        List<String> texts = values.stream().map(Setting::text).toList();
        return texts.isEmpty() ? "" : ", " + name + "=" + (texts.size() == 1 ? texts.getFirst() : texts);
    }
}
