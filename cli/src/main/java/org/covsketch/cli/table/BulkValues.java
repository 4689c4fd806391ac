package org.covsketch.cli.table;

import java.util.List;

/** What {@link BulkReader} fills: a place for each line from the first of the data on. */
final class BulkValues {
    /** The values of each column, with NaN where one is missing. */
    final List<double[]> columns;

    /** The line of the row at each place, or 0 where no row starts. */
    final long[] lines;

    /** The number of places in use. */
    int rows;

    BulkValues(List<double[]> columns, long[] lines) {
        this.columns = columns;
        this.lines = lines;
        rows = lines.length;
    }

    /** Closes up the places that have no row, and the rows that lack all of the first columns, which it counts. */
    int dropIncomplete(int required) {
        int dropped = 0;
        for (int i = 0; required > 0 && i < rows; i++) {
            int lacking = 0;
            while (lacking < required && Double.isNaN(columns.get(lacking)[i])) {
                lacking++;
            }
            if (lacking == required && lines[i] != 0) {
                lines[i] = 0;
                dropped++;
            }
        }
        int firstGap = 0;
        while (firstGap < rows && lines[firstGap] != 0) {
            firstGap++;
        }
        for (double[] column : columns) {
            for (int i = firstGap, kept = firstGap; i < rows; i++) {
                column[kept] = column[i];
                kept += lines[i] != 0 ? 1 : 0;
            }
        }
        int kept = firstGap;
        for (int i = firstGap; i < rows; i++) {
            if (lines[i] != 0) {
                lines[kept++] = lines[i];
            }
        }
        rows = kept;
        return dropped;
    }
}
