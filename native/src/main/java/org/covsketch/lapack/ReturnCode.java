package org.covsketch.lapack;

/** The status that a LAPACK routine returns. */
final class ReturnCode {
    private ReturnCode() {}

    static void requireSuccess(String routine, int info) {
        if (info != 0) {
            throw new ArithmeticException(routine + " failed with info = " + info);
        }
    }
}
