package org.covsketch.kernel.internal;

import java.util.Objects;
import org.covsketch.kernel.Covariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;

/** A matrix whose entries come one at a time from the caller's function. */
public record EntryCovariance(int size, Covariance.Entries entries) implements Covariance {
    @Override
    public void fill(int firstRow, int firstColumn, Matrix tile) {
        Objects.checkFromIndexSize(firstRow, tile.rows(), size);
        Objects.checkFromIndexSize(firstColumn, tile.columns(), size);
        for (int j = 0; j < tile.columns(); j++) {
            for (int i = 0; i < tile.rows(); i++) {
                double entry = entries.get(firstRow + i, firstColumn + j);
                tile.set(i, j, Dense.requireFinite("entries", firstRow + i, firstColumn + j, entry));
            }
        }
    }

    @Override
    public void fill(int[] rows, int[] columns, Matrix tile) {
        for (int j = 0; j < columns.length; j++) {
            for (int i = 0; i < rows.length; i++) {
                int row = Objects.checkIndex(rows[i], size), column = Objects.checkIndex(columns[j], size);
                tile.set(i, j, Dense.requireFinite("entries", row, column, entries.get(row, column)));
            }
        }
    }
}
