package org.covsketch.mcmc.internal;

import java.util.List;
import java.util.stream.IntStream;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.execution.Threads;
import org.covsketch.lowrank.LowRank;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Memory;
import org.covsketch.support.Workers;

/** Runs factorisations side by side, each on one thread, or in turn on all threads where that suits them better. */
record Tasks(Workers workers, double doublesEach) {
    /** The components of a mixture that are held before they are added up. */
    private static final int HELD_COMPONENTS = 32;

    /** Sizes the tasks for the options' method. */
    static Tasks of(Options options, int n) {
        boolean mayBeFull = options.method() == Method.EXACT
                || (options.tolerance().isPresent() && options.rank().isEmpty());
        double rank = mayBeFull ? n : LowRank.rank(options, n);
        int tallArrays = options.method() == Method.SKETCH || options.method() == Method.PROJECTION ? 5 : 2;
        // A tolerance seldom takes the full rank, so the square arrays are left to the margin.
        return new Tasks(
                Threads.of(options),
                (tallArrays * (double) n + (options.tolerance().isPresent() ? 0 : 3 * rank)) * rank);
    }

    <T> List<T> map(String stage, int count, Task<T> task) {
        Workers inside = workers.withListener((_, _) -> {});
        boolean sideBySide = count > 1 && doublesEach * Math.min(count, workers.threads()) <= Memory.budget();
        Workers outside = sideBySide ? workers : Workers.SERIAL.withListener(workers::report);
        return (stage.isEmpty() ? outside : outside.during(stage))
                .map(count, i -> task.run(i, sideBySide ? Workers.SERIAL : inside));
    }

    /** Mixes components, each a column of means and one of variances, in a fixed order. */
    Mixture mix(int points, double[] weights, Task<Matrix> component) {
        var mixture = new Mixture(points);
        Workers.SERIAL.forRanges(points == 0 ? 0 : weights.length, HELD_COMPONENTS, (first, count) -> {
            List<Matrix> moments = map("", count, (i, inside) -> component.run(first + i, inside));
            IntStream.range(0, count).forEach(i -> mixture.add(weights[first + i], moments.get(i)));
            workers.report("averaging predictions", (double) (first + count) / weights.length);
        });
        return mixture;
    }

    @FunctionalInterface
    interface Task<T> {
        T run(int index, Workers workers);
    }
}
