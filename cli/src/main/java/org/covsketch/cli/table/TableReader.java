package org.covsketch.cli.table;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.covsketch.Options;
import org.covsketch.execution.Threads;
import org.covsketch.support.Workers;

/**
 * Reads tables. A path of {@code -} is standard input.
 *
 * <p>Bad input is an {@link IllegalArgumentException} whose one line names the file, the place and the remedy.
 *
 * @param format what the user has said about the files
 * @param warnings takes a line for whatever was dropped, filled in or assumed
 * @param numbersCategories whether a text column becomes one input of numbers, and not an indicator for each category
 * @param workers the threads that read a large table
 */
public record TableReader(TableFormat format, Consumer<String> warnings, boolean numbersCategories, Workers workers) {
    /** Makes a reader that codes text as indicators, which suit any kernel. */
    public TableReader(TableFormat format, Consumer<String> warnings) {
        this(format, warnings, false);
    }

    /** Makes a reader that uses every processor. */
    public TableReader(TableFormat format, Consumer<String> warnings, boolean numbersCategories) {
        this(format, warnings, numbersCategories, Workers.common());
    }

    /** Returns this reader on the threads that the options allow. */
    public TableReader on(Options options) {
        return new TableReader(format, warnings, numbersCategories, Threads.of(options));
    }

    /** Reads a table to fit. Rows that lack a target are dropped. */
    public Table training(Path path, Roles roles) {
        Sheet sheet = open(path);
        if (!sheet.hasHeader() && format.header() == null) {
            sheet.source().warn("no header, so the columns are called column1, column2, ...; --header overrules that");
        }
        return new TableBuilder(sheet, roles).read(numbersCategories, new BulkReader(workers));
    }

    /** Reads a table that has no target. */
    public Table points(Path path, Roles roles) {
        return new TableBuilder(open(path), roles.withTargetKind(Roles.TargetKind.NONE))
                .read(numbersCategories, new BulkReader(workers));
    }

    /** Opens a table to test on or predict for, whose columns are matched to the schema's by name. */
    public Batches batches(Path path, Schema schema) {
        return new Batches(Formats.open(source(path), format, schema), schema, _ -> true);
    }

    /** Opens a table for a model whose inputs have no names: its columns are those inputs, then perhaps the target. */
    public Batches batchesByPlace(Path path, int inputs) {
        Sheet sheet = open(path);
        List<String> names =
                Arrays.stream(sheet.dataColumns()).mapToObj(sheet.names()::get).toList();
        if (names.size() != inputs && names.size() != inputs + 1) {
            throw sheet.source()
                    .error("there are " + Text.count(names.size(), "column") + ", but the model takes "
                            + Text.count(inputs, "input") + " by place, and then perhaps a target");
        }
        String target = names.size() > inputs ? names.getLast() : null;
        if (target != null) {
            sheet.source()
                    .warn("the model names no columns, so the last, " + Text.quote(target)
                            + ", is taken for the target");
        }
        var schema = new Schema(
                names,
                Schema.ofNumbers(names.subList(0, inputs)).inputs(),
                names.subList(inputs, names.size()),
                List.of(),
                null,
                null);
        return new Batches(sheet, schema, _ -> true);
    }

    private Sheet open(Path path) {
        return Formats.open(source(path), format, null);
    }

    private Source source(Path path) {
        return Source.of(path, format.encoding(), warnings);
    }
}
