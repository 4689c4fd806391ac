package org.covsketch.cli.table;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.cli.table.TableFormat.DateOrder;
import org.covsketch.matrix.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * How a table's columns become a model's inputs. A saved model holds it, so that later tables are coded alike.
 *
 * @param columns the names of all the training table's columns, in order, for later tables that have no header
 * @param inputs the columns that are inputs
 * @param targets the names of the target columns; none for a table of points
 * @param classes the labels of a single target that holds classes, each coded as its index here; empty for numbers
 * @param noise the name of the column of noise variances, or null
 * @param exposure the name of the column of exposures, or null
 */
public record Schema(
        List<String> columns,
        List<Input> inputs,
        List<String> targets,
        List<String> classes,
        @Nullable String noise,
        @Nullable String exposure) {
    /** Copies the lists. */
    public Schema {
        columns = List.copyOf(columns);
        inputs = List.copyOf(inputs);
        targets = List.copyOf(targets);
        classes = List.copyOf(classes);
        if (!classes.isEmpty() && targets.size() != 1) {
            throw new IllegalArgumentException("classes need exactly one target");
        }
    }

    /** Returns the schema of plain numeric inputs with the given names, as for a model that the library saved. */
    public static Schema ofNumbers(List<String> names) {
        return new Schema(
                names,
                names.stream()
                        .map(name -> new Input(name, Kind.NUMBER, List.of(), List.of(), null, null, false))
                        .toList(),
                List.of(),
                List.of(),
                null,
                null);
    }

    /** Reads what {@link #toJson} wrote, or throws {@link IllegalArgumentException} if it is damaged or newer. */
    public static Schema fromJson(String json) {
        return SchemaJson.read(json);
    }

    /** Returns this schema as a JSON object. */
    public String toJson() {
        return SchemaJson.write(this);
    }

    /** Returns the number of coded inputs. */
    public int width() {
        return inputs.stream().mapToInt(Input::width).sum();
    }

    /** Returns a name for each coded input: the column's, or {@code column=category} for an indicator. */
    public List<String> inputNames() {
        return inputs.stream()
                .flatMap(input -> input.kind() == Kind.CATEGORY && !input.numbered()
                        ? input.categories().stream().map(category -> input.name() + "=" + category)
                        : Stream.of(input.name()))
                .toList();
    }

    /** Returns the coded inputs that hold the numbers of categories. */
    public int[] numberedInputs() {
        IntStream.Builder numbered = IntStream.builder();
        for (int k = 0, first = 0; k < inputs.size(); first += inputs.get(k).width(), k++) {
            if (inputs.get(k).numbered()) {
                numbered.add(first);
            }
        }
        return numbered.build().toArray();
    }

    /** What a column holds. */
    public enum Kind {
        /** A number. */
        NUMBER,
        /** A date, coded in years. */
        DATE,
        /** A time of day, coded in hours. */
        TIME,
        /** A label, coded as its number among the categories, or as a 0 or 1 for each of them. */
        CATEGORY
    }

    /**
     * A column that is an input.
     *
     * @param name its name
     * @param kind what it holds
     * @param categories its categories in the order of their coded inputs; empty for other kinds
     * @param fill what stands in for a missing cell: the training mean of each coded input; empty if unknown
     * @param dateOrder how the training table spelled its dates, if that mattered
     * @param clock the offset of its first date in seconds, if it had one. Dates up to an hour from that follow the wall clock
     * @param numbered whether a category is one input that holds its number, and not an indicator for each; a missing
     *     cell is then a category of its own
     */
    public record Input(
            String name,
            Kind kind,
            List<String> categories,
            List<Double> fill,
            @Nullable DateOrder dateOrder,
            @Nullable Integer clock,
            boolean numbered) {
        /** Checks that the parts agree. */
        public Input {
            categories = List.copyOf(categories);
            fill = List.copyOf(fill);
            if ((kind == Kind.CATEGORY) == categories.isEmpty()
                    || (!fill.isEmpty() && fill.size() != (numbered ? 1 : Math.max(1, categories.size())))
                    || (numbered && kind != Kind.CATEGORY)
                    || !fill.stream().allMatch(Double::isFinite)) {
                throw new IllegalArgumentException(
                        "the kind, categories and fill of " + Text.quote(name) + " disagree");
            }
        }

        int width() {
            return numbered ? 1 : Math.max(1, categories.size());
        }

        /** Codes a value, or a category's index, into a row of zeros. NaN is missing, and −1 an unseen category. */
        void code(double value, Matrix coded, int row, int firstColumn) {
            if (Double.isNaN(value)) {
                for (int j = 0; j < fill.size(); j++) {
                    coded.set(row, firstColumn + j, fill.get(j));
                }
            } else if (kind != Kind.CATEGORY || numbered) {
                coded.set(row, firstColumn, value);
            } else if (value >= 0) {
                coded.set(row, firstColumn + (int) value, 1);
            }
        }
    }
}
