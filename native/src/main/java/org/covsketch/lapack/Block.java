package org.covsketch.lapack;

import java.lang.foreign.MemorySegment;

/** A column-major block that is known to lie inside its array, because native code checks nothing. */
public final class Block {
    final double[] data;
    final int offset;
    final int rows;
    final int columns;
    final int stride;

    public Block(double[] data, int offset, int rows, int columns, int stride) {
        boolean wellFormed = offset >= 0 && rows >= 0 && columns >= 0 && stride >= Math.max(1, rows);
        if (!wellFormed || (rows > 0 && columns > 0 && offset + (columns - 1L) * stride + rows > data.length)) {
            throw new IllegalArgumentException("a %s × %s block at offset %s with stride %s is not within %s entries"
                    .formatted(rows, columns, offset, stride, data.length));
        }
        this.data = data;
        this.offset = offset;
        this.rows = rows;
        this.columns = columns;
        this.stride = stride;
    }

    static Block zeros(int rows, int columns) {
        return new Block(new double[Math.multiplyExact(rows, columns)], 0, rows, columns, Math.max(1, rows));
    }

    boolean isEmpty() {
        return rows == 0 || columns == 0;
    }

    Block rowRange(int first, int count) {
        return new Block(data, offset + first, count, columns, stride);
    }

    /** Returns this block, or a copy where netlib, which wants a whole stride after the last column, would refuse it. */
    Block acceptable() {
        return offset + (long) columns * stride <= data.length
                ? this
                : zeros(rows, columns).assign(this);
    }

    Block assign(Block source) {
        source.requireShape("source", rows, columns);
        for (int j = 0; j < columns && source != this; j++) {
            System.arraycopy(source.data, source.offset + j * source.stride, data, offset + j * stride, rows);
        }
        return this;
    }

    /** Copies the upper triangle alone. */
    void assignUpper(Block source) {
        source.requireShape("source", rows, columns);
        for (int j = 0; j < columns; j++) {
            System.arraycopy(
                    source.data, source.offset + j * source.stride, data, offset + j * stride, Math.min(rows, j + 1));
        }
    }

    MemorySegment segment() {
        return MemorySegment.ofArray(data).asSlice((long) offset * Double.BYTES);
    }

    void requireShape(String name, int rows, int columns) {
        if (rows != this.rows || columns != this.columns) {
            throw new IllegalArgumentException(
                    "%s must be %s × %s, but is %s × %s".formatted(name, rows, columns, this.rows, this.columns));
        }
    }
}
