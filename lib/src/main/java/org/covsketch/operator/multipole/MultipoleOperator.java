package org.covsketch.operator.multipole;

import java.util.Arrays;
import java.util.List;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.KernelCovariance;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.operator.KernelOperator;
import org.covsketch.support.Check;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/**
 * Multiplies by a kernel's matrix in O(n) time and memory. The matrix that it applies is symmetric, and has any white
 * noise on its diagonal.
 */
public final class MultipoleOperator implements KernelOperator {
    /** Rounding leaves no room for a smaller error. */
    public static final double FINEST = 1e-13;

    public static final double COARSEST = 1e-3;

    /** The share of the error that may be left out on each side of a translation, or of the harmonics. */
    static final double SHARE = 0.5;

    private static final int CHECKED_ROWS = 256;

    private final Kernel kernel;
    private final Matrix points;
    private final KernelCovariance k;
    private final double accuracy;
    private final Workers workers;
    private final List<ComponentProduct> components;
    private final int[] checkedRows;

    private MultipoleOperator(Kernel kernel, Matrix points, double accuracy, Workers workers) {
        this.kernel = kernel;
        this.points = points;
        this.accuracy = accuracy;
        this.workers = workers;
        k = new KernelCovariance(kernel, points);
        KernelCovariance inner = k.unmapped();
        components = Component.of(inner.kernel(), inner.points(), SHARE * accuracy).stream()
                .map(component -> new ComponentProduct(component, inner.points(), SHARE * accuracy, workers))
                .toList();
        checkedRows = Seeds.sample(Seeds.stream(0, "exact rows"), points.rows(), Math.min(points.rows(), CHECKED_ROWS));
    }

    /**
     * Prepares products with the kernel's matrix at some finite points, which must not change. A user's own kernel
     * may not be what it declares, so one product with it is checked against exact rows.
     *
     * @param accuracy the error allowed in an entry, as a share of the largest; it is held between {@link #FINEST} and
     *     {@link #COARSEST}
     * @throws org.covsketch.InvalidInputException with the reason, if the kernel does not suit
     */
    public static MultipoleOperator of(Kernel kernel, Matrix points, double accuracy, Workers workers) {
        Check.atLeast("the number of points", points.rows(), 1);
        var operator = new MultipoleOperator(kernel, points, attainable(accuracy), workers);
        if (!Kernels.isExpression(kernel)) {
            operator.check();
        }
        return operator;
    }

    /** Returns the nearest accuracy that is on offer. */
    public static double attainable(double accuracy) {
        return Math.clamp(accuracy, FINEST, COARSEST);
    }

    @Override
    public Matrix times(Matrix x) {
        Check.that(x.rows() == points.rows(), "x has %s rows for %s points", x.rows(), points.rows());
        Matrix weights = k.scaled(x), sums = Matrix.zeros(x.rows(), x.columns());
        components.forEach(component -> component.addTimes(weights, sums, workers));
        Matrix y = k.scaled(sums);
        Dense.add(Kernels.whiteVariance(kernel), x, y);
        return y;
    }

    @Override
    public double error() {
        return accuracy;
    }

    /** Returns the counted cost of a product with one column, in entries of K. A tiled product takes n²/2. */
    public double cost() {
        return components.stream().mapToDouble(ComponentProduct::cost).sum();
    }

    /** Returns a fixed sample of the rows, scaled so that each column is about as long as the whole. */
    public Matrix sample(Matrix columns) {
        return Dense.scale(sampleScale(), columns.selectRows(checkedRows));
    }

    /** Returns the {@link #sample} of KX − product, from exact rows of K. */
    public Matrix sampleErrors(Matrix product, Matrix x) {
        Matrix errors = ExactRows.at(points.selectRows(checkedRows), kernel, points, x, workers);
        Dense.add(Kernels.whiteVariance(kernel), x.selectRows(checkedRows), errors);
        Dense.add(-1, product.selectRows(checkedRows), errors);
        return Dense.scale(sampleScale(), errors);
    }

    private double sampleScale() {
        return Math.sqrt((double) points.rows() / checkedRows.length);
    }

    /** With random weights, errors of one size in all the entries would add up to n times that size. */
    private void check() {
        Matrix probe = Dense.gaussian(points.rows(), 1, Seeds.stream(0, "multipole probe"));
        double largest = Arrays.stream(kernel.diagonal(points)).max().orElseThrow() + Kernels.whiteVariance(kernel);
        Suitability.require(
                Dense.scaledNorm(sampleErrors(times(probe), probe)) <= accuracy * largest * points.rows(),
                kernel,
                "its product differs from exact rows, as when a kernel is not stationary or has narrow peaks");
    }
}
