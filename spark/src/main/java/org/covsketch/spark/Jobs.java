package org.covsketch.spark;

import java.util.function.Supplier;

/** Runs Spark jobs as if they were local calls. */
final class Jobs {
    private Jobs() {}

    /** Returns the work's result. Bad input that a task found is thrown as such, not inside Spark's exceptions. */
    static <T> T run(Supplier<T> work) {
        try {
            return work.get();
        } catch (Exception e) { // Scala throws the checked SparkException without declaring it.
            for (Throwable cause = e.getCause(); cause != null; cause = cause.getCause()) {
                if (cause instanceof IllegalArgumentException) {
                    throw new IllegalArgumentException(cause.getMessage(), e);
                }
            }
            throw e;
        }
    }
}
