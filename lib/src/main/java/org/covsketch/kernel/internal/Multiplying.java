package org.covsketch.kernel.internal;

import org.covsketch.matrix.Matrix;
import org.covsketch.support.Workers;

/** A covariance matrix with a better way to a product than a pass over its tiles. */
public interface Multiplying {
    /** Returns KX, in a new matrix. */
    Matrix times(Matrix x, Workers workers);
}
