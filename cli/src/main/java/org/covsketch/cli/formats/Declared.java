package org.covsketch.cli.formats;

import java.time.LocalDateTime;
import java.time.LocalTime;

/** What a file says that a column holds. Its cells are then spelled in one way, and an empty one is missing. */
public record Declared(String name, Type type) {
    public enum Type {
        NUMBER,
        /** As ISO 8601 spells it. */
        DATE,
        TIME,
        /** Strings, which are labels unless they spell dates or times. */
        TEXT,
        /** One of a set of labels, however few rows have each. */
        LABEL
    }

    /** Spells a date, with its time unless that is midnight. */
    static String spelled(LocalDateTime date) {
        return date.toLocalTime().equals(LocalTime.MIDNIGHT)
                ? date.toLocalDate().toString()
                : date.toString();
    }
}
