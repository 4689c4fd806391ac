package org.covsketch.cli.table;

import org.jspecify.annotations.Nullable;

/** One reading of the records of a table that are not blank. */
interface Rows extends AutoCloseable {
    /** Returns the next row, which is valid until the next call, or null at the end. */
    @Nullable
    Row next();

    @Override
    void close();

    /** Where rows come from. */
    interface Origin {
        /** Opens them at the given line. */
        Rows open(long firstLine);

        /** Returns the character between cells. A space stands for any run of spaces and tabs. */
        char delimiter();
    }
}
