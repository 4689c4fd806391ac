package org.covsketch.residual.sdd;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.covsketch.matrix.Matrix;
import org.covsketch.simd.SparseLoops;
import org.covsketch.support.Workers;

/**
 * A square matrix E as compressed rows: most often the entries of another that lie off its diagonal.
 *
 * <p>Products take their vectors <em>interleaved</em>: as the rows of a whole matrix, not a view. The entries that one
 * entry of E multiplies then lie side by side, one in each lane.
 *
 * @param starts where each row begins in the columns and the values, and at last where they end
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record SparseRows(int[] starts, int[] columns, double[] values) {
    /** The vectors to interleave at once: enough to fill the registers, and few enough to stay in the cache. */
    static final int SLAB = 32;

    private static final int PRODUCTS_A_TASK = 1 << 17;

    public int size() {
        return starts.length - 1;
    }

    public int nonZeros() {
        return starts[size()];
    }

    /** Returns the most entries in one row. */
    public int longestRow() {
        return IntStream.range(0, size()).map(this::length).max().orElse(0);
    }

    int length(int row) {
        return starts[row + 1] - starts[row];
    }

    /** Returns Σⱼ|Eᵢⱼ| for each row. */
    public double[] absoluteSums() {
        double[] sums = new double[size()];
        forEach((row, _, value) -> sums[row] += Math.abs(value));
        return sums;
    }

    /** Returns ‖E‖∞. */
    public double norm() {
        return Arrays.stream(absoluteSums()).max().orElse(0);
    }

    /** Visits the entries in the order in which they are stored. */
    public void forEach(Visitor visitor) {
        for (int row = 0; row < size(); row++) {
            for (int p = starts[row]; p < starts[row + 1]; p++) {
                visitor.visit(row, columns[p], values[p]);
            }
        }
    }

    /** Returns the matrix of the function's values, without those that are zero. */
    public SparseRows map(Entrywise function) {
        int[] newStarts = new int[starts.length], newColumns = new int[nonZeros()];
        double[] newValues = new double[nonZeros()];
        int kept = 0;
        for (int row = 0; row < size(); row++) {
            for (int p = starts[row]; p < starts[row + 1]; p++) {
                newColumns[kept] = columns[p];
                newValues[kept] = function.apply(row, columns[p], values[p]);
                kept += newValues[kept] == 0 ? 0 : 1;
            }
            newStarts[row + 1] = kept;
        }
        return new SparseRows(newStarts, Arrays.copyOf(newColumns, kept), Arrays.copyOf(newValues, kept));
    }

    /** Returns EX, for interleaved vectors. */
    Matrix times(Matrix x, Workers workers) {
        Matrix product = Matrix.zeros(x.rows(), x.columns());
        step(-1, x, 1, x, 0, product, workers);
        return product;
    }

    /** Sets Y to alpha·(C − EX) + beta·X + gamma·Y, for interleaved vectors: one term of a series. */
    void step(double alpha, Matrix c, double beta, Matrix x, double gamma, Matrix y, Workers workers) {
        int width = x.rows();
        double[] given = c.data(), in = x.data(), out = y.data();
        int grain = Math.max(1, PRODUCTS_A_TASK / Math.max(1, width) / (1 + nonZeros() / size()));
        workers.forRanges(size(), grain, (first, count) -> {
            double[] sums = new double[width];
            for (int row = first; row < first + count; row++) {
                SparseLoops.INSTANCE.rowTimes(columns, values, starts[row], starts[row + 1], in, sums);
                for (int k = 0, at = row * width; k < width; k++, at++) {
                    out[at] = alpha * given[at] + beta * in[at] + gamma * out[at] - alpha * sums[k];
                }
            }
        });
    }

    /** Work on one entry. */
    @FunctionalInterface
    public interface Visitor {
        void visit(int row, int column, double value);
    }

    /** A new value for one entry. */
    @FunctionalInterface
    public interface Entrywise {
        double apply(int row, int column, double value);
    }
}
