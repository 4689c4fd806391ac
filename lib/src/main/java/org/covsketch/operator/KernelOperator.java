package org.covsketch.operator;

import org.covsketch.matrix.Matrix;

/** One way to multiply by K, without the noise. Results do not depend on the thread count. */
public interface KernelOperator extends AutoCloseable {
    /** Returns KX, in a new matrix. */
    Matrix times(Matrix x);

    /** Returns the error of an entry of K, as a share of the largest: 0 where only double precision limits it. */
    default double error() {
        return 0;
    }

    /** Frees any memory that is held off the heap. */
    @Override
    default void close() {}
}
