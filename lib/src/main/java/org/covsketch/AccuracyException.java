package org.covsketch;

/** An accuracy that was asked for was not reached. The exception carries the best result so far. */
public final class AccuracyException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final transient Object best;

    /** Creates the exception, with the result that the failed call would have returned. */
    public AccuracyException(String message, Object best) {
        super(message);
        this.best = best;
    }

    /** Returns the best result so far, which has the type that the failed call returns. */
    public <T> T best(Class<T> type) {
        return type.cast(best);
    }
}
