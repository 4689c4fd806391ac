package org.covsketch.cli.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.function.LongPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.matrix.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * A table that is read against a schema a few thousand rows at a time, so that its length takes no memory.
 *
 * {@snippet :
 * try (Batches batches = reader.batches(path, schema);
 *         var writer = new PredictionWriter(output, batches.header())) {
 *     for (Batch batch = batches.next(); batch != null; batch = batches.next()) {
 *         writer.write(batch, mean, sd, latentSd);
 *     }
 *     writer.commit();
 * }
 * }
 */
public final class Batches implements AutoCloseable {
    private static final int MOST_ROWS = 8192;
    private static final int MOST_CELLS = 1 << 19;
    private static final int MOST_CHARACTERS = 1 << 23;

    private final Sheet sheet;
    private final Schema schema;
    private final int width;
    private final LongPredicate wantedLines;
    private final List<InputCoder> coders = new ArrayList<>();
    private final @Nullable CellReader target;
    private final @Nullable CellReader noise;
    private final Rows rows;
    private boolean ended;

    Batches(Sheet sheet, Schema schema, LongPredicate wantedLines) {
        this.sheet = sheet;
        this.schema = schema;
        this.wantedLines = wantedLines;
        width = schema.width();
        ToIntFunction<String> finder = sheet.hasHeader() ? sheet::find : namesByPlace(sheet, schema)::indexOf;
        int[] inputs = schema.inputs().stream()
                .map(Schema.Input::name)
                .mapToInt(name -> sheet.hasHeader() ? sheet.require(name, "the model") : finder.applyAsInt(name))
                .toArray();
        int targetColumn = schema.target() == null ? -1 : finder.applyAsInt(schema.target());
        int noiseColumn = schema.noise() == null ? -1 : finder.applyAsInt(schema.noise());
        var survey = new Survey(
                sheet,
                IntStream.concat(Arrays.stream(inputs), IntStream.of(targetColumn, noiseColumn))
                        .filter(column -> column >= 0)
                        .toArray());
        for (int k = 0; k < inputs.length; k++) {
            Schema.Input input = schema.inputs().get(k);
            coders.add(new InputCoder(input, survey.reader(inputs[k], input.kind(), input.dateOrder())));
        }
        target = targetColumn < 0 ? null : survey.reader(targetColumn, Schema.Kind.NUMBER, null);
        noise = noiseColumn < 0 ? null : survey.reader(noiseColumn, Schema.Kind.NUMBER, null);
        rows = sheet.open();
    }

    /** Returns the schema that the rows are coded by. */
    public Schema schema() {
        return schema;
    }

    /** Returns the table's column names as written. */
    public List<String> header() {
        return sheet.writtenNames();
    }

    /** Whether the table has the target column. */
    public boolean hasTarget() {
        return target != null;
    }

    /** Returns the next rows, or null after the last. Warnings about the whole table come with the last. */
    public @Nullable Batch next() {
        int capacity = Math.clamp(MOST_CELLS / (width + header().size()), 1, MOST_ROWS);
        Matrix inputs = Matrix.zeros(capacity, width);
        double[] targets = new double[capacity];
        double[] variances = new double[capacity];
        List<List<String>> cells = new ArrayList<>();
        for (int characters = 0; !ended && cells.size() < capacity && characters < MOST_CHARACTERS; ) {
            Row row = sheet.next(rows);
            if (row == null) {
                ended = true;
                coders.forEach(InputCoder::warn);
            } else if (wantedLines.test(row.line())) {
                int i = cells.size();
                code(row, inputs, i);
                targets[i] = target == null ? Double.NaN : target.value(row);
                variances[i] = variance(row);
                cells.add(row.texts(header().size()));
                characters += row.length();
            }
        }
        int count = cells.size();
        return count == 0
                ? null
                : new Batch(
                        cells,
                        inputs.rowRange(0, count).copy(),
                        Arrays.copyOf(targets, count),
                        Arrays.copyOf(variances, count));
    }

    @Override
    public void close() {
        rows.close();
    }

    private void code(Row row, Matrix inputs, int i) {
        int first = 0;
        for (InputCoder coder : coders) {
            coder.input.code(coder.read(row), inputs, i, first);
            first += coder.input.width();
        }
    }

    private double variance(Row row) {
        double variance = noise == null ? Double.NaN : noise.value(row);
        if (noise != null && variance < 0) {
            throw noise.error(row, "is negative, so is no noise variance");
        }
        return variance;
    }

    /** With no header, a table has the training table's columns, or those without the target, or just the inputs. */
    private static List<String> namesByPlace(Sheet sheet, Schema schema) {
        List<String> inputs = schema.inputs().stream().map(Schema.Input::name).toList();
        List<String> untargeted = schema.columns().stream()
                .filter(name -> !name.equals(schema.target()))
                .toList();
        return Stream.of(schema.columns(), untargeted, inputs)
                .filter(names -> names.size() == sheet.names().size() && new HashSet<>(names).containsAll(inputs))
                .findFirst()
                .orElseThrow(() -> sheet.source()
                        .error("there are " + Text.count(sheet.names().size(), "column")
                                + " and no header, but the model needs " + Text.list(inputs) + "; add a header"));
    }

    /** Reads one input, and counts its missing values and unseen categories. */
    private static final class InputCoder {
        final Schema.Input input;
        private final CellReader reader;
        private final Map<String, Integer> exact = new HashMap<>();
        private final Map<String, Integer> folded = new HashMap<>();
        private long missing;
        private long unseen;
        private String firstUnseen = "";

        InputCoder(Schema.Input input, CellReader reader) {
            this.input = input;
            this.reader = reader;
            for (int index = 0; index < input.categories().size(); index++) {
                exact.put(input.categories().get(index), index);
                folded.merge(Text.fold(input.categories().get(index)), index, (_, _) -> -1);
            }
        }

        double read(Row row) {
            double value = input.kind() == Schema.Kind.CATEGORY ? categoryIndex(row) : reader.value(row);
            if (Double.isNaN(value) && input.fill().isEmpty()) {
                throw reader.error(row, "is missing, and the model has no value to fill in");
            }
            missing += Double.isNaN(value) ? 1 : 0;
            return value;
        }

        void warn() {
            Source source = reader.sheet().source();
            TableBuilder.warnOfFilling(source, input, missing);
            if (unseen > 0) {
                source.warn("column %s has an unseen category in %s, first %s; it counts as none of the known ones"
                        .formatted(Text.quote(reader.name()), Text.count(unseen, "row"), firstUnseen));
            }
        }

        private double categoryIndex(Row row) {
            String label = reader.label(row);
            if (label == null) {
                return Double.NaN;
            }
            Integer known = exact.get(label);
            int index = known != null ? known : folded.getOrDefault(Text.fold(label), -1);
            if (index < 0 && unseen++ == 0) {
                firstUnseen = Text.quote(label) + " on line " + row.line();
            }
            return index;
        }
    }
}
