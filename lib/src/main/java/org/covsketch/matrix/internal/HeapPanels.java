package org.covsketch.matrix.internal;

import java.util.Arrays;
import org.covsketch.matrix.Matrix;

/** A big matrix on the heap, one array a panel. */
final class HeapPanels implements BigMatrix.Writable {
    private final int rows;
    private final int columns;
    private final Matrix[] panels;

    HeapPanels(int rows, int columns) {
        this.rows = rows;
        this.columns = columns;
        panels = new Matrix[Math.ceilDiv(columns, PANEL)];
        Arrays.setAll(panels, p -> Matrix.zeros(rows, Math.min(PANEL, columns - p * PANEL)));
    }

    @Override
    public int rows() {
        return rows;
    }

    @Override
    public int columns() {
        return columns;
    }

    @Override
    public Matrix read(int firstRow, int firstColumn, int height, int width) {
        return panels[firstColumn / PANEL].block(firstRow, firstColumn % PANEL, height, width);
    }

    @Override
    public void write(int firstRow, int firstColumn, Matrix block) {
        read(firstRow, firstColumn, block.rows(), block.columns()).assign(block);
    }
}
