package org.covsketch.gp.file;

import java.lang.foreign.MemorySegment;
import java.util.Objects;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.BigMatrix;

/** A lower triangle in mapped memory, each column from the diagonal down. */
record PackedTriangle(MemorySegment entries, int rows) implements BigMatrix {
    @Override
    public int columns() {
        return rows;
    }

    @Override
    public Matrix read(int firstRow, int firstColumn, int height, int width) {
        Objects.checkFromIndexSize(firstRow, height, rows);
        Matrix block = Matrix.zeros(height, width);
        int end = firstRow + height;
        for (int column = firstColumn; column < Math.min(firstColumn + width, end); column++) {
            int row = Math.max(firstRow, column), at = block.index(row - firstRow, column - firstColumn);
            long entry = (long) column * rows - column * (column + 1L) / 2 + row;
            MemorySegment.copy(entries, Format.DOUBLE, entry * Double.BYTES, block.data(), at, end - row);
        }
        return block;
    }
}
