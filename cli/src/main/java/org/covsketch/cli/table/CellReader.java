package org.covsketch.cli.table;

import java.util.Objects;
import org.covsketch.cli.table.TableFormat.DateOrder;
import org.jspecify.annotations.Nullable;

/**
 * Reads the cells of one column.
 *
 * @param sheet the table
 * @param column the column's place in it
 * @param kind what the column holds
 * @param numbers how its numbers are spelled
 * @param order how its dates are spelled, or null if nothing depended on that
 * @param clock the usual offset of its dates in seconds, or null if the training table had none
 */
record CellReader(
        Sheet sheet,
        int column,
        Schema.Kind kind,
        Numbers numbers,
        @Nullable DateOrder order,
        @Nullable Integer clock) {
    static final String ADVICE = "; correct it, or pass --missing if it marks a missing value";

    String name() {
        return sheet.names().get(column);
    }

    /** Returns the finite value of a number, date or time, or NaN if it is missing. */
    double value(Row row) {
        double value = ordinaryValue(row);
        if (!Double.isInfinite(value)) {
            return value;
        }
        double abbreviated = kind == Schema.Kind.NUMBER ? Magnitudes.parse(row.text(column), numbers) : Double.NaN;
        if (!Double.isFinite(abbreviated)) {
            throw error(row, complaint(row.text(column)));
        }
        sheet.source()
                .warn("in column " + Text.quote(name())
                        + ", K, M, B and T after a number are read as thousands, millions, billions and trillions");
        return abbreviated;
    }

    /** Returns the same as {@link #value}, or infinity for a cell that calls for a warning or an error. */
    double ordinaryValue(Row row) {
        double value = switch (kind) {
            case NUMBER -> numbers.parse(row.chars(), row.start(column), row.end(column));
            case DATE -> years(row);
            case TIME -> Dates.hours(row.text(column));
            case CATEGORY -> throw new IllegalStateException("a category has a label, not a value");
        };
        if (Double.isFinite(value)) {
            boolean missing = kind == Schema.Kind.NUMBER
                    ? sheet.missing().matches(value)
                    : sheet.missing().matches(row.text(column));
            return missing ? Double.NaN : value;
        }
        return row.isEmpty(column) || sheet.missing().matches(row.text(column)) ? Double.NaN : Double.POSITIVE_INFINITY;
    }

    /** Returns the label of a category, or null if it is missing. */
    @Nullable
    String label(Row row) {
        String cell = row.text(column);
        if (sheet.lacksLabel(column, cell)) {
            return null;
        }
        // Pandas writes integer codes as 1.0, 2.0 and so on if the column has a missing value.
        return cell.endsWith(".0") && cell.matches("-?\\d+\\.0")
                ? cell.substring(0, cell.length() - 2)
                : Text.normalize(cell);
    }

    IllegalArgumentException error(Row row, String complaint) {
        return sheet.source().error(row.line(), name(), row.text(column), complaint);
    }

    private double years(Row row) {
        String cell = Objects.requireNonNullElse(CompactDates.expand(row.text(column)), row.text(column));
        double years = Dates.years(cell, order != null ? order : DateOrder.DMY, clock);
        if (order == null
                && cell.indexOf('-') != 4
                && Double.compare(years, Dates.years(cell, DateOrder.MDY, clock)) != 0) {
            throw error(row, "is spelled unlike the dates above it; pass --date-order dmy or --date-order mdy");
        }
        return years;
    }

    private String complaint(String cell) {
        return switch (kind) {
            case DATE ->
                Dates.isDate(cell)
                        ? "has day and month the other way round; correct it, or pass --date-order"
                        : "is not a date" + ADVICE;
            case TIME -> "is not a time of day" + ADVICE;
            default -> {
                if (Double.isInfinite(Numbers.parseEither(cell)) || cell.matches("(?i)[-+]?(inf|infinity|∞)")) {
                    yield "is not finite" + ADVICE;
                }
                yield Numbers.isNumber(cell)
                        ? "has another decimal mark than expected; correct it, or pass --decimal"
                        : "is not a number" + ADVICE
                                + "; for an input, --categorical reads it as labels and --exclude leaves it out";
            }
        };
    }
}
