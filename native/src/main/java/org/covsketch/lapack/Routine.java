package org.covsketch.lapack;

import java.util.Locale;

/** The routines of the BLAS and LAPACK that are called. */
enum Routine {
    DGEMQRT,
    DGEQRF,
    DGEQRT,
    DLARFB,
    DLARFT,
    DLATRD,
    DLAUUM,
    DORMQR,
    DPOTRF,
    DSTEDC,
    DSYEVD,
    DSYR2K,
    DSYTRD,
    DTPMQRT,
    DTPQRT,
    DTRSM,
    DTRTRI;

    private final String fortranName = name().toLowerCase(Locale.ROOT);

    boolean isBlas() {
        return this == DSYR2K || this == DTRSM;
    }

    /** Returns whether the last argument is {@code info}. */
    boolean hasInfo() {
        return !isBlas() && this != DLARFB && this != DLARFT && this != DLATRD;
    }

    /** Returns whether it came with LAPACK 3.4, which F2J and Apple's Accelerate predate. */
    boolean isRecent() {
        return this == DGEQRT || this == DGEMQRT || this == DTPQRT || this == DTPMQRT;
    }

    String fortranName() {
        return fortranName;
    }

    void requireSuccess(int info) {
        if (info != 0) {
            throw new ArithmeticException(fortranName() + " failed with info = " + info);
        }
    }
}
