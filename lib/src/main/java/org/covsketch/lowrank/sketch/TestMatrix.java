package org.covsketch.lowrank.sketch;

import org.covsketch.Sketch;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.internal.Multiplying;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;

/**
 * The random n × r matrix Ω that K is multiplied by. Its columns have a norm of about 1.
 *
 * <p>Ω is a function of the arguments of {@link #draw} alone. Saved models store only those, so no release may change
 * it. Instances are immutable, and every product is a new matrix that does not depend on the thread count.
 */
public abstract class TestMatrix {
    private final int rows;
    private final int columns;

    TestMatrix(int rows, int columns) {
        this.rows = rows;
        this.columns = columns;
    }

    /** Draws an n × r matrix, or returns the n × n identity when r ≥ n. */
    public static TestMatrix draw(Sketch kind, int n, int r, long seed) {
        Check.atLeast("n", n, 1);
        Check.atLeast("r", r, 1);
        if (r >= n) {
            return new IdentityTestMatrix(n);
        }
        return switch (kind) {
            case HADAMARD, COSINE, HARTLEY, FOURIER -> new StructuredTestMatrix(kind, n, r, seed);
            case GAUSSIAN, RADEMACHER, SPHERE -> new DenseTestMatrix(kind, n, r, seed);
        };
    }

    public final int rows() {
        return rows;
    }

    public final int columns() {
        return columns;
    }

    /** Returns KΩ, from one pass over K. */
    public final Matrix sketch(Covariance k, Workers workers) {
        Check.that(k.size() == rows, "k has %s rows, but the test matrix has %s", k.size(), rows);
        return k instanceof Multiplying own
                ? own.times(times(Matrix.identity(columns), workers), workers)
                : pass(k, workers);
    }

    /** Returns AΩ for a matrix A of {@code count} rows and n columns, which is read tile by tile. */
    public final Matrix sketchRows(int count, Tiles a, Workers workers) {
        Matrix product = Matrix.zeros(count, columns);
        if (count > 0) {
            sketchRows(a, product, workers);
        }
        return product;
    }

    /** Returns Ωᵀx. */
    public final Matrix transposeTimes(Matrix x, Workers workers) {
        Check.that(x.rows() == rows, "x has %s rows, but the test matrix has %s", x.rows(), rows);
        Matrix product = Matrix.zeros(columns, x.columns());
        transposeTimes(x, product, workers);
        return product;
    }

    /** Returns Ωc. */
    public final Matrix times(Matrix c, Workers workers) {
        Check.that(c.rows() == columns, "c has %s rows, but the test matrix has %s columns", c.rows(), columns);
        Matrix product = Matrix.zeros(rows, c.columns());
        times(c, product, workers);
        return product;
    }

    abstract Matrix pass(Covariance k, Workers workers);

    // Each of these writes into a matrix of zeros that has the right shape.

    abstract void sketchRows(Tiles a, Matrix product, Workers workers);

    abstract void transposeTimes(Matrix x, Matrix product, Workers workers);

    abstract void times(Matrix c, Matrix product, Workers workers);

    /** A matrix that fills any tile on request, from several threads at once. */
    @FunctionalInterface
    public interface Tiles {
        /** Overwrites the tile with the entries from the given row and column on. */
        void fill(int firstRow, int firstColumn, Matrix tile);
    }
}
