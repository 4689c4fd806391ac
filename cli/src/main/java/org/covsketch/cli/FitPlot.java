package org.covsketch.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.cli.plot.Axis;
import org.covsketch.cli.plot.Bars;
import org.covsketch.cli.plot.Figure;
import org.covsketch.cli.plot.Panel;
import org.covsketch.cli.plot.Plots;
import org.covsketch.cli.report.Scores;
import org.covsketch.cli.table.Schema;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;

/** Chooses the picture of a model by its inputs, and predicts what it needs. */
final class FitPlot {
    private static final int RELEVANT_SHOWN = 12;
    private static final int EFFECTS_SHOWN = 3;
    private static final int EFFECT_POINTS = 100;

    private FitPlot() {}

    /** Draws a fit. Predictions at rows that it has seen would flatter it, so without test rows it leaves each one out. */
    static Figure of(Scene scene, Scores heldOut, GaussianProcess process, double[] targets) {
        return of(
                scene,
                () -> Optional.of(
                        heldOut.rows() > 0
                                ? agreement(scene, "", heldOut)
                                : agreement(
                                        scene, " (leave-one-out)", new Scores().add(targets, process.leaveOneOut()))));
    }

    /** Draws a saved model with the rows that it has predicted. */
    static Figure of(Scene scene, Scores scores) {
        return of(scene, () -> scores.rows() > 0 ? Optional.of(agreement(scene, "", scores)) : Optional.empty());
    }

    /** Draws a model along the one or two inputs that a horizon or a grid varies. */
    static Figure along(Scene scene, List<Integer> axes) {
        return axes.size() == 1 ? CurvePlot.of(scene, axes.getFirst()) : MapPlot.of(scene, axes.get(0), axes.get(1));
    }

    private static Figure of(Scene scene, Supplier<Optional<Figure>> agreement) {
        int width = scene.model().inputs();
        Optional<Figure> map = Kernels.globes(scene.model().kernel(), width).stream()
                .findFirst()
                .map(globe -> MapPlot.of(scene, globe.longitude(), globe.latitude()));
        if (width <= 2 && scene.columns().quantities().length == width) {
            return map.orElseGet(
                    () -> along(scene, IntStream.range(0, width).boxed().toList()));
        }
        return Figure.stack(Stream.of(map, agreement.get(), Optional.of(effects(scene)))
                .flatMap(Optional::stream)
                .toList());
    }

    private static Figure agreement(Scene scene, String how, Scores scores) {
        Matrix sample = scores.sample();
        double[] errors = Arrays.stream(sample.toRows())
                .mapToDouble(row -> (scene.normal(row[0]) - (scene.normal(row[3]) + scene.normal(row[4])) / 2)
                        / scene.normalSd(row[3], row[4]))
                .toArray();
        return Plots.agreement(scene.target() + how, sample.column(0), sample.column(1), errors);
    }

    static Panel relevance(Scene scene) {
        double[] relevance = scene.extent().relevance();
        List<Integer> shown = ranked(scene).limit(RELEVANT_SHOWN).toList();
        return new Bars(
                shown.size() < relevance.length
                        ? "Relevance (" + shown.size() + " of " + relevance.length + " inputs)"
                        : "Relevance",
                shown.stream().map(scene::name).toList(),
                shown.stream().mapToDouble(k -> relevance[k]).toArray());
    }

    private static Stream<Integer> ranked(Scene scene) {
        double[] relevance = scene.extent().relevance();
        return IntStream.range(0, relevance.length).boxed().sorted(Comparator.comparingDouble(k -> -relevance[k]));
    }

    /** Draws the relevance of each input, and the target along each of the leading ones while the others are typical. */
    private static Figure effects(Scene scene) {
        List<Panel> panels = new ArrayList<>(List.of(relevance(scene)));
        ranked(scene)
                .filter(k -> scene.columns().kind(k) != Schema.Kind.CATEGORY)
                .limit(EFFECTS_SHOWN)
                .forEach(k -> {
                    Axis axis = Axis.spanning(
                            scene.name(k),
                            new double[] {
                                scene.extent().low()[k], scene.extent().high()[k]
                            },
                            EFFECT_POINTS);
                    panels.add(scene.curve(k, axis, axis.values())
                            .alone("Effect of " + scene.name(k) + ", the others typical", scene.target()));
                });
        return Figure.grid(2, panels, 560, 300);
    }
}
