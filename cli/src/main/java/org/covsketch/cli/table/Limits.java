package org.covsketch.cli.table;

/** The most that a table may hold, well above real use. */
final class Limits {
    static final int COLUMNS = 100_000;
    static final int LINE_LENGTH = 4_000_000;
    static final int CATEGORIES = 1000;

    private Limits() {}
}
