package org.covsketch.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.covsketch.Options;
import org.covsketch.cli.extent.Extent;
import org.covsketch.cli.extent.MadeTable;
import org.covsketch.cli.flags.MadeTableFlags;
import org.covsketch.cli.flags.ThreadFlags;
import org.covsketch.cli.report.Report;
import org.covsketch.cli.report.Session;
import org.covsketch.cli.report.Words;
import org.covsketch.cli.table.Batches;
import org.covsketch.cli.table.Schema;
import org.covsketch.cli.table.TableOptions;
import org.covsketch.cli.table.TableReader;
import org.covsketch.gp.FamilyModel;
import org.covsketch.gp.FittedModel;
import org.covsketch.gp.Model;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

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

    @Parameters(index = "0", paramLabel = "MODEL", description = "A file from fit --model, or from the library.")
    private Path modelFile = STANDARD_STREAM;

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "NEW",
            description = "A table with the model's inputs; - is standard input.")
    private @Nullable Path table;

    @Mixin
    private MadeTableFlags made = new MadeTableFlags();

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

    @Mixin
    private TableOptions tables = new TableOptions();

    @Override
    void run(Session session) {
        Options options = threads.options(session);
        Path destination = output != null || session.isJson() ? output : STANDARD_STREAM;
        made.check(table);
        session.checkOutputs(Arrays.asList(modelFile, table), Arrays.asList(destination, plot));
        PlotFile.check(plot);
        FittedModel model = SavedModel.read(modelFile, options);
        if (destination == null) {
            session.warn("--json takes standard output, so the predictions are not written; add --output FILE");
        }

        Report report = session.report();
        Extent extent = table != null && plot == null ? null : extent(model);
        MadeTable rowsToPredict = table != null
                ? new MadeTable(table, List.of())
                : made.make(
                        SavedModel.schema(model).orElseThrow(),
                        Objects.requireNonNull(extent),
                        model.kernel(),
                        session::warn);
        var reader = new TableReader(table != null ? tables.format() : MadeTable.FORMAT, session::warn);
        try (Batches batches = SavedModel.open(model, reader, rowsToPredict.file())) {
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
                        table != null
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

    private Extent extent(FittedModel model) {
        return SavedModel.extent(model)
                .orElseThrow(
                        () -> new IllegalArgumentException(
                                modelFile
                                        + " does not say where its training rows lie, which --grid, --horizon and --plot need; it was saved by the library or by an earlier version, so fit it again with fit --model"));
    }
}
