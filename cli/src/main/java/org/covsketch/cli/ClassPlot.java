package org.covsketch.cli;

import java.util.stream.IntStream;
import org.covsketch.cli.plot.Axis;
import org.covsketch.cli.plot.Chart;
import org.covsketch.cli.plot.ClassPlots;
import org.covsketch.cli.plot.Dots;
import org.covsketch.cli.plot.Figure;
import org.covsketch.cli.plot.Ground;
import org.covsketch.cli.table.Schema;
import org.covsketch.gp.FamilyModel;
import org.covsketch.matrix.Matrix;

/** Draws the probabilities of classes along one input or over two, with the others held. */
record ClassPlot(FamilyModel model, Scene scene) {
    private static final int CURVE_POINTS = 400;
    private static final int CLASSES_SHOWN = 8;

    Chart curve(int input) {
        Axis axis = scene.axis(input, CURVE_POINTS);
        Matrix probabilities = Matrix.ofRows(
                model.probabilities(scene.points(Matrix.wrap(axis.values()).toRows(), input)));
        Chart chart = ClassPlots.axes(
                "Probabilities of " + scene.target(), axis, scene.columns().kind(input) == Schema.Kind.DATE);
        shownClasses().forEach(c -> chart.line(label(c), axis.values(), probabilities.column(c)));
        Dots data = scene.dots(scene.extent().sample(), input);
        return model.classes() == 2 ? chart.points("data", data.x(), data.y()) : chart;
    }

    Figure map(int across, int up) {
        Ground ground = MapPlot.ground(scene, across, up);
        Matrix probabilities =
                Matrix.ofRows(model.probabilities(scene.points(ground.x().by(ground.y()), across, up)));
        double[] classes = scene.extent().sample().stream()
                .mapToDouble(row -> row[model.inputs()])
                .toArray();
        return ClassPlots.maps(
                ground,
                shownClasses()
                        .mapToObj(c -> ClassPlots.map(
                                "Probability of " + scene.target() + " = " + label(c),
                                ground,
                                probabilities.column(c),
                                row -> classes[row] == c))
                        .toList());
    }

    private IntStream shownClasses() {
        return IntStream.range(model.classes() == 2 ? 1 : 0, Math.min(model.classes(), CLASSES_SHOWN));
    }

    private String label(int index) {
        return ClassAnswers.labels(model, scene.columns().schema()).get(index);
    }
}
