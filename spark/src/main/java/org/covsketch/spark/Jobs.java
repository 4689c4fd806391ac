package org.covsketch.spark;

import java.util.function.Supplier;
import org.covsketch.InsufficientMemoryException;
import org.covsketch.InvalidInputException;
import org.covsketch.NumericalException;

/** Runs Spark jobs as if they were local calls. */
final class Jobs {
    private Jobs() {}

    /** Returns the work's result. Bad input that a task found is thrown as such, not inside Spark's exceptions. */
    static <T> T run(Supplier<T> work) {
        try {
            return work.get();
        } catch (Exception e) { // Scala throws the checked SparkException without declaring it.
            for (Throwable cause = e.getCause(); cause != null; cause = cause.getCause()) {
                if (cause instanceof IllegalArgumentException found) {
                    throw sameKind(found, e);
                }
            }
            throw e;
        }
    }

    private static IllegalArgumentException sameKind(IllegalArgumentException found, Exception cause) {
        String message = String.valueOf(found.getMessage());
        IllegalArgumentException thrown = switch (found) {
            case InsufficientMemoryException _ -> new InsufficientMemoryException(message);
            case NumericalException _ -> new NumericalException(message);
            default -> new InvalidInputException(message);
        };
        thrown.initCause(cause);
        return thrown;
    }
}
