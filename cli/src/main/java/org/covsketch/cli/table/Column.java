package org.covsketch.cli.table;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Memory;
import org.jspecify.annotations.Nullable;

/** The cells of one column as they are read: values, or indices of labels, with NaN where one is missing. */
final class Column {
    /** A column in which this share of the labels are distinct is taken for an identifier, not a category. */
    static final double UNIQUE_SHARE = 0.95;

    private static final int FEW_LABELS = 10;

    private final CellReader reader;
    private final boolean declaredCategorical;
    private final Map<String, Integer> labels = new HashMap<>();
    private final BitSet repeated = new BitSet();
    private double[] values = new double[16];
    private int size;
    private int missing;
    private double least = Double.POSITIVE_INFINITY;
    private double most = Double.NEGATIVE_INFINITY;

    Column(CellReader reader, boolean declaredCategorical) {
        this.reader = reader;
        this.declaredCategorical = declaredCategorical;
    }

    CellReader reader() {
        return reader;
    }

    void read(Row row) {
        add(reader.kind() == Schema.Kind.CATEGORY ? labelIndex(row) : reader.value(row));
    }

    void add(double value) {
        if (size == values.length) {
            values = Arrays.copyOf(values, (int) Math.min(2L * size, Memory.LONGEST_ARRAY));
        }
        values[size++] = value;
        see(value);
    }

    /** Takes all the values at once, from the start of an array that becomes this column's own. */
    void adopt(double[] all, int count) {
        values = all;
        size = count;
        for (int i = 0; i < count; i++) {
            see(all[i]);
        }
    }

    double[] toArray() {
        return size == values.length ? values : Arrays.copyOf(values, size);
    }

    int missing() {
        return missing;
    }

    /** Returns why this column cannot be an input, or null if it can. */
    @Nullable
    String defect() {
        if (missing == size) {
            return "it has no values";
        }
        if (labels.size() > Limits.CATEGORIES) {
            return "it has more than " + Limits.CATEGORIES + " different labels, like names of rows";
        }
        return labels.size() > 2 && hasUniqueLabels()
                ? "most of its labels occur only once, like names of rows; --categorical keeps it"
                : null;
    }

    boolean lacksOnlyLast() {
        return missing == 1 && Double.isNaN(values[size - 1]);
    }

    /** Describes this column. Categories are sorted, so that the coding does not depend on the order of the rows. */
    Schema.Input describe(boolean numbersCategories) {
        List<String> categories = labels.keySet().stream().sorted().toList();
        boolean numbered = numbersCategories && !categories.isEmpty();
        double[] fill = categories.isEmpty()
                ? new double[] {mean()}
                : numbered ? new double[] {categories.size()} : shares(categories);
        return new Schema.Input(
                reader.name(),
                reader.kind(),
                categories,
                Arrays.stream(fill).boxed().toList(),
                reader.order(),
                reader.clock(),
                numbered);
    }

    void code(Schema.Input input, Matrix coded, int firstColumn) {
        if (labels.isEmpty() && missing == 0) {
            System.arraycopy(values, 0, coded.data(), coded.index(0, firstColumn), size);
            return;
        }
        int[] ranks = ranks(input.categories());
        for (int i = 0; i < size; i++) {
            input.code(
                    labels.isEmpty() || Double.isNaN(values[i]) ? values[i] : ranks[(int) values[i]],
                    coded,
                    i,
                    firstColumn);
        }
    }

    /** Returns a warning of what is probably a mistake: labels that nearly agree, or a marker such as −999; or null. */
    @Nullable
    String slip() {
        String marker = null;
        if (reader.kind() == Schema.Kind.NUMBER && least < most) {
            marker = Sentinel.check(values, size, least);
            marker = marker != null ? marker : Sentinel.check(values, size, most);
        }
        return marker == null
                ? nearLabels(reader.name(), labels.keySet())
                : "column %s holds %s, far from its other values; if that marks a missing value, pass --missing %s"
                        .formatted(Text.quote(reader.name()), marker, marker);
    }

    static @Nullable String nearLabels(String name, Set<String> labels) {
        Map<String, String> spellings = new HashMap<>();
        for (String label : new TreeSet<>(labels)) {
            String other = spellings.put(Text.fold(label).replaceFirst("\\.$", ""), label);
            if (other != null) {
                return "column %s has both %s and %s, which count as different categories"
                        .formatted(Text.quote(name), Text.quote(other), Text.quote(label));
            }
        }
        return null;
    }

    private void see(double value) {
        // Most values fall within the range so far, and NaN does not.
        if (value >= least && value <= most) {
            return;
        }
        if (Double.isNaN(value)) {
            missing++;
        } else {
            least = Math.min(least, value);
            most = Math.max(most, value);
        }
    }

    /** Scales before adding, so that the sum cannot overflow. */
    private double mean() {
        double share = 1.0 / (size - missing), sum = 0;
        for (int i = 0; i < size; i++) {
            sum += Double.isNaN(values[i]) ? 0 : share * values[i];
        }
        return sum;
    }

    private double[] shares(List<String> categories) {
        int[] ranks = ranks(categories);
        double[] shares = new double[categories.size()];
        for (int i = 0; i < size; i++) {
            if (!Double.isNaN(values[i])) {
                shares[ranks[(int) values[i]]] += 1.0 / (size - missing);
            }
        }
        return shares;
    }

    private int[] ranks(List<String> categories) {
        int[] ranks = new int[categories.size()];
        labels.forEach((label, index) -> ranks[index] = Collections.binarySearch(categories, label));
        return ranks;
    }

    private double labelIndex(Row row) {
        if (labels.size() > Limits.CATEGORIES) {
            return 0; // The column will be left out, so its labels need not fill the heap.
        }
        String label = reader.label(row);
        if (label == null) {
            return Double.NaN;
        }
        Integer known = labels.putIfAbsent(label, labels.size());
        if (known != null) {
            repeated.set(known);
            return known;
        }
        if (labels.size() > Limits.CATEGORIES && !hasUniqueLabels()) {
            throw reader.error(
                    row,
                    "is past the limit of " + Limits.CATEGORIES + " categories; leave the column out with --exclude");
        }
        return labels.size() - 1;
    }

    /**
     * The share of rows whose label occurs once estimates the chance that a new row's label is unseen (Good 1953). Past
     * a half, the column mostly lets the fit tell its own rows apart.
     */
    private boolean hasUniqueLabels() {
        int filled = size - missing, once = labels.size() - repeated.cardinality();
        return !declaredCategorical
                && (labels.size() >= UNIQUE_SHARE * filled || (labels.size() > FEW_LABELS && 2 * once > filled));
    }
}
