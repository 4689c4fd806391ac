package org.covsketch;

/** An argument or a file is not valid. The message names the cause. */
public final class InvalidInputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    /** Creates the exception. */
    public InvalidInputException(String message) {
        super(message);
    }
}
