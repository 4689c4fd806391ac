package org.covsketch.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.covsketch.cli.plot.Axis;
import org.covsketch.cli.plot.Bars;
import org.covsketch.cli.plot.Figure;
import org.covsketch.cli.plot.Panel;
import org.covsketch.cli.table.Schema;
import org.covsketch.cli.table.Table;
import org.covsketch.gp.Model;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Pick;
import org.covsketch.support.Seeds;

/** Chooses the picture of a model by its inputs, and predicts what it needs. */
final class FitPlot {
    private static final int BARS_SHOWN = 12;
    private static final int EFFECTS_SHOWN = 3;
    private static final int EFFECT_POINTS = 100;

    /** Without rows that the fit has not seen, a plot is scored on at most this many that it has. */
    private static final int SCORED_ROWS = 3000;

    private FitPlot() {}

    /** Draws a fit. Predictions at rows that it has seen flatter it, so they serve only for want of any validation. */
    static Figure of(Scene scene, List<Validation> validations, Table training) {
        for (Validation each : validations) {
            if (each.answers().rows(0) > 0) {
                return of(scene, each.answers(), each.key().equals("leaveOneOut") ? " (leave-one-out)" : "");
            }
        }
        int n = training.rows();
        Answers answers = Answers.of(scene.model(), training.schema());
        answers.answer(
                scene.model(),
                new AskedRows(List.of(
                        training.select(Seeds.sample(Seeds.stream(0, "plotted rows"), n, Math.min(n, SCORED_ROWS)))
                                .asBatch())));
        return of(scene, answers, " (training rows)");
    }

    /** Draws the map or the curve that the inputs allow, the calibration, and the effects that neither shows. */
    static Figure of(Scene scene, Answers scored, String note) {
        int width = scene.model().inputs();
        List<Integer> quantities =
                Arrays.stream(scene.columns().quantities()).boxed().toList();
        boolean whole = width <= 2 && quantities.size() == width, regression = scene.model() instanceof Model;
        List<Integer> axes = Kernels.globes(scene.model().kernel(), width).stream()
                .findFirst()
                .map(globe -> List.of(globe.longitude(), globe.latitude()))
                .orElse(whole || !regression ? quantities : List.of());
        List<Figure> figures = new ArrayList<>();
        if (axes.size() == 1 || axes.size() == 2) {
            figures.add(along(scene, axes));
        }
        // A regression's own picture shows its intervals.
        if (scored.rows(0) > 0 && !(whole && regression)) {
            figures.add(scored.calibration(scene.target() + note));
        }
        if (!whole) {
            figures.add(effects(scene));
        }
        return Figure.stack(figures);
    }

    /** Draws a model along one input or over two, such as those that a horizon or a grid varies. */
    static Figure along(Scene scene, List<Integer> axes) {
        Optional<ClassPlot> classes = scene.classifier().map(model -> new ClassPlot(model, scene));
        int first = axes.getFirst();
        return axes.size() == 1
                ? classes.map(plot -> Figure.of(plot.curve(first))).orElseGet(() -> CurvePlot.of(scene, first))
                : classes.map(plot -> plot.map(first, axes.get(1)))
                        .orElseGet(() -> MapPlot.of(scene, first, axes.get(1)));
    }

    /** Draws the relevance of each input, and the target along each of the leading columns while the others are typical. */
    private static Figure effects(Scene scene) {
        double[] relevance = scene.extent().relevance();
        List<Integer> ranked = Pick.ranked(relevance), shown = ranked.subList(0, Math.min(BARS_SHOWN, ranked.size()));
        List<Panel> panels = new ArrayList<>();
        panels.add(new Bars(
                shown.size() < relevance.length
                        ? "Relevance (" + shown.size() + " of " + relevance.length + " inputs)"
                        : "Relevance",
                shown.stream().map(scene::name).toList(),
                shown.stream().mapToDouble(k -> relevance[k]).toArray()));
        if (scene.classifier().isEmpty()) {
            ranked.stream()
                    .map(k -> scene.columns().find(scene.columns().column(k).name(), ""))
                    .distinct()
                    .limit(EFFECTS_SHOWN)
                    .forEach(input -> panels.add(effect(scene, input)));
        }
        return Figure.grid(2, panels, 560, 300);
    }

    private static Panel effect(Scene scene, int input) {
        Schema.Input column = scene.columns().column(input);
        String title = "Effect of " + column.name() + ", the others typical";
        if (column.kind() != Schema.Kind.CATEGORY) {
            Axis axis = Axis.spanning(
                    column.name(),
                    new double[] {scene.extent().low()[input], scene.extent().high()[input]},
                    EFFECT_POINTS);
            return scene.curve(input, axis, axis.values()).alone(title, scene.target());
        }
        int count = column.categories().size();
        double[][] codes =
                column.numbered() ? new double[count][] : Matrix.identity(count).toRows();
        Arrays.setAll(codes, label -> column.numbered() ? new double[] {label} : codes[label]);
        double[] means = scene.predict(scene.points(
                        codes, IntStream.range(input, input + codes[0].length).toArray()))
                .column(0);
        List<Integer> sorted = IntStream.range(0, count)
                .boxed()
                .sorted(Comparator.comparingDouble(label -> -means[label]))
                .toList();
        // Of many labels, those at either end say the most.
        List<Integer> shown = IntStream.range(0, count)
                .filter(rank -> Math.min(rank, count - 1 - rank) < BARS_SHOWN / 2)
                .mapToObj(sorted::get)
                .toList();
        return new Bars(
                title + (shown.size() < count ? " (the extremes)" : ""),
                shown.stream().map(column.categories()::get).toList(),
                shown.stream().mapToDouble(label -> means[label]).toArray());
    }
}
