package org.covsketch.operator;

import org.covsketch.kernel.Covariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.simd.ArrayLoops;
import org.covsketch.support.Workers;

/** Multiplies by K in double precision, computing every tile again for each product. */
public record TiledOperator(Covariance k, Workers workers) implements KernelOperator {
    /** Up to this many columns, using a tile straight from the cache beats packing it for the blocked product. */
    private static final int FEW_COLUMNS = 4;

    private static final int STRIP_ROWS = 128;
    private static final int STRIP_COLUMNS = 128;

    @Override
    public Matrix times(Matrix x) {
        Matrix y = Matrix.zeros(k.size(), x.columns());
        if (x.columns() <= FEW_COLUMNS) {
            Passes.forTiles(
                    k,
                    STRIP_ROWS,
                    STRIP_COLUMNS,
                    workers,
                    (row, column, tile, mirrored) -> addStrip(row, column, tile, mirrored, x, y));
        } else {
            Passes.forTiles(k, workers, (row, column, tile, mirrored) -> {
                Matrix xRows = x.rowRange(row, tile.rows()), xColumns = x.rowRange(column, tile.columns());
                Gemm.multiply(Form.NN, 1, tile, xColumns, 1, y.rowRange(row, tile.rows()), Workers.SERIAL);
                if (mirrored) {
                    Gemm.multiply(Form.TN, 1, tile, xRows, 1, y.rowRange(column, tile.columns()), Workers.SERIAL);
                }
            });
        }
        return y;
    }

    private static void addStrip(int row, int column, Matrix tile, boolean mirrored, Matrix x, Matrix y) {
        double[] in = x.data(), out = y.data();
        for (int c = 0; c < x.columns(); c++) {
            for (int j = 0; j < tile.columns(); j++) {
                double dot = ArrayLoops.INSTANCE.axpyDot(
                        in[x.index(column + j, c)],
                        tile.data(),
                        tile.index(0, j),
                        out,
                        y.index(row, c),
                        in,
                        x.index(row, c),
                        tile.rows());
                if (mirrored) {
                    out[y.index(column + j, c)] += dot;
                }
            }
        }
    }
}
