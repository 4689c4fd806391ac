package org.covsketch.matrix.internal;

import org.covsketch.matrix.Matrix;

/** A big matrix, which is shared and not copied, with some further columns on the heap. */
public record AppendedColumns(BigMatrix head, Matrix tail) implements BigMatrix {
    /** Appends columns. However often that is done, a read passes through one level. */
    public static BigMatrix of(BigMatrix matrix, Matrix more) {
        return matrix instanceof AppendedColumns(BigMatrix head, Matrix tail)
                ? new AppendedColumns(head, Dense.beside(tail, more))
                : new AppendedColumns(matrix, more);
    }

    @Override
    public int rows() {
        return tail.rows();
    }

    @Override
    public int columns() {
        return head.columns() + tail.columns();
    }

    @Override
    public Matrix read(int firstRow, int firstColumn, int height, int width) {
        int inHead = Math.clamp(head.columns() - firstColumn, 0, width);
        if (inHead == width) {
            return head.read(firstRow, firstColumn, height, width);
        }
        Matrix rest = tail.block(firstRow, firstColumn + inHead - head.columns(), height, width - inHead);
        return inHead == 0 ? rest : Dense.beside(head.read(firstRow, firstColumn, height, inHead), rest);
    }
}
