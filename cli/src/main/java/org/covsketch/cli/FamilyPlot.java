package org.covsketch.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.covsketch.cli.plot.Axis;
import org.covsketch.cli.plot.Chart;
import org.covsketch.cli.plot.ClassPlots;
import org.covsketch.cli.plot.Curve;
import org.covsketch.cli.plot.Dots;
import org.covsketch.cli.plot.Figure;
import org.covsketch.cli.plot.Ground;
import org.covsketch.cli.table.Schema;
import org.covsketch.gp.FamilyModel;
import org.covsketch.gp.FamilyPrediction;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;

/**
 * The picture of a family's model: its predictions along one input or over two, and their calibration.
 *
 * @param scene that of the latent model
 */
record FamilyPlot(FamilyModel model, Scene scene) {
    private static final int CURVE_POINTS = 400;
    private static final int CLASSES_SHOWN = 8;

    /** Draws the map or the curve that the inputs allow, over the calibration if any row was scored. */
    Figure of(FamilyAnswers scored, String note) {
        int width = model.inputs();
        List<Integer> axes = Kernels.globes(model.kernel(), width).stream()
                .findFirst()
                .map(globe -> List.of(globe.longitude(), globe.latitude()))
                .orElseGet(() ->
                        Arrays.stream(scene.columns().quantities()).boxed().toList());
        List<Figure> figures = new ArrayList<>();
        if (axes.size() == 1 || axes.size() == 2) {
            figures.add(along(axes));
        }
        if (scored.rows() > 0) {
            figures.add(scored.calibration(scene.target() + note));
        }
        if (axes.isEmpty() || axes.size() > 2) {
            figures.add(Figure.grid(1, List.of(FitPlot.relevance(scene)), 560, 300));
        }
        return Figure.stack(figures);
    }

    /** Draws the model along one input or over two, with the others held. */
    Figure along(List<Integer> axes) {
        return axes.size() == 1 ? Figure.of(curve(axes.getFirst())) : map(axes.get(0), axes.get(1));
    }

    private Chart curve(int input) {
        Axis axis = scene.axis(input, CURVE_POINTS);
        double[][] points = scene.points(Matrix.wrap(axis.values()).toRows(), input);
        boolean dates = scene.columns().kind(input) == Schema.Kind.DATE;
        if (model.classes() > 0) {
            Matrix probabilities = Matrix.ofRows(model.probabilities(points));
            Chart chart = ClassPlots.axes("Probabilities of " + scene.target(), axis, dates);
            shownClasses().forEach(c -> chart.line(label(c), axis.values(), probabilities.column(c)));
            Dots data = Dots.of(scene.extent().sample(), input, model.inputs());
            return model.classes() == 2 ? chart.points("data", data.x(), data.y()) : chart;
        }
        FamilyPrediction prediction = model.predict(points);
        var curve =
                new Curve(axis, dates, axis.values(), prediction.mean(), prediction.lower95(), prediction.upper95());
        String title = quantity() + " against " + axis.name();
        // Counts of other exposures are not on the curve's scale.
        return scene.columns().schema().exposure() != null
                ? curve.alone(title, quantity())
                : curve.over(
                        title,
                        quantity(),
                        Dots.of(scene.extent().sample(), input, model.inputs()),
                        Dots.of(scene.seen().sample(), input, model.inputs()),
                        scene.extent().high()[input]);
    }

    private Figure map(int across, int up) {
        Ground ground = MapPlot.ground(scene, across, up);
        double[][] points = scene.points(ground.x().by(ground.y()), across, up);
        if (model.classes() == 0) {
            FamilyPrediction prediction = model.predict(points);
            return ground.maps("Mean of " + quantity(), prediction.mean(), prediction.sd(), new double[points.length]);
        }
        Matrix probabilities = Matrix.ofRows(model.probabilities(points));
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

    private String quantity() {
        String exposure = scene.columns().schema().exposure();
        return scene.target() + (exposure == null ? "" : " per " + exposure);
    }
}
