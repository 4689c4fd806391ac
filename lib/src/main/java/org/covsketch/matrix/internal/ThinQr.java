package org.covsketch.matrix.internal;

import org.covsketch.matrix.Matrix;

/** A = QR for a tall A, with the thin Q kept implicit. */
public interface ThinQr {
    /** Returns a copy of R. */
    Matrix r();

    /** Returns QC. */
    Matrix times(Matrix c);

    /** Returns QᵀB. */
    Matrix transposeTimes(Matrix b);
}
