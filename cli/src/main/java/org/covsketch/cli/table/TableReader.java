package org.covsketch.cli.table;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads tables. A path of {@code -} is standard input.
 *
 * <p>Bad input is an {@link IllegalArgumentException} whose one line names the file, the place and the remedy.
 *
 * @param format what the user has said about the files
 * @param warnings takes a line for whatever was dropped, filled in or assumed
 * @param numbersCategories whether a text column becomes one input of numbers, and not an indicator for each category
 */
public record TableReader(TableFormat format, Consumer<String> warnings, boolean numbersCategories) {
    /** Makes a reader that codes text as indicators, which suit any kernel. */
    public TableReader(TableFormat format, Consumer<String> warnings) {
        this(format, warnings, false);
    }

    /**
     * Reads a table to fit. Rows with no target are dropped.
     *
     * @param target the target column, or null for the last
     * @param inputs the input columns, or none for all the others
     * @param noise a column of noise variances, which is not an input, or null
     */
    public Table training(Path path, @Nullable String target, List<String> inputs, @Nullable String noise) {
        Sheet sheet = open(path);
        if (!sheet.hasHeader() && format.header() == null) {
            sheet.source().warn("no header, so the columns are called column1, column2, ...; --header overrules that");
        }
        int column = target == null ? sheet.names().size() - 1 : sheet.require(target, "--target");
        return new TableBuilder(sheet, column, inputs, noise).read(numbersCategories);
    }

    /** Reads a table that has no target; the other arguments are as for {@link #training}. */
    public Table points(Path path, List<String> inputs, @Nullable String noise) {
        return new TableBuilder(open(path), -1, inputs, noise).read(numbersCategories);
    }

    /** Opens a table to test on or predict for, whose columns are matched to the schema's by name. */
    public Batches batches(Path path, Schema schema) {
        return new Batches(open(path), schema, _ -> true);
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
        var schema =
                new Schema(names, Schema.ofNumbers(names.subList(0, inputs)).inputs(), target, null);
        return new Batches(sheet, schema, _ -> true);
    }

    private Sheet open(Path path) {
        return new Sheet(Source.of(path, format.encoding(), warnings), format);
    }
}
