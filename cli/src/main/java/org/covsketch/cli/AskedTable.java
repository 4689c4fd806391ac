package org.covsketch.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.covsketch.Options;
import org.covsketch.cli.extent.Extent;
import org.covsketch.cli.extent.MadeTable;
import org.covsketch.cli.flags.MadeTableFlags;
import org.covsketch.cli.report.Session;
import org.covsketch.cli.table.Batches;
import org.covsketch.cli.table.TableOptions;
import org.covsketch.cli.table.TableReader;
import org.covsketch.gp.FittedModel;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The saved model of a command, and the rows to ask it about: a table, a grid or a horizon. */
final class AskedTable {
    @Parameters(index = "0", paramLabel = "MODEL", description = "A file from fit --model, or from the library.")
    private Path modelFile = Path.of("-");

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "NEW",
            description = "A table with the model's inputs; - is standard input.")
    private @Nullable Path table;

    @Mixin
    private MadeTableFlags made = new MadeTableFlags();

    @Mixin
    private TableOptions tables = new TableOptions();

    /** Checks the flags and the outputs, and then reads the model. */
    FittedModel model(List<? extends @Nullable Path> outputs, Options options, Session session) {
        made.check(table);
        session.checkOutputs(Arrays.asList(modelFile, table), outputs);
        return SavedModel.read(modelFile, options);
    }

    /** Returns the rows' file, with no axes if it is the user's own. */
    MadeTable rows(FittedModel model, Session session) {
        if (table != null) {
            return new MadeTable(table, List.of());
        }
        Extent extent = extent(model);
        return made.make(SavedModel.schema(model).orElseThrow(), extent, model.kernel(), session::warn);
    }

    Batches open(FittedModel model, MadeTable rows, Session session) {
        return SavedModel.open(
                model, new TableReader(table != null ? tables.format() : MadeTable.FORMAT, session::warn), rows.file());
    }

    Extent extent(FittedModel model) {
        return SavedModel.extent(model)
                .orElseThrow(
                        () -> new IllegalArgumentException(
                                modelFile
                                        + " does not say where its training rows lie, which --grid, --horizon and --plot need; it was saved by the library or by an earlier version, so fit it again with fit --model"));
    }
}
