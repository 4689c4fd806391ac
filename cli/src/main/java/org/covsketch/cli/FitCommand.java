package org.covsketch.cli;

import java.nio.file.Path;
import java.util.Arrays;
import org.covsketch.Options;
import org.covsketch.cli.flags.DataFlags;
import org.covsketch.cli.flags.PriorFlags;
import org.covsketch.cli.flags.SolverFlags;
import org.covsketch.cli.report.Scores;
import org.covsketch.cli.report.Session;
import org.covsketch.cli.table.Table;
import org.covsketch.cli.table.TableOptions;
import org.covsketch.cli.table.TableReader;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Fits a Gaussian process to a table. */
@Command(
        name = "fit",
        description = "Fit a Gaussian process to a table, learning the kernel, the noise and the mean.",
        footer = {
            "  covsketch fit data.csv --holdout 0.1 --plot fit.png",
            "  covsketch fit train.csv --target price --test test.csv --model price.model",
            "  covsketch fit data.csv --kernel '2 * se(length=0.3)' --noise 0.01 --fixed --rank 256"
        })
final class FitCommand extends Subcommand {
    @Mixin
    private DataFlags data = new DataFlags();

    @Mixin
    private PriorFlags priorFlags = new PriorFlags();

    @Option(names = "--model", paramLabel = "FILE", description = "Save the model, for predict.")
    private @Nullable Path model;

    @Option(
            names = "--predictions",
            paramLabel = "FILE",
            description = "Write predictions as CSV: for the test rows, or else the training rows.")
    private @Nullable Path predictions;

    @Option(names = "--plot", paramLabel = "FILE", description = "Draw the fit, as .png or .svg.")
    private @Nullable Path plot;

    @Option(
            names = "--estimate-log-det",
            negatable = true,
            description = "Estimate the exact GP's likelihood (default: with --refine, where products are cheap).")
    private @Nullable Boolean estimateLogDet;

    @Mixin
    private SolverFlags solver = new SolverFlags();

    @Mixin
    private TableOptions tables = new TableOptions();

    @Override
    void run(Session session) {
        Options options = solver.options(session);
        priorFlags.check();
        session.checkOutputs(data.files(), Arrays.asList(model, predictions, plot));
        PlotFile.check(plot);

        var reader = new TableReader(tables.format(), session::warn, priorFlags.takesCategories(options.method()));
        try (DataFlags.Split split =
                data.read(reader, data.roles().withNoise(priorFlags.noiseColumn()), options.seed())) {
            Table training = split.training();
            split.requireOneTarget("fit");
            split.requireUseForTest(predictions != null);
            var fit = new Fit(
                    session, training.inputs().toRows(), training.target(), priorFlags.prior(training), options);
            solver.warnOfUnused(fit.process().plan(), session);

            var scores = new Scores();
            new TablePredictor(fit::predict, 1, training.schema(), session).predict(split, predictions, scores);
            if (plot != null) {
                PlotFile.write(plot, FitPlot.of(fit.process(), training, split.target(), scores));
            }
            if (model != null) {
                SavedModel.write(model, fit.process(), training.schema());
            }
            fit.report(split.target(), scores, estimateLogDet);
            session.report()
                    .wrote("model", model)
                    .wrote("predictions", predictions)
                    .wrote("plot", plot);
        }
    }
}
