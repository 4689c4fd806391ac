package org.covsketch.kernel.internal;

import java.util.function.UnaryOperator;
import org.covsketch.InvalidInputException;
import org.covsketch.kernel.Covariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.support.Check;
import org.covsketch.support.Lazy;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/** A matrix that is known only by its products. The caller's function runs on one thread at a time. */
public final class OperatorCovariance implements Covariance, Multiplying {
    private static final int PROBES = 2;

    /** Allows for products in single precision. */
    private static final double ASYMMETRY = 1e-5;

    private final int size;
    private final UnaryOperator<Matrix> function;
    private final Lazy<Double> ceiling = new Lazy<>(this::probe);

    public OperatorCovariance(int size, UnaryOperator<Matrix> function) {
        this.size = Check.atLeast("size", size, 1);
        this.function = function;
    }

    /** Returns K's diagonal, or for an operator a constant that is above it and only sets the scale of rounding. */
    public static double[] diagonalOrCeiling(Covariance k) {
        return k instanceof OperatorCovariance operator
                ? Matrix.zeros(k.size(), 1).fill(operator.ceiling.get()).data()
                : k.diagonal();
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public void fill(int firstRow, int firstColumn, Matrix tile) {
        throw new InvalidInputException("this needs entries of the covariance, and an operator has only products");
    }

    @Override
    public synchronized Matrix times(Matrix x, Workers workers) {
        workers.report("multiplying by the operator", 0);
        Matrix product = function.apply(x.copy());
        Check.that(
                product != null && product.rows() == size && product.columns() == x.columns(),
                "the operator must return a matrix of the shape that it is given, but for a %s gave %s",
                x,
                String.valueOf(product));
        return Dense.requireFinite("the operator's product", product.copy());
    }

    /** Returns consecutive columns of K, for a product each. */
    public Matrix columns(int first, int count, Workers workers) {
        return times(Dense.unitColumns(size, first, count), workers);
    }

    @Override
    public Covariance centered() {
        return new OperatorCovariance(size, x -> Dense.centerColumns(times(Dense.centerColumns(x), Workers.common())));
    }

    /** Checks the operator on random vectors. The length of such a product is about ‖K‖_F, which exceeds every entry. */
    private double probe() {
        Matrix z = Dense.gaussian(size, PROBES, Seeds.stream(0, "symmetry")), y = times(z, Workers.SERIAL);
        double norm = Dense.scaledNorm(y), one = Dense.dot(z, 0, y, 1), other = Dense.dot(z, 1, y, 0);
        Check.that(
                Math.abs(one - other) <= ASYMMETRY * norm,
                "the operator is not symmetric: for two random vectors, uᵀKv is %s and vᵀKu is %s",
                (float) one,
                (float) other);
        return 100 * norm;
    }
}
