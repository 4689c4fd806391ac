package org.covsketch.cli.table;

import java.util.List;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.covsketch.cli.table.Schema.Kind;

/** The columns behind a schema's coded inputs, which are counted from 0. */
public record InputColumns(Schema schema) {
    /** Returns the column that a coded input comes from. */
    public Schema.Input column(int input) {
        int next = 0;
        for (Schema.Input column : schema.inputs()) {
            next += column.width();
            if (input < next) {
                return column;
            }
        }
        throw new IndexOutOfBoundsException(input);
    }

    public Kind kind(int input) {
        return column(input).kind();
    }

    /** Returns the first coded input of each column. */
    public int[] firstInputs() {
        int[] first = new int[schema.inputs().size()];
        for (int k = 1; k < first.length; k++) {
            first[k] = first[k - 1] + schema.inputs().get(k - 1).width();
        }
        return first;
    }

    /** Returns the inputs that are no categories. */
    public int[] quantities() {
        return withKind(kind -> kind != Kind.CATEGORY).toArray();
    }

    public OptionalInt firstDate() {
        return withKind(Kind.DATE::equals).findFirst();
    }

    /** Returns the input that is time: the first dates, or else the only input that is no category. */
    public OptionalInt time() {
        int[] quantities = quantities();
        return firstDate().isEmpty() && quantities.length == 1 ? OptionalInt.of(quantities[0]) : firstDate();
    }

    /** Returns the first input of the column that a flag gives by its name, or by its number in the table. */
    public int find(String column, String flag) {
        List<String> names = schema.inputs().stream().map(Schema.Input::name).toList();
        String given = column.strip();
        int number = given.matches("\\d{1,9}") && !names.contains(given) ? Integer.parseInt(given) : 0;
        String name = number >= 1 && number <= schema.columns().size()
                ? schema.columns().get(number - 1)
                : given;
        int place = names.contains(name)
                ? names.indexOf(name)
                : names.stream().map(Text::fold).toList().indexOf(Text.fold(name));
        if (place < 0) {
            throw new IllegalArgumentException(
                    flag + " names " + Text.quote(name) + ", which is no input; the inputs are " + Text.list(names));
        }
        return firstInputs()[place];
    }

    private IntStream withKind(Predicate<Kind> wanted) {
        int[] first = firstInputs();
        return IntStream.range(0, first.length)
                .filter(k -> wanted.test(schema.inputs().get(k).kind()))
                .map(k -> first[k]);
    }
}
