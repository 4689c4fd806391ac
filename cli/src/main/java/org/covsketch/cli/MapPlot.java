package org.covsketch.cli;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.covsketch.cli.extent.Extent;
import org.covsketch.cli.plot.Axis;
import org.covsketch.cli.plot.Dots;
import org.covsketch.cli.plot.Figure;
import org.covsketch.cli.plot.Ground;
import org.covsketch.cli.table.Schema;
import org.covsketch.gp.FittedModel;
import org.covsketch.gp.Model;
import org.covsketch.kernel.internal.Globe;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Mean;

/** Draws the mean and the sd over two inputs. */
final class MapPlot {
    private static final int CELLS = 12_000;

    /** Numbers whose ranges differ by more than this factor are unlikely to have one unit, and fill the frame. */
    private static final double ALIKE = 6;

    /** A map that is taller than this for its width would be a narrow strip, so it fills the frame too. */
    private static final double TALLEST = 3;

    private MapPlot() {}

    static Figure of(Scene scene, int across, int up) {
        Ground ground = ground(scene, across, up);
        double[][] points = scene.points(ground.x().by(ground.y()), across, up);
        Matrix prediction = scene.predict(points);
        return ground.maps(
                "Mean of " + scene.target() + (scene.model().inputs() > 2 ? ", with the other inputs held" : ""),
                prediction.column(0),
                prediction.column(1),
                scene.model() instanceof Model regression
                        ? ignorance(regression, scene.extent(), points, prediction)
                        : new double[points.length]);
    }

    /** Lays out the grid, and places the rows on it. */
    static Ground ground(Scene scene, int across, int up) {
        FittedModel model = scene.model();
        int width = model.inputs();
        boolean onSphere = Kernels.globes(model.kernel(), width).contains(new Globe(across, up))
                && scene.extent().longitudes().length > 0;
        Axis x = onSphere ? Axis.spanning(scene.name(across), scene.extent().arc(), 2) : scene.axis(across, 2),
                y = scene.axis(up, 2);
        y = onSphere ? new Axis(y.name(), Math.max(-90, y.from()), Math.min(90, y.to()), 2) : y;
        double ratio = (x.to() - x.from()) / (y.to() - y.from());
        boolean alike = ratio < ALIKE
                && ratio > 1 / TALLEST
                && scene.columns().kind(across) == Schema.Kind.NUMBER
                && scene.columns().kind(up) == Schema.Kind.NUMBER;
        // On a sphere the shapes are true at the middle latitude.
        double aspect = onSphere ? ratio * Math.cos(Math.toRadians(y.from() + y.to()) / 2) : alike ? ratio : Double.NaN;
        int columns = (int) Math.sqrt(CELLS * (Double.isNaN(aspect) ? 1 : Math.clamp(aspect, 1 / 3.0, 3)));
        x = new Axis(x.name(), x.from(), x.to(), columns);
        y = new Axis(y.name(), y.from(), y.to(), CELLS / columns);

        Dots data = Dots.of(scene.extent().sample(), across, up);
        Dots test = Dots.of(
                scene.seen().sample().stream()
                        .filter(row -> !Double.isNaN(row[width]))
                        .toList(),
                across,
                up);
        return new Ground(
                x, y, aspect, onSphere ? eastOf(x.from(), data) : data, onSphere ? eastOf(x.from(), test) : test);
    }

    /** A term of very long range may have any variance, so the prior's counts for no more than the targets' own. */
    private static double[] ignorance(Model model, Extent extent, double[][] points, Matrix prediction) {
        double[] priors = model.kernel().diagonal(Matrix.ofRows(points)),
                lower = prediction.column(2),
                upper = prediction.column(3);
        double[] targets = extent.sample().stream()
                .mapToDouble(row -> NormalScale.of(model.hasLogTransform(), row[row.length - 1]))
                .toArray();
        double[] noise = model.noiseAt(points);
        double spread = targets.length > 1 ? Math.pow(Mean.deviation(targets), 2) : 0;
        return IntStream.range(0, points.length)
                .mapToDouble(i -> {
                    double latent = Math.pow(NormalScale.sd(model.hasLogTransform(), lower[i], upper[i]), 2) - noise[i];
                    return latent > 0 ? Math.sqrt(latent / (spread > 0 ? Math.min(priors[i], spread) : priors[i])) : 0;
                })
                .toArray();
    }

    private static Dots eastOf(double west, Dots places) {
        return new Dots(
                Arrays.stream(places.x())
                        .map(x -> x - 360 * Math.floor((x - west) / 360))
                        .toArray(),
                places.y());
    }
}
