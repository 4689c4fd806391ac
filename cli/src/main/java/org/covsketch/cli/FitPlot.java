package org.covsketch.cli;

import java.util.List;
import org.covsketch.cli.plot.Axis;
import org.covsketch.cli.plot.Figure;
import org.covsketch.cli.plot.Plots;
import org.covsketch.cli.report.Scores;
import org.covsketch.cli.table.Schema;
import org.covsketch.cli.table.Table;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Model;
import org.covsketch.gp.Prediction;
import org.covsketch.matrix.Matrix;

/** Chooses the picture of a fit by its number of inputs, and predicts what it needs. */
final class FitPlot {
    private static final int CURVE_POINTS = 1000;
    private static final int MAP_SIDE = 100;

    private FitPlot() {}

    static Figure of(GaussianProcess process, Table training, String target, Scores heldOut) {
        Schema schema = training.schema();
        boolean continuous = schema.inputs().stream().noneMatch(input -> input.kind() == Schema.Kind.CATEGORY);
        if (continuous && schema.width() == 1) {
            return curve(process, training, target);
        }
        if (continuous && schema.width() == 2) {
            return surface(process, training.inputs(), schema.inputNames(), target);
        }
        if (heldOut.rows() > 0) {
            Matrix sample = heldOut.sample();
            return Plots.agreement(target, sample.column(0), sample.column(1), sample.column(2));
        }
        // Predictions at rows that the fit has seen would flatter it.
        Prediction leftOut = process.leaveOneOut();
        return Plots.agreement(target + " (leave-one-out)", training.target(), leftOut.mean(), leftOut.sd());
    }

    static Figure surface(Model model, Matrix inputs, List<String> names, String target) {
        Axis x = Axis.spanning(names.get(0), inputs.column(0), MAP_SIDE);
        Axis y = Axis.spanning(names.get(1), inputs.column(1), MAP_SIDE);
        Prediction prediction = model.predict(x.by(y));
        return Plots.maps(x, y, target, prediction.mean(), prediction.sd());
    }

    private static Figure curve(Model model, Table training, String target) {
        double[] x = training.inputs().column(0);
        Axis axis = Axis.spanning(training.schema().inputNames().getFirst(), x, CURVE_POINTS);
        Prediction prediction = model.predict(Matrix.wrap(axis.values()).toRows());
        return Plots.curve(axis, target, prediction.mean(), prediction.sd(), x, training.target());
    }
}
