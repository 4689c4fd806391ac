package org.covsketch.lowrank;

import static org.covsketch.matrix.internal.BigMatrix.PANEL;

import java.util.Arrays;
import java.util.List;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.BigMatrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/**
 * A factor U with 0 ≤ UUᵀ ≤ K, and the means to extend it to new points.
 *
 * <p>A point whose covariances with the rows of K are k has the features VᵀL⁻¹Wᵀk.
 *
 * @param features Uᵀ: one column for each row of K
 * @param probe W
 * @param lower L, the Cholesky factor of WᵀKW
 * @param rotation V, or null for the identity
 */
public record Factor(
        BigMatrix features,
        Probe probe,
        Matrix lower,
        @Nullable Matrix rotation) {
    /** The number of partial sums over panels. It is fixed, so that rounding does not depend on the thread count. */
    private static final int SUMS = 16;

    /** Returns the factor of rank 0. */
    public static Factor empty(int size) {
        return new Factor(BigMatrix.Writable.allocate(0, size), new Probe.Knots(new int[0]), Matrix.zeros(0, 0), null);
    }

    /** Returns a factor that is given, and so cannot be extended to new points. */
    public static Factor given(Matrix features) {
        return new Factor(BigMatrix.of(features), new Probe.Knots(new int[0]), Matrix.zeros(0, 0), null);
    }

    public int size() {
        return features.columns();
    }

    public int rank() {
        return features.rows();
    }

    /** Returns the factor of the first columns of U. */
    public Factor truncate(int rank) {
        if (rotation != null) {
            return new Factor(features.top(rank), probe, lower, rotation.columnRange(0, rank));
        }
        Matrix corner = lower.block(0, 0, rank, rank);
        return switch (probe) {
            case Probe.Knots knots ->
                new Factor(features.top(rank), new Probe.Knots(Arrays.copyOf(knots.rows(), rank)), corner, null);
            default ->
                new Factor(
                        features.top(rank),
                        probe,
                        lower,
                        Matrix.identity(rank()).columnRange(0, rank));
        };
    }

    /** Returns this factor with features of its own, so that a larger one that it was cut from can be freed. */
    public Factor compact() {
        BigMatrix.Writable own = BigMatrix.Writable.allocate(rank(), size());
        Workers.SERIAL.forRanges(
                size(), PANEL, (first, count) -> own.write(0, first, features.readColumns(first, count)));
        return new Factor(own, probe, lower, rotation);
    }

    /** Returns a copy of consecutive rows of U. */
    public Matrix rows(int first, int count) {
        Matrix rows = Matrix.zeros(count, rank());
        for (int done = 0, length; done < count; done += length) {
            length = Math.min(count - done, PANEL - (first + done) % PANEL);
            rows.rowRange(done, length).assignTranspose(features.readColumns(first + done, length));
        }
        return rows;
    }

    /** Returns the diagonal of K − UUᵀ, given that of K. */
    public double[] unexplained(double[] diagonal, Workers workers) {
        double[] left = new double[size()];
        workers.forRanges(
                size(),
                PANEL,
                (first, count) -> subtractSquares(diagonal, first, features.readColumns(first, count), left));
        return left;
    }

    /** Writes a panel's part of {@link #unexplained}. */
    public static void subtractSquares(double[] diagonal, int first, Matrix panel, double[] left) {
        for (int i = 0; i < panel.columns(); i++) {
            left[first + i] = Math.max(0, diagonal[first + i] - Dense.dot(panel, i, panel, i));
        }
    }

    /** Returns UC. */
    public Matrix times(Matrix c, Workers workers) {
        Matrix product = Matrix.zeros(size(), c.columns());
        workers.forRanges(
                size(),
                PANEL,
                (first, count) -> Gemm.multiply(
                        Form.TN,
                        1,
                        features.readColumns(first, count),
                        c,
                        1,
                        product.rowRange(first, count),
                        Workers.SERIAL));
        return product;
    }

    /** Returns B − UC. */
    public Matrix subtractFrom(Matrix b, Matrix c, Workers workers) {
        Matrix left = Dense.scale(-1, times(c, workers));
        Dense.add(1, b, left);
        return left;
    }

    /** Returns UᵀX. */
    public Matrix transposeTimes(Matrix x, Workers workers) {
        int panels = Math.ceilDiv(size(), PANEL);
        List<Matrix> sums = workers.map(Math.min(SUMS, panels), part -> {
            Matrix sum = Matrix.zeros(rank(), x.columns());
            for (int p = part; p < panels; p += SUMS) {
                int first = p * PANEL, count = Math.min(PANEL, size() - first);
                Gemm.multiply(
                        Form.NN,
                        1,
                        features.readColumns(first, count),
                        x.rowRange(first, count),
                        1,
                        sum,
                        Workers.SERIAL);
            }
            return sum;
        });
        sums.stream().skip(1).forEach(sum -> Dense.add(1, sum, sums.getFirst()));
        return sums.getFirst();
    }

    /** Returns UᵀU. */
    public Matrix gram(Workers workers) {
        Matrix gram = Matrix.zeros(rank(), rank());
        Workers.SERIAL.forRanges(size(), PANEL, (first, count) -> {
            Matrix panel = features.readColumns(first, count);
            Gemm.addLower(Form.NT, 1, panel, panel, gram, workers);
        });
        return Dense.mirrorLower(gram);
    }
}
