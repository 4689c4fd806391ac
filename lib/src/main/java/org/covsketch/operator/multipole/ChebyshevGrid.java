package org.covsketch.operator.multipole;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;

/** Expands a stationary kernel over a box of differences x − y, from its values on a grid of Chebyshev nodes. */
final class ChebyshevGrid {
    /** The highest degrees stand for what the expansion leaves out. Two, because a symmetry may cancel every other. */
    private static final int TAIL = 2;

    /** A coefficient below this share of the largest value is rounding. */
    private static final double ROUNDING = 0x1p-53;

    private final Kernel kernel;
    private final Matrix nodes;
    private final Matrix origin;
    private final Matrix[] fits;
    private final int[] tail;

    ChebyshevGrid(Kernel kernel, int axes, int order) {
        this.kernel = kernel;
        double[] line = Polynomials.nodes(order);
        nodes = Matrix.zeros(Math.powExact(order, axes), axes);
        Arrays.setAll(nodes.data(), i -> line[Tensors.along(i / nodes.rows(), i % nodes.rows(), order)]);
        origin = Matrix.zeros(1, axes);
        fits = new Matrix[axes];
        Arrays.fill(fits, Polynomials.fit(order));
        tail = highestDegrees(axes, order);
    }

    /** Returns the entries of an expansion that have one of the highest degrees on some axis. */
    static int[] highestDegrees(int axes, int order) {
        return IntStream.range(0, Math.powExact(order, axes))
                .filter(i -> IntStream.range(0, axes).anyMatch(axis -> Tensors.along(axis, i, order) >= order - TAIL))
                .toArray();
    }

    int size() {
        return nodes.rows();
    }

    /** Returns the kernel's values at the differences centre + radii·u, for the nodes u. */
    double[] sample(double[] centre, double[] radii) {
        Matrix differences = Matrix.zeros(size(), centre.length), values = Matrix.zeros(size(), 1);
        double[] from = nodes.data(), to = differences.data();
        for (int axis = 0; axis < centre.length; axis++) {
            for (int i = axis * size(); i < (axis + 1) * size(); i++) {
                to[i] = centre[axis] + radii[axis] * from[i];
            }
        }
        kernel.fill(differences, origin, values);
        return values.data();
    }

    /** Returns the coefficients of the samples' interpolant, in an array of the work space. */
    double[] coefficients(double[] samples, Tensors tensors) {
        return tensors.transform(samples, fits);
    }

    /** Estimates the largest error of the interpolant, leaving out coefficients that are only rounding. */
    double error(double[] coefficients, double largestSample) {
        return sumAbove(rounding(largestSample), coefficients, tail);
    }

    /** Returns the sum of the sizes of some coefficients, of those above a floor. */
    static double sumAbove(double floor, double[] coefficients, int[] chosen) {
        double sum = 0;
        for (int i : chosen) {
            double size = Math.abs(coefficients[i]);
            sum += size <= floor ? 0 : size;
        }
        return sum;
    }

    static double rounding(double largestSample) {
        return ROUNDING * largestSample;
    }

    static double largest(double[] samples) {
        double largest = 0;
        for (double sample : samples) {
            largest = Math.max(largest, Math.abs(sample));
        }
        return largest;
    }
}
