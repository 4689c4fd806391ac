package org.covsketch;

/** The work would not fit in memory. The message gives the size needed, and a cheaper choice. */
public final class InsufficientMemoryException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    /** Creates the exception. */
    public InsufficientMemoryException(String message) {
        super(message);
    }
}
