package org.covsketch.operator.multipole;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.covsketch.matrix.Matrix;
import org.covsketch.simd.ArrayLoops;

/**
 * Separates a kernel between two boxes: k(x − y) ≈ Σᵢⱼ Mᵢⱼ Tᵢ(u) Tⱼ(v), where u and v are the places of x and y in
 * their boxes, and i and j have a degree for each axis.
 *
 * <p>The kernel depends on u − v alone, so one expansion in that difference holds all of M, and shows which degrees
 * matter. Only those are kept: few where the boxes are far apart, or small beside the kernel's length.
 */
final class KernelSeries {
    /** Between boxes one width apart, each further degree divides the error by about the exponential of this. */
    private static final double CONVERGENCE = 1.5;

    /** The difference spans two widths, so its expansion needs this many times the order. */
    private static final double OVERSAMPLING = 1.75;

    /** The places v, along each axis, at which the size of a degree in u is measured. */
    private static final double[] VIEWPOINTS = {-1, 0.25, 1};

    /** A box's expansion has at most this order. */
    final int order;

    final double tolerance;

    private final int axes;
    private final ChebyshevGrid grid;
    private final Matrix[] views;
    private final Matrix separated;
    private final int[] highest;

    /** For each entry of a transform by the views, the degree that it measures. */
    private final int[] degreeOfView;

    KernelSeries(StationaryKernel kernel, double accuracy) {
        axes = kernel.inputs().size();
        tolerance = accuracy * kernel.variance();
        order = Math.max(6, (int) Math.ceil(-Math.log(accuracy) / CONVERGENCE) + 4);
        int nodes = (int) (OVERSAMPLING * order - 2) | 1, rows = VIEWPOINTS.length * order;
        grid = new ChebyshevGrid(kernel.kernel(), axes, nodes);
        separated = Polynomials.separated(nodes);
        Matrix view = Matrix.zeros(rows, nodes);
        for (int i = 0; i < VIEWPOINTS.length; i++) {
            view.rowRange(i * order, order)
                    .assignTranspose(Polynomials.halved(-VIEWPOINTS[i], nodes).columnRange(0, order));
        }
        views = new Matrix[axes];
        Arrays.fill(views, view);
        highest = ChebyshevGrid.highestDegrees(axes, order);
        degreeOfView = new int[Math.powExact(rows, axes)];
        for (int axis = 0, step = 1, degreeStep = 1; axis < axes; axis++, step *= rows, degreeStep *= order) {
            for (int i = step; i < step * rows; i++) {
                degreeOfView[i] = degreeOfView[i % step] + i / step % order * degreeStep;
            }
        }
    }

    /** Returns the number of kernel values that {@link #between} takes. */
    int samples() {
        return grid.size();
    }

    /** Returns the series between two boxes, unless the kernel is too rough there for the tolerance. */
    Optional<Truncation> between(BoxOffset offset, double[] widths, Tensors tensors) {
        double[] centre = new double[axes];
        Arrays.setAll(centre, axis -> offset.get(axis) * widths[axis]);
        double[] samples = grid.sample(centre, widths);
        double largest = ChebyshevGrid.largest(samples);
        if (largest <= tolerance) {
            return Optional.of(new Truncation(samples, new int[0]));
        }
        double[] coefficients = Arrays.copyOf(grid.coefficients(samples, tensors), samples.length);
        if (!(grid.error(coefficients, largest) <= tolerance)) {
            return Optional.empty();
        }
        double[] viewed = tensors.transform(coefficients, views), sizes = new double[Math.powExact(order, axes)];
        for (int i = 0; i < degreeOfView.length; i++) {
            if (Math.abs(viewed[i]) > sizes[degreeOfView[i]]) {
                sizes[degreeOfView[i]] = Math.abs(viewed[i]);
            }
        }
        double rounding = ChebyshevGrid.rounding(largest);
        // Across a kink the sizes fall so slowly that those beyond the order add up to this many times the last two.
        double beyond = order / 2.0 * ChebyshevGrid.sumAbove(rounding, sizes, highest);
        return beyond <= tolerance
                ? Optional.of(new Truncation(coefficients, significant(sizes, rounding, tolerance - beyond)))
                : Optional.empty();
    }

    /** Leaves out the smallest sizes, as long as they add up to no more than is allowed. */
    private static int[] significant(double[] sizes, double rounding, double allowed) {
        double threshold = allowed;
        while (sumBetween(sizes, rounding, threshold) > allowed) {
            threshold /= Math.sqrt(2);
        }
        double least = threshold;
        return IntStream.range(0, sizes.length).filter(i -> sizes[i] > least).toArray();
    }

    private static double sumBetween(double[] sizes, double low, double high) {
        double sum = 0;
        for (double size : sizes) {
            sum += size > low && size <= high ? size : 0;
        }
        return sum;
    }

    /** The terms that matter between two boxes: none, where the kernel is negligible. */
    final class Truncation {
        private final double[] coefficients;
        private final int[] kept;

        private Truncation(double[] coefficients, int[] kept) {
            this.coefficients = coefficients;
            this.kept = kept;
        }

        int rank() {
            return kept.length;
        }

        /** Returns, for each axis, the degree of each term. */
        int[][] degrees() {
            int[][] degrees = new int[axes][rank()];
            for (int axis = 0; axis < axes; axis++) {
                for (int term = 0; term < rank(); term++) {
                    degrees[axis][term] = Tensors.along(axis, kept[term], order);
                }
            }
            return degrees;
        }

        int[] orders() {
            return Arrays.stream(degrees())
                    .mapToInt(degrees -> Arrays.stream(degrees).max().orElse(0) + 1)
                    .toArray();
        }

        /** Returns M. The first axis is separated last, and only for the terms that are kept. */
        Matrix matrix(Tensors tensors) {
            int nodes = separated.rows();
            int[] orders = orders();
            Matrix[] separations = new Matrix[axes];
            Arrays.setAll(separations, axis -> axis == 0 ? Matrix.identity(nodes) : separation(orders[axis]));
            double[] partial = tensors.transform(coefficients, separations);
            int[][] degrees = degrees();
            Matrix matrix = Matrix.zeros(rank(), rank());
            for (int j = 0; j < rank(); j++) {
                for (int i = j; i < rank(); i++) {
                    int others = 0, parity = degrees[0][i] + degrees[0][j];
                    for (int axis = axes - 1; axis > 0; axis--) {
                        others = (others * orders[axis] + degrees[axis][j]) * orders[axis] + degrees[axis][i];
                        parity += degrees[axis][i] + degrees[axis][j];
                    }
                    int pair = separated.index(0, degrees[0][i] + nodes * degrees[0][j]);
                    double entry = ArrayLoops.INSTANCE.dot(separated.data(), pair, partial, others * nodes, nodes);
                    // Putting −v for u and −u for v leaves the difference as it is.
                    matrix.set(j, i, parity % 2 == 0 ? entry : -entry);
                    matrix.set(i, j, entry);
                }
            }
            return matrix;
        }

        /** Returns the matrix that turns degrees in the difference into pairs of degrees below an order. */
        private Matrix separation(int below) {
            Matrix separation = Matrix.zeros(below * below, separated.rows());
            for (int j = 0; j < below; j++) {
                separation
                        .rowRange(j * below, below)
                        .assignTranspose(separated.columnRange(j * separated.rows(), below));
            }
            return separation;
        }
    }
}
