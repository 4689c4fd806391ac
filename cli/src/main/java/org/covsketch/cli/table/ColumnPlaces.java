package org.covsketch.cli.table;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The places of the columns that have a role in one table.
 *
 * @param noise −1 if there is none, as for the exposure
 */
record ColumnPlaces(List<Integer> inputs, List<Integer> targets, int noise, int exposure) {
    static ColumnPlaces of(Sheet sheet, Roles roles) {
        int noise = optional(sheet, roles.noise(), "the noise");
        int exposure = optional(sheet, roles.exposure(), "the exposure");
        List<Integer> excluded = sheet.choose(roles.excluded(), "--exclude");
        List<Integer> free = Arrays.stream(sheet.dataColumns())
                .filter(column -> column != noise && column != exposure && !excluded.contains(column))
                .boxed()
                .toList();
        List<Integer> targets = targets(sheet, roles, free);
        List<Integer> inputs = roles.inputs().isEmpty()
                ? without(free, targets)
                : without(sheet.choose(roles.inputs(), "--inputs"), excluded);
        var places = new ColumnPlaces(inputs, targets, noise, exposure);
        places.requireDistinct(sheet);
        return places;
    }

    /** Finds a schema's columns in a later table, which must have the inputs. Any other that it lacks is −1. */
    static ColumnPlaces of(Sheet sheet, Schema schema) {
        ToIntFunction<String> finder = sheet.hasHeader() ? sheet::find : namesByPlace(sheet, schema)::indexOf;
        return new ColumnPlaces(
                schema.inputs().stream()
                        .map(Schema.Input::name)
                        .map(name -> sheet.hasHeader() ? sheet.require(name, "the model") : finder.applyAsInt(name))
                        .toList(),
                schema.targets().stream().map(finder::applyAsInt).toList(),
                schema.noise() == null ? -1 : finder.applyAsInt(schema.noise()),
                schema.exposure() == null ? -1 : finder.applyAsInt(schema.exposure()));
    }

    /** Returns every column that has a role. */
    int[] columns() {
        return Stream.of(inputs, targets, List.of(noise, exposure))
                .flatMap(List::stream)
                .mapToInt(Integer::intValue)
                .filter(column -> column >= 0)
                .toArray();
    }

    private static List<Integer> targets(Sheet sheet, Roles roles, List<Integer> free) {
        if (roles.targetKind() == Roles.TargetKind.NONE) {
            return List.of();
        }
        if (!roles.targets().isEmpty()) {
            return sheet.choose(roles.targets(), "--target");
        }
        if (free.isEmpty()) {
            throw sheet.source().error("no column is left to be the target, of " + Text.list(sheet.names()));
        }
        return List.of(free.getLast());
    }

    /** With no header, a table has the training table's columns, or those without the targets, or just the inputs. */
    private static List<String> namesByPlace(Sheet sheet, Schema schema) {
        List<String> inputs = schema.inputs().stream().map(Schema.Input::name).toList();
        List<String> untargeted = schema.columns().stream()
                .filter(name -> !schema.targets().contains(name))
                .toList();
        return Stream.of(schema.columns(), untargeted, inputs)
                .filter(names -> names.size() == sheet.names().size() && new HashSet<>(names).containsAll(inputs))
                .findFirst()
                .orElseThrow(() -> sheet.source()
                        .error("there are " + Text.count(sheet.names().size(), "column")
                                + " and no header, but the model needs " + Text.list(inputs) + "; add a header"));
    }

    private static int optional(Sheet sheet, @Nullable String name, String asker) {
        if (name == null) {
            return -1;
        }
        List<Integer> columns = sheet.choose(List.of(name), asker);
        if (columns.size() > 1) {
            throw sheet.source().error(asker + " takes one column, not " + Text.quote(name));
        }
        return columns.getFirst();
    }

    private static List<Integer> without(List<Integer> columns, List<Integer> unwanted) {
        Set<Integer> left = Set.copyOf(unwanted);
        return columns.stream().filter(column -> !left.contains(column)).toList();
    }

    private void requireDistinct(Sheet sheet) {
        Set<Integer> seen = new HashSet<>();
        IntStream.of(columns()).mapToObj(sheet.names()::get).forEach(name -> {
            if (!seen.add(sheet.find(name))) {
                throw sheet.source()
                        .error("column " + Text.quote(name) + " is chosen twice, as input, target, noise or exposure;"
                                + " check --inputs, and --target, which is the last column unless named");
            }
        });
    }
}
