package org.covsketch.cli.table;

import java.util.List;
import org.covsketch.cli.table.Sample.Line;
import org.jspecify.annotations.Nullable;

/**
 * What a column's cells say about two ways to read them: point or comma, day first or month first.
 *
 * @param <T> a way to read a cell
 */
final class ReadingVotes<T> {
    private final T first;
    private final T second;
    private int lead;
    private @Nullable Line doubtful;

    ReadingVotes(T first, T second) {
        this.first = first;
        this.second = second;
    }

    /** Weighs a cell's two readings, each NaN if impossible, and returns whether either is possible. */
    boolean weigh(double asFirst, double asSecond, long line, String cell) {
        if (Double.isNaN(asFirst) != Double.isNaN(asSecond)) {
            lead += Double.isNaN(asSecond) ? 1 : -1;
        } else if (doubtful == null && Double.compare(asFirst, asSecond) != 0) {
            doubtful = new Line(line, List.of(cell));
        }
        return !Double.isNaN(asFirst) || !Double.isNaN(asSecond);
    }

    /** Returns the way that more cells require, or null. */
    @Nullable
    T verdict() {
        if (lead == 0) {
            return null;
        }
        return lead > 0 ? first : second;
    }

    /** Returns the first cell that has two different readings, or null. */
    @Nullable
    Line doubtful() {
        return doubtful;
    }
}
