package org.covsketch.cli.table;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.covsketch.cli.table.Roles.TargetKind;
import org.covsketch.cli.table.Sample.Line;
import org.jspecify.annotations.Nullable;

/** A target of a training table as it is read: numbers, or the labels of classes. */
final class TargetColumn {
    /** Text with more distinct numbers than this, and fewer words, is a numeric column with stray words in it. */
    private static final int MOST_NUMBERS_AMONG_WORDS = 10;

    private final CellReader reader;
    private final boolean declaredClasses;
    private final Column values;
    private final Map<String, Integer> labels = new HashMap<>();
    private int numericLabels;
    private @Nullable Line firstWord;

    TargetColumn(Survey survey, int column, TargetKind allowed, boolean alone) {
        Schema.Kind found = survey.kind(column);
        declaredClasses = allowed == TargetKind.CLASSES;
        boolean classes = declaredClasses || (allowed == TargetKind.DETECT && found == Schema.Kind.CATEGORY);
        reader = survey.reader(column, classes ? Schema.Kind.CATEGORY : Schema.Kind.NUMBER, null);
        values = new Column(reader, false);
        if (classes && !alone) {
            throw refusal("holds classes, so it must be the only --target");
        }
        if (!classes
                && found != null
                && found != Schema.Kind.NUMBER
                && reader.sheet().type(column) == null) {
            throw refusal("does not hold numbers; choose another column with --target");
        }
    }

    String name() {
        return reader.name();
    }

    /** Returns the column that holds a numeric target's values. */
    Column values() {
        return values;
    }

    /** Whether a row has a value. A cell that is neither a value nor missing is an error. */
    boolean isIn(Row row) {
        return holdsClasses() ? reader.label(row) != null : !Double.isNaN(reader.value(row));
    }

    /** Keeps a row's value, or NaN if it has only other targets. */
    void read(Row row) {
        String label = holdsClasses() ? reader.label(row) : null;
        values.add(label == null ? reader.value(row) : index(label, row));
    }

    /** Returns the labels in order, numbers by their size; none for a numeric target. */
    List<String> classes() {
        Comparator<String> bySize = Comparator.comparingDouble(Numbers::parseEither);
        return labels.keySet().stream()
                .sorted(bySize.thenComparing(Comparator.naturalOrder()))
                .toList();
    }

    /** Returns each row's number, or its label's index in {@link #classes}, after checking the column as a whole. */
    double[] finish() {
        double[] result = values.toArray();
        if (!holdsClasses()) {
            if (Arrays.stream(result).allMatch(Double::isNaN)) {
                throw refusal("has no value in any row; check the column, or --target");
            }
            warnOf(values.slip());
            return result;
        }
        refuseStrayWords();
        if (labels.size() > MOST_NUMBERS_AMONG_WORDS && labels.size() >= Column.UNIQUE_SHARE * result.length) {
            throw refusal("has a different value in almost every row, so it holds no classes; check --target");
        }
        warnOf(Column.nearLabels(name(), labels.keySet()));
        List<String> classes = classes();
        int[] ranks = new int[classes.size()];
        labels.forEach((label, index) -> ranks[index] = classes.indexOf(label));
        for (int i = 0; i < result.length; i++) {
            result[i] = ranks[(int) result[i]];
        }
        return result;
    }

    private void warnOf(@Nullable String slip) {
        if (slip != null) {
            reader.sheet().source().warn(slip);
        }
    }

    private boolean holdsClasses() {
        return reader.kind() == Schema.Kind.CATEGORY;
    }

    private int index(String label, Row row) {
        Integer known = labels.putIfAbsent(label, labels.size());
        if (known != null) {
            return known;
        }
        if (Numbers.isNumber(label)) {
            numericLabels++;
        } else if (firstWord == null) {
            firstWord = new Line(row.line(), List.of(label));
        }
        if (labels.size() > Limits.CATEGORIES) {
            refuseStrayWords();
            throw refusal("has more than the limit of " + Limits.CATEGORIES + " classes; check --target");
        }
        return labels.size() - 1;
    }

    /** The survey sees only the top of a table, where the words may happen to gather. */
    private void refuseStrayWords() {
        boolean numeric = numericLabels > MOST_NUMBERS_AMONG_WORDS && 2 * numericLabels > labels.size();
        if (!declaredClasses && numeric && firstWord != null) {
            throw reader.sheet()
                    .source()
                    .error(firstWord.number(), name(), firstWord.cell(0), "is not a number" + CellReader.ADVICE);
        }
    }

    private IllegalArgumentException refusal(String complaint) {
        return reader.sheet().source().error("the target " + Text.quote(name()) + " " + complaint);
    }
}
