package org.covsketch.lowrank;

import static org.covsketch.matrix.internal.BigMatrix.PANEL;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.covsketch.kernel.Covariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.matrix.internal.Passes;
import org.covsketch.support.Mean;
import org.covsketch.support.Workers;

/** Measures E = K − UUᵀ entry by entry, so that nothing cancels however small it is. */
public final class FrobeniusError {
    private static final int SAMPLED_COLUMNS = 240;

    private FrobeniusError() {}

    /** Returns ‖E‖_F, from one pass and n²·rank flops. */
    public static double exact(Covariance k, Factor factor, Workers workers) {
        return Math.sqrt(squared(k, factor.rows(0, k.size()), workers, (_, _, _, _) -> {}));
    }

    /** Returns the error of the first j columns of U, for j from 0 to the rank, from one pass and 2n²·rank flops. */
    static double[] ofPrefixes(Covariance k, Factor factor, Workers workers) {
        Matrix u = factor.rows(0, k.size());
        // uⱼᵀEuⱼ needs only the lower triangle of E, doubled.
        Matrix halfProduct = Matrix.zeros(u.rows(), u.columns());
        double[] squares = new double[u.columns() + 1];
        squares[u.columns()] = squared(
                k,
                u,
                workers,
                (row, column, tile, mirrored) -> Gemm.multiply(
                        Form.NN,
                        mirrored ? 2 : 1,
                        tile,
                        u.rowRange(column, tile.columns()),
                        1,
                        halfProduct.rowRange(row, tile.rows()),
                        Workers.SERIAL));
        Matrix gram = factor.gram(workers);
        for (int j = u.columns() - 1; j >= 0; j--) {
            Matrix later = gram.block(j + 1, j, u.columns() - j - 1, 1);
            double added =
                    2 * Dense.dot(u, j, halfProduct, j) + 2 * Dense.dot(later, later) + gram.get(j, j) * gram.get(j, j);
            squares[j] = squares[j + 1] + Math.max(0, added);
        }
        return Arrays.stream(squares).map(Math::sqrt).toArray();
    }

    /** Estimates ‖E‖_F from columns drawn in proportion to E's diagonal, which bounds their squared lengths. */
    public static Mean sampled(
            Covariance k, Factor factor, double[] unexplained, RandomGenerator random, Workers workers) {
        double trace = Arrays.stream(unexplained).sum();
        // Mix in a uniform weight, in case the diagonal holds nothing but rounding error.
        double even = Math.max(0.1 * trace / k.size(), Double.MIN_NORMAL * 1e20);
        double[] weights = Arrays.stream(unexplained).map(value -> value + even).toArray();
        double total = Arrays.stream(weights).sum();
        int[] columns = PivotRule.random(random).propose(weights, SAMPLED_COLUMNS);
        Matrix chosen = factor.features().gather(columns);
        Matrix squares = Matrix.zeros(columns.length, Math.ceilDiv(k.size(), PANEL));
        workers.forRanges(k.size(), PANEL, (first, count) -> {
            Matrix tile = Matrix.zeros(count, columns.length);
            k.fill(first, columns, tile);
            Gemm.multiply(Form.TN, -1, factor.features().readColumns(first, count), chosen, 1, tile, Workers.SERIAL);
            squares.columnRange(first / PANEL, 1).assign(Matrix.wrap(Dense.squaredNorms(tile)));
        });
        double[] draws = new double[columns.length];
        Arrays.setAll(draws, j -> Arrays.stream(squares.row(j)).sum() * (total / weights[columns[j]]));
        Mean square = Mean.of(draws);
        double error = Math.sqrt(square.value());
        return new Mean(error, error == 0 ? 0 : square.standardError() / (2 * error));
    }

    private static double squared(Covariance k, Matrix u, Workers workers, Passes.Visitor visitor) {
        double[] byFirstRow = new double[k.size()];
        Passes.forTiles(k.size(), k::fill, workers, (row, column, tile, mirrored) -> {
            Gemm.multiply(
                    Form.NT,
                    -1,
                    u.rowRange(row, tile.rows()),
                    u.rowRange(column, tile.columns()),
                    1,
                    tile,
                    Workers.SERIAL);
            byFirstRow[row] += (mirrored ? 2 : 1) * Dense.dot(tile, tile);
            visitor.visit(row, column, tile, mirrored);
        });
        return Arrays.stream(byFirstRow).sum();
    }
}
