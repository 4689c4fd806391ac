package org.covsketch.distributed;

import java.io.Serializable;
import java.util.function.BinaryOperator;
import java.util.function.Function;

/** Values that lie on a cluster, one to a partition. */
public interface Scattered<T> {
    /** Runs a task on each value, and merges the results in an order that depends on their number alone. */
    <R extends Serializable> R reduce(Task<T, R> task, Merge<R> merge);

    /** A function that can be sent to an executor. */
    @FunctionalInterface
    interface Task<T, R> extends Function<T, R>, Serializable {}

    /** Joins two results, and may overwrite the first. */
    @FunctionalInterface
    interface Merge<R> extends BinaryOperator<R>, Serializable {}
}
