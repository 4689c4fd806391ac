package org.covsketch.cli.table;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.covsketch.cli.table.Sample.Line;
import org.covsketch.cli.table.TableFormat.DateOrder;
import org.jspecify.annotations.Nullable;

/**
 * A first look at a table, to learn what each column holds and how it is spelled.
 *
 * <p>It ends after a few hundred rows unless something is still in doubt, and then reads on until a cell settles it.
 */
final class Survey {
    private static final int ROWS = 300;
    private static final int ENOUGH_CELLS = 1 << 16;

    private final Sheet sheet;
    private final List<Tally> tallies;

    /** Surveys the table until the wanted columns are settled. */
    Survey(Sheet sheet, int[] wanted) {
        this.sheet = sheet;
        tallies = sheet.names().stream().map(Tally::new).toList();
        int stretch = Math.clamp(ENOUGH_CELLS / tallies.size(), 10, ROWS);
        int[] open = IntStream.range(0, tallies.size()).toArray();
        try (Rows rows = sheet.open()) {
            for (long count = 1; open.length > 0; count++) {
                Row row = sheet.next(rows);
                if (row == null && count == 1) {
                    throw sheet.source().error("there are no rows of data below the header");
                } else if (row == null) {
                    break;
                }
                for (int column : open) {
                    String cell = row.text(column);
                    if (!sheet.missing().matches(cell)) {
                        tallies.get(column).add(cell, row.line());
                    }
                }
                if (count % stretch == 0) {
                    boolean markKnown =
                            sheet.delimiter() == ',' || sheet.format().decimal() != null || commonMark() != null;
                    open = Arrays.stream(wanted)
                            .filter(column -> !tallies.get(column)
                                    .isSettled(markKnown, sheet.format().dateOrder() != null))
                            .toArray();
                }
            }
        }
    }

    /** Returns what a column holds, or null if it has no values. A few words do not make numbers into categories. */
    Schema.@Nullable Kind kind(int column) {
        Schema.Kind guess = tallies.get(column).kind();
        return switch (sheet.type(column)) {
            case null -> guess;
            case NUMBER -> Schema.Kind.NUMBER;
            case DATE -> Schema.Kind.DATE;
            case TIME -> Schema.Kind.TIME;
            case TEXT -> guess == Schema.Kind.DATE || guess == Schema.Kind.TIME ? guess : Schema.Kind.CATEGORY;
            case LABEL -> Schema.Kind.CATEGORY;
        };
    }

    /** Returns what an input holds, and says so if digits are taken for dates. */
    Schema.Kind inputKind(int column) {
        Schema.Kind declared = sheet.type(column) == null ? null : kind(column),
                kind =
                        declared == null || declared == Schema.Kind.NUMBER
                                ? tallies.get(column).inputKind()
                                : declared;
        if (kind == Schema.Kind.DATE && kind(column) == Schema.Kind.NUMBER) {
            sheet.source()
                    .warn("column " + Text.quote(sheet.names().get(column))
                            + " is read as dates, year first, not as numbers");
        }
        return kind;
    }

    /** Returns a reader of a column's cells; a later table follows the dates of the training table's input. */
    CellReader reader(int column, Schema.Kind kind, Schema.@Nullable Input trained) {
        return new CellReader(
                sheet,
                column,
                kind,
                kind == Schema.Kind.NUMBER ? mark(column) : Numbers.POINT,
                kind == Schema.Kind.DATE ? order(column, trained == null ? null : trained.dateOrder()) : null,
                trained == null ? tallies.get(column).clock : trained.clock());
    }

    /** Returns a reader of a column of numbers, or null for the column −1. */
    @Nullable
    CellReader numbers(int column) {
        return column < 0 ? null : reader(column, Schema.Kind.NUMBER, null);
    }

    private Numbers mark(int column) {
        Character given = sheet.format().decimal();
        if (given != null) {
            return given == '.' ? Numbers.POINT : Numbers.COMMA;
        }
        ReadingVotes<Numbers> evidence = tallies.get(column).marks;
        Numbers mark = evidence.verdict() != null ? evidence.verdict() : commonMark();
        Line doubtful = evidence.doubtful();
        if (mark == null
                && doubtful != null
                && (sheet.delimiter() == ';' || doubtful.cell(0).contains(","))) {
            throw doubt(
                    column,
                    doubtful,
                    "may have a decimal mark or a thousands separator; pass --decimal point or --decimal comma");
        }
        return mark != null ? mark : Numbers.POINT;
    }

    /** Returns the decimal mark of the numeric columns that show one, if they agree. */
    private @Nullable Numbers commonMark() {
        Set<Numbers> marks = new HashSet<>();
        for (Tally tally : tallies) {
            Numbers mark = tally.marks.verdict();
            if (mark != null && tally.kind() == Schema.Kind.NUMBER) {
                marks.add(mark);
            }
        }
        return marks.size() == 1 ? marks.iterator().next() : null;
    }

    private @Nullable DateOrder order(int column, @Nullable DateOrder usualOrder) {
        ReadingVotes<DateOrder> evidence = tallies.get(column).orders;
        DateOrder order = sheet.format().dateOrder();
        if (order == null) {
            order = evidence.verdict() != null && usualOrder != DateOrder.YMD ? evidence.verdict() : usualOrder;
        }
        Line doubtful = evidence.doubtful();
        if (order == null && doubtful != null) {
            throw doubt(
                    column, doubtful, "may have the day or the month first; pass --date-order dmy or --date-order mdy");
        }
        return order;
    }

    private IllegalArgumentException doubt(int column, Line cell, String complaint) {
        return sheet.source().error(cell.number(), sheet.names().get(column), cell.cell(0), complaint);
    }
}
