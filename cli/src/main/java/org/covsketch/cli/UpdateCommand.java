package org.covsketch.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import org.covsketch.InvalidInputException;
import org.covsketch.Options;
import org.covsketch.cli.flags.SolverFlags;
import org.covsketch.cli.flags.ThreadFlags;
import org.covsketch.cli.report.Session;
import org.covsketch.cli.report.Words;
import org.covsketch.cli.table.Batches;
import org.covsketch.cli.table.Table;
import org.covsketch.cli.table.TableOptions;
import org.covsketch.cli.table.TableReader;
import org.covsketch.gp.FamilyModel;
import org.covsketch.gp.Model;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Adds a table's rows to a saved model. */
@Command(
        name = "update",
        description = "Add the rows of a table to a saved model, keeping its kernel, noise and mean.",
        footer = {"  covsketch update price.model today.csv --model price.model"})
final class UpdateCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "MODEL", description = "A file from fit --model, or from the library.")
    private Path modelFile = Path.of("-");

    @Parameters(
            index = "1",
            paramLabel = "NEW",
            description = "A table with the model's inputs and targets; - is standard input.")
    private Path table = Path.of("-");

    @Option(
            names = "--model",
            required = true,
            paramLabel = "FILE",
            description = "Where to save the new model. It may be MODEL itself.")
    private Path output = Path.of("-");

    @Option(
            names = "--refine",
            paramLabel = "R|off",
            description = "Then iterate on all the rows to this relative residual (default: off).")
    private String refine = "off";

    @Mixin
    private ThreadFlags threads = new ThreadFlags();

    @Mixin
    private TableOptions tables = new TableOptions();

    @Override
    void run(Session session) {
        Options options = SolverFlags.withRefinement(threads.options(session), refine);
        // The output replaces its file at once or not at all, so it may be the model that is read.
        session.checkOutputs(List.of(table), List.of(output));
        Model old = switch (SavedModel.read(modelFile, options)) {
            case Model regression -> regression;
            case FamilyModel other ->
                throw new InvalidInputException(
                        "%s: update needs a Gaussian model; fit the family %s again, with all its rows"
                                .formatted(modelFile, other.family()));
        };
        Table added;
        try (Batches batches = SavedModel.open(old, new TableReader(tables.format(), session::warn), table)) {
            added = Table.collect(batches);
        }
        double[] noise = added.noise().length == 0 ? new double[added.rows()] : added.noise();
        Model updated =
                old.updateSeveral(added.inputs().toRows(), added.targets().toRows(), noise);
        Model model =
                options.refinement().isEmpty() ? updated : session.orBest(Model.class, () -> updated.refine(options));
        if (old.hasExactMeans() && !model.hasExactMeans()) {
            session.warn(
                    "the model was refined and no longer is, so its means are only close to the exact ones; add --refine 1e-6 to refine it again");
        }
        SavedModel.write(
                output,
                model,
                SavedModel.schema(old).isPresent() ? added.schema() : null,
                SavedModel.extent(old)
                        .map(extent -> extent.plus(added, model.kernel()))
                        .orElse(null));
        report(model, added.rows(), session);
        RunReport.backend(session.report(), options);
        session.report().wrote("model", output);
    }

    private static void report(Model model, int added, Session session) {
        OptionalLong rows = model.rows();
        session.report()
                .put("rows", rows.isPresent() ? rows.getAsLong() : null)
                .put("added", added)
                .put("exactMeans", model.hasExactMeans())
                .put("kernel", model.kernel().toString())
                .put("noise", model.noise())
                .put("mean", model.mean())
                .line(
                        "Added",
                        Words.count(added, "row")
                                + (rows.isPresent() ? ", which makes " + Words.count(rows.getAsLong(), "row") : ""));
        RunReport.time(session);
    }
}
