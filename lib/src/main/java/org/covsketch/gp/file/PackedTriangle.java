package org.covsketch.gp.file;

import java.lang.foreign.MemorySegment;
import java.util.Objects;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.BigMatrix;
import org.covsketch.support.WorkArray;

/** A lower triangle in mapped memory, each column from the diagonal down. */
record PackedTriangle(MemorySegment entries, int rows) implements BigMatrix {
    @Override
    public int columns() {
        return rows;
    }

    @Override
    public Matrix read(int firstRow, int firstColumn, int height, int width) {
        return copy(firstRow, firstColumn, Matrix.zeros(height, width));
    }

    /** Above the diagonal the block holds what the space did. */
    @Override
    public Matrix read(int firstRow, int firstColumn, int height, int width, WorkArray space) {
        return copy(firstRow, firstColumn, Matrix.wrap(space.atLeast(height * width), height, width));
    }

    private Matrix copy(int firstRow, int firstColumn, Matrix block) {
        int height = block.rows(), width = block.columns();
        Objects.checkFromIndexSize(firstRow, height, rows);
        int end = firstRow + height;
        for (int column = firstColumn; column < Math.min(firstColumn + width, end); column++) {
            int row = Math.max(firstRow, column), at = block.index(row - firstRow, column - firstColumn);
            long entry = (long) column * rows - column * (column + 1L) / 2 + row;
            MemorySegment.copy(entries, Format.DOUBLE, entry * Double.BYTES, block.data(), at, end - row);
        }
        return block;
    }
}
