package org.covsketch.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.covsketch.Options;
import org.covsketch.cli.flags.ThreadFlags;
import org.covsketch.cli.report.Report;
import org.covsketch.cli.report.Scores;
import org.covsketch.cli.report.Session;
import org.covsketch.cli.report.Words;
import org.covsketch.cli.table.Batches;
import org.covsketch.cli.table.TableOptions;
import org.covsketch.cli.table.TableReader;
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
            "  covsketch predict price.model new.csv --output predictions.csv"
        })
final class PredictCommand extends Subcommand {
    private static final Path STANDARD_STREAM = Path.of("-");

    @Parameters(index = "0", paramLabel = "MODEL", description = "A file from fit --model, or from the library.")
    private Path modelFile = STANDARD_STREAM;

    @Parameters(index = "1", paramLabel = "NEW", description = "A table with the model's inputs; - is standard input.")
    private Path table = STANDARD_STREAM;

    @Option(
            names = "--output",
            paramLabel = "FILE",
            description = "Where to write the predictions (default: standard output, unless --json takes it).")
    private @Nullable Path output;

    @Option(
            names = "--gradient",
            description = "Add the slope of the mean along each input that is no category, as d_INPUT.")
    private boolean gradient;

    @Mixin
    private ThreadFlags threads = new ThreadFlags();

    @Mixin
    private TableOptions tables = new TableOptions();

    @Override
    void run(Session session) {
        Options options = threads.options(session);
        Path destination = output != null || session.isJson() ? output : STANDARD_STREAM;
        session.checkOutputs(List.of(modelFile, table), Arrays.asList(destination));
        var reader = new TableReader(tables.format(), session::warn);
        Model model = SavedModel.read(modelFile, options);
        if (destination == null) {
            session.warn("--json takes standard output, so the predictions are not written; add --output FILE");
        }

        Report report = session.report();
        try (Batches batches = SavedModel.open(model, reader, table)) {
            var targets = TargetNames.of(batches.schema(), model.targets());
            List<Scores> scores = targets.newScores();
            var predictor = new TablePredictor(model::predictSeveral, targets, 1, batches.schema(), session);
            if (gradient) {
                var slopes = new SlopeColumns(model, batches.schema());
                predictor.addColumns(targets.columns(slopes.names()), slopes::at);
            }
            long rows = predictor.predict(batches, destination, scores);
            report.put("rows", rows).line("Predicted", Words.count(rows, "row"));
            Validation tested = Validation.onTestRows(scores);
            tested.report(report, targets);
            new ParameterReport(model, batches.schema().inputNames(), targets).reportTargets(report, List.of(tested));
        }
        report.put("kernel", model.kernel().toString())
                .put("noise", model.noise())
                .put("mean", model.mean());
        RunReport.time(session);
        RunReport.backend(report, options);
        report.wrote("predictions", destination);
    }
}
