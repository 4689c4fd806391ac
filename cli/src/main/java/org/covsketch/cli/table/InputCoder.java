package org.covsketch.cli.table;

import java.util.Objects;
import org.covsketch.matrix.Matrix;
import org.jspecify.annotations.Nullable;

/** Codes one input of a later table as training did, and counts its missing values and unseen categories. */
final class InputCoder {
    private final Schema.Input input;
    private final CellReader reader;
    private final int firstColumn;
    private final Labels categories;
    private boolean training;
    private @Nullable String unnamed;
    private long missing;
    private long unseen;
    private String firstUnseen = "";

    InputCoder(Schema.Input input, CellReader reader, int firstColumn) {
        this.input = input;
        this.reader = reader;
        this.firstColumn = firstColumn;
        categories = new Labels(input.categories());
    }

    /** Makes new labels join the categories from now on, as those of rows to fit must. */
    void admitLabels() {
        training = true;
    }

    /** Returns the input with the labels that have joined it. */
    Schema.Input input() {
        return new Schema.Input(
                input.name(),
                input.kind(),
                categories.list(),
                input.fill(),
                input.dateOrder(),
                input.clock(),
                input.numbered());
    }

    void code(Row row, Matrix coded, int i) {
        double value = input.kind() == Schema.Kind.CATEGORY ? categoryIndex(row) : reader.value(row);
        if (Double.isNaN(value) && input.fill().isEmpty()) {
            throw reader.error(row, "is missing, and the model has no value to fill in");
        }
        missing += Double.isNaN(value) ? 1 : 0;
        input.code(value, coded, i, firstColumn);
    }

    void warn() {
        Source source = reader.sheet().source();
        warnOfFilling(source, input, missing);
        if (unseen > 0) {
            source.warn("column %s has an unseen category in %s, first %s; it counts as none of the known ones"
                    .formatted(Text.quote(reader.name()), Text.count(unseen, "row"), firstUnseen));
        }
    }

    static void warnOfFilling(Source source, Schema.Input input, long count) {
        if (count > 0) {
            source.warn("filled " + Text.count(count, "missing value") + " in column " + Text.quote(input.name())
                    + (input.numbered() ? " with a category of their own" : " with the training mean"));
        }
    }

    private double categoryIndex(Row row) {
        double index = categories.indexOf(reader, row);
        String label = index < 0 ? Objects.requireNonNull(reader.label(row)) : "";
        if (index < 0 && training) {
            index = admit(row, label);
        }
        if (index < 0 && unseen++ == 0) {
            firstUnseen = Text.quote(label) + " on line " + row.line();
        }
        return index;
    }

    private int admit(Row row, String label) {
        if (input.numbered()) {
            if (input.fill().contains((double) categories.list().size())) {
                // The next number already stands for a missing cell.
                categories.add("(missing)");
            }
            return categories.add(label);
        }
        // Indicators have one spare code, all zeros.
        if (unnamed != null && !unnamed.equals(label)) {
            throw reader.error(
                    row,
                    "is a second new label, and this model's kernel has an input for each label; fit all the rows again");
        }
        unnamed = label;
        return -1;
    }
}
