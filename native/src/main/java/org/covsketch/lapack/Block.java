package org.covsketch.lapack;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;

/** A column-major block that is known to lie inside its memory, because native code checks nothing. */
public final class Block {
    /** Starts at the block's first entry. */
    final MemorySegment entries;

    final int rows;
    final int columns;
    final int stride;

    /** Whether a routine only reads the block, which other threads may then be using. */
    final boolean isInput;

    public Block(double[] data, int offset, int rows, int columns, int stride) {
        this(within(data, offset, rows, columns, stride), rows, columns, stride, false);
    }

    private Block(MemorySegment entries, int rows, int columns, int stride, boolean isInput) {
        this.entries = entries;
        this.rows = rows;
        this.columns = columns;
        this.stride = stride;
        this.isInput = isInput;
    }

    static Block zeros(int rows, int columns) {
        return new Block(new double[Math.multiplyExact(rows, columns)], 0, rows, columns, Math.max(1, rows));
    }

    static Block offHeap(int rows, int columns, Arena arena) {
        MemorySegment entries = arena.allocate((long) rows * columns * Double.BYTES, 64);
        return new Block(entries, rows, columns, Math.max(1, rows), false);
    }

    boolean isEmpty() {
        return rows == 0 || columns == 0;
    }

    Block asInput() {
        return new Block(entries, rows, columns, stride, true);
    }

    Block part(int firstRow, int firstColumn, int height, int width) {
        return new Block(entries.asSlice(position(firstRow, firstColumn)), height, width, stride, isInput);
    }

    Block rowRange(int first, int count) {
        return part(first, 0, count, columns);
    }

    Block assign(Block source) {
        source.requireShape("source", rows, columns);
        for (int j = 0; j < columns; j++) {
            copyColumn(source, j, rows);
        }
        return this;
    }

    /** Fills a block that a routine gets in place of this one, and lists the step that brings its result back. */
    Block copiedTo(Block copy, List<Runnable> copiesBack) {
        if (!isInput) {
            copiesBack.add(() -> assign(copy));
        }
        return copy.assign(this);
    }

    /** Copies the upper triangle alone. */
    void assignUpper(Block source) {
        source.requireShape("source", rows, columns);
        for (int j = 0; j < columns; j++) {
            copyColumn(source, j, Math.min(rows, j + 1));
        }
    }

    /** Returns where an entry lies in {@link #entries}, in bytes. */
    long position(int row, int column) {
        return (row + (long) column * stride) * Double.BYTES;
    }

    void requireShape(String name, int rows, int columns) {
        if (rows != this.rows || columns != this.columns) {
            throw new IllegalArgumentException(
                    "%s must be %s × %s, but is %s × %s".formatted(name, rows, columns, this.rows, this.columns));
        }
    }

    private void copyColumn(Block source, int column, long count) {
        MemorySegment.copy(
                source.entries, source.position(0, column), entries, position(0, column), count * Double.BYTES);
    }

    private static MemorySegment within(double[] data, int offset, int rows, int columns, int stride) {
        boolean wellFormed = offset >= 0 && rows >= 0 && columns >= 0 && stride >= Math.max(1, rows);
        if (!wellFormed || (rows > 0 && columns > 0 && offset + (columns - 1L) * stride + rows > data.length)) {
            throw new IllegalArgumentException("a %s × %s block at offset %s with stride %s is not within %s entries"
                    .formatted(rows, columns, offset, stride, data.length));
        }
        return MemorySegment.ofArray(data).asSlice((long) Math.min(offset, data.length) * Double.BYTES);
    }
}
