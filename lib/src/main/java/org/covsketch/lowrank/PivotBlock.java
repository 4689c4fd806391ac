package org.covsketch.lowrank;

import java.util.Arrays;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Workers;

/** The Cholesky factorisation of a small symmetric matrix, one chosen pivot at a time. */
public final class PivotBlock {
    private final Matrix block;
    private final double shift;
    private final double floor;
    private final double[] unexplained;
    private final Matrix columns;
    private final int[] pivots;
    private int count;

    /** Takes at most {@code most} pivots. Each must exceed the floor, and has the shift added to it. */
    public PivotBlock(Matrix block, int most, double shift, double floor) {
        this.block = block;
        this.shift = shift;
        this.floor = floor;
        unexplained = Dense.diagonal(block);
        pivots = new int[Math.min(most, block.rows())];
        columns = Matrix.zeros(block.rows(), pivots.length);
    }

    /** Returns a diagonal entry of the Schur complement. */
    public double unexplained(int i) {
        return unexplained[i];
    }

    /** Takes a pivot if there is room and it is above the floor, and says whether it did. */
    public boolean offer(int i) {
        if (isFull() || !(unexplained[i] > floor)) {
            return false;
        }
        Matrix column = columns.columnRange(count, 1).assign(block.columnRange(i, 1));
        Matrix earlier = columns.columnRange(0, count);
        Gemm.multiply(Form.NN, -1, earlier, Matrix.wrap(earlier.row(i)), 1, column, Workers.SERIAL);
        double pivot = Math.sqrt(unexplained[i] + shift);
        Dense.scale(1 / pivot, column);
        Arrays.setAll(unexplained, row -> unexplained[row] - column.get(row, 0) * column.get(row, 0));
        column.set(i, 0, pivot);
        pivots[count++] = i;
        return true;
    }

    /** Takes the largest pivot for as long as it is at least the given value. Of equals it takes the first. */
    void takeLargest(double least) {
        int best;
        do {
            best = 0;
            for (int i = 1; i < unexplained.length; i++) {
                best = unexplained[i] > unexplained[best] ? i : best;
            }
        } while ((count == 0 || unexplained[best] >= least) && offer(best));
    }

    /** Returns the factor's column for the latest pivot, not a copy. */
    public Matrix lastColumn() {
        return columns.columnRange(count - 1, 1);
    }

    boolean isFull() {
        return count == pivots.length;
    }

    int[] pivots() {
        return Arrays.copyOf(pivots, count);
    }

    /** Returns the Cholesky factor of the pivots' rows and columns. */
    Matrix lower() {
        return Dense.clearUpper(columns.columnRange(0, count).selectRows(pivots()));
    }
}
