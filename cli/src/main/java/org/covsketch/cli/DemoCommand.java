package org.covsketch.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.covsketch.Options;
import org.covsketch.cli.extent.Extent;
import org.covsketch.cli.flags.SolverFlags;
import org.covsketch.cli.report.Session;
import org.covsketch.cli.table.DateSpelling;
import org.covsketch.cli.table.Schema;
import org.covsketch.gp.Prior;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;
import org.covsketch.support.Memory;
import org.covsketch.support.Seeds;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Fits a known surface from noisy samples, so that a new user sees the whole path with no file. */
@Command(
        name = "demo",
        description = "Fit generated data, learning the kernel, and score the fit on held-out rows.",
        footer = {"  covsketch demo --plot demo.png", "  covsketch demo --method sketch --rank 256"})
final class DemoCommand extends Subcommand {
    private static final List<String> INPUTS = List.of("x", "y");
    private static final String TARGET = "height";
    private static final int TEST_ROWS = 5000;
    private static final double NOISE_SD = 0.1;

    @Option(names = "--rows", paramLabel = "N", description = "Rows to fit (default: 50000).")
    private int rows = 50_000;

    @Option(names = "--plot", paramLabel = "FILE", description = "Draw maps of the mean and sd, as .png or .svg.")
    private @Nullable Path plot;

    @Mixin
    private SolverFlags solver = new SolverFlags();

    @Override
    void run(Session session) {
        Check.atLeast("--rows", rows, 1);
        Memory.require(16.0 * rows, "a demo of " + rows + " rows", "lower --rows");
        Options options = solver.options(session);
        session.checkOutputs(List.of(), Arrays.asList(plot));
        PlotFile.check(plot);

        RandomGenerator random = Seeds.stream(options.seed(), "demo");
        double[][] inputs = points(rows, random), testInputs = points(TEST_ROWS, random);
        double[] targets = observe(inputs, random), testTargets = observe(testInputs, random);
        Prior prior = Prior.defaults().withKernel(Kernel.se(1, 1)).withInputNames(INPUTS);
        var fit = new GaussianFit(session, inputs, Matrix.wrap(targets).toRows(), prior, options, null);
        solver.warnOfUnused(fit.plan(), session);
        var answers = new GaussianAnswers(new TargetNames(List.of(TARGET)), false);
        answers.score(0, testTargets, fit.model().predict(testInputs));
        var schema = new Schema(INPUTS, Schema.ofNumbers(INPUTS).inputs(), List.of(TARGET), List.of(), null, null);
        if (plot != null) {
            Extent extent = Extent.of(
                    schema,
                    Matrix.ofRows(inputs),
                    targets,
                    fit.model().kernel(),
                    fit.relevance(),
                    DateSpelling.ISO_DATE);
            PlotFile.write(plot, MapPlot.of(new Scene(fit.model(), schema, extent, new SeenRows()), 0, 1));
        }
        session.report()
                .line(
                        "Data",
                        "a generated surface, with noise of sd " + NOISE_SD + ", so the ideal RMSE is about that");
        FitReport.write(session, fit, schema, rows, List.of(Validation.onTestRows(answers)), () -> {}, List.of());
        session.report().wrote("plot", plot);
    }

    private static double[][] points(int count, RandomGenerator random) {
        double[][] points = new double[count][];
        Arrays.setAll(points, _ -> new double[] {random.nextDouble(-3, 3), random.nextDouble(-3, 3)});
        return points;
    }

    private static double[] observe(double[][] points, RandomGenerator random) {
        return Arrays.stream(points)
                .mapToDouble(point -> height(point[0], point[1]) + NOISE_SD * random.nextGaussian())
                .toArray();
    }

    /** Winding ridges and one hill. */
    private static double height(double x, double y) {
        return Math.sin(1.5 * x + Math.cos(y)) + 2 * Math.exp(-(x - 1) * (x - 1) - (y + 1) * (y + 1));
    }
}
