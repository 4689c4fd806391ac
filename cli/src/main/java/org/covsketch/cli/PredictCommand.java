package org.covsketch.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.covsketch.Options;
import org.covsketch.cli.extent.Extent;
import org.covsketch.cli.extent.MadeTable;
import org.covsketch.cli.flags.ThreadFlags;
import org.covsketch.cli.report.Report;
import org.covsketch.cli.report.Session;
import org.covsketch.cli.report.Words;
import org.covsketch.cli.table.Batches;
import org.covsketch.cli.table.Schema;
import org.covsketch.gp.FamilyModel;
import org.covsketch.gp.FittedModel;
import org.covsketch.gp.Model;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Predicts for a table of any length from a saved model. */
@Command(
        name = "predict",
        description = "Predict for each row of a table from a saved model, and score the rows that have a target.",
        footer = {
            "  covsketch fit train.csv --model price.model",
            "  covsketch predict price.model new.csv --output predictions.csv",
            "  covsketch predict sales.model --horizon 12 --plot forecast.png",
            "  covsketch predict zinc.model --grid 200x100 --output map.csv"
        })
final class PredictCommand extends Subcommand {
    private static final Path STANDARD_STREAM = Path.of("-");

    @Mixin
    private AskedTable asked = new AskedTable();

    @Option(
            names = "--output",
            paramLabel = "FILE",
            description = "Where to write the predictions (default: standard output, unless --json takes it).")
    private @Nullable Path output;

    @Option(
            names = "--gradient",
            description = "Add the slope of the mean along each input that is no category, as d_INPUT.")
    private boolean gradient;

    @Option(names = "--plot", paramLabel = "FILE", description = "Draw the predictions, as .png or .svg.")
    private @Nullable Path plot;

    @Mixin
    private ThreadFlags threads = new ThreadFlags();

    @Override
    void run(Session session) {
        Options options = threads.options(session);
        Path destination = output != null || session.isJson() ? output : STANDARD_STREAM;
        PlotFile.check(plot);
        FittedModel model = asked.model(Arrays.asList(destination, plot), options, session);
        if (destination == null) {
            session.warn("--json takes standard output, so the predictions are not written; add --output FILE");
        }

        Report report = session.report();
        Extent extent = plot == null ? null : asked.extent(model);
        MadeTable rowsToPredict = asked.rows(model, session);
        try (Batches batches = asked.open(model, rowsToPredict, session)) {
            Schema schema = batches.schema();
            Answers answers = Answers.of(model, schema);
            var predictor = new TablePredictor(model, answers, session);
            var seen = new SeenRows();
            if (gradient) {
                predictor.add(new SlopeColumns(TargetNames.models(model), schema));
            }
            long rows = (plot == null ? predictor : predictor.watch(seen::add)).predict(batches, destination);
            if (plot != null && extent != null) {
                var scene = new Scene(model, schema, extent, seen);
                PlotFile.write(
                        plot,
                        rowsToPredict.axes().isEmpty()
                                ? FitPlot.of(scene, answers, "")
                                : FitPlot.along(scene.throughSeenRows(), rowsToPredict.axes()));
            }
            report.put("rows", rows).line("Predicted", Words.count(rows, "row"));
            describe(model, schema, Validation.onTestRows(answers), report);
        }
        RunReport.time(session);
        RunReport.backend(report, options);
        report.wrote("predictions", destination).wrote("plot", plot);
    }

    private static void describe(FittedModel model, Schema schema, Validation tested, Report report) {
        tested.report(report);
        switch (model) {
            case FamilyModel family -> FamilyReport.keys(report, family, schema);
            case Model regression -> {
                new ParameterReport(regression, schema.inputNames(), TargetNames.of(schema, regression.targets()))
                        .reportTargets(report, List.of(tested));
                report.put("family", "gaussian")
                        .put("kernel", model.kernel().toString())
                        .put("noise", model.noise())
                        .put("mean", model.mean());
            }
        }
    }
}
