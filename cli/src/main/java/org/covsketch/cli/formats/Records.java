package org.covsketch.cli.formats;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The one way into a table for every format but delimited text: its columns as it declares them, and its rows straight from the
 * file, as often as they are asked for.
 *
 * @param columns their names and types; none for a sheet, which types its cells but not its columns
 */
public record Records(List<Declared> columns, Opener<Cursor> rows) {
    /** Starts a reading from the top. */
    @FunctionalInterface
    public interface Opener<T extends Closeable> {
        T open() throws IOException;
    }

    /** One reading of the rows. */
    public interface Cursor extends Closeable {
        /** Returns the next row's cells, which are valid until the next call, or null at the end. */
        @Nullable
        List<String> next() throws IOException;

        /** Returns the line or row number that the file's own user knows the last row by. */
        long line();
    }
}
