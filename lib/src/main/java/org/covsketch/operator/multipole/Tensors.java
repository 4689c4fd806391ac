package org.covsketch.operator.multipole;

import org.covsketch.matrix.Matrix;
import org.covsketch.simd.SmallProductLoops;

/** One thread's work space for tensors, which are flat arrays whose first axis varies fastest. */
final class Tensors {
    private final double[][] buffers = {{}, {}};

    static int size(int[] shape) {
        int size = 1;
        for (int extent : shape) {
            size *= extent;
        }
        return size;
    }

    /** Returns the place along one axis of an entry of a tensor that has the same extent on every axis. */
    static int along(int axis, int entry, int extent) {
        for (int k = 0; k < axis; k++) {
            entry /= extent;
        }
        return entry % extent;
    }

    /**
     * Multiplies each axis of a tensor by its own matrix, which has no gaps. The result is the start of an array that
     * the next call reuses.
     */
    double[] transform(double[] tensor, Matrix... matrices) {
        int size = 1;
        for (Matrix matrix : matrices) {
            size *= matrix.columns();
        }
        // Each step takes the last axis and leaves it first, so that every step is one plain product.
        for (int axis = matrices.length - 1; axis >= 0; axis--) {
            Matrix matrix = matrices[axis];
            int others = size / matrix.columns();
            size = others * matrix.rows();
            if (buffers[axis % 2].length < size) {
                buffers[axis % 2] = new double[size];
            }
            SmallProductLoops.INSTANCE.multiply(
                    matrix.rows(), others, matrix.columns(), matrix.data(), tensor, others, 1, buffers[axis % 2]);
            tensor = buffers[axis % 2];
        }
        return tensor;
    }
}
