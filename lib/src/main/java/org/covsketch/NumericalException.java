package org.covsketch;

/** Valid input cannot be handled in double precision, as when the noise is too small for the matrix. */
public final class NumericalException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    /** Creates the exception. */
    public NumericalException(String message) {
        super(message);
    }
}
