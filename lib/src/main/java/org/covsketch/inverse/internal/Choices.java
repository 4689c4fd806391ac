package org.covsketch.inverse.internal;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.covsketch.KernelProduct;
import org.covsketch.Method;
import org.covsketch.Residual;
import org.covsketch.inverse.Plan;

/** What the planner settled on. */
public record Choices(
        Method method,
        Residual residual,
        int rank,
        int neighbors,
        KernelProduct product,
        double jitter,
        OptionalDouble refinement,
        List<String> notes)
        implements Plan {
    public Choices {
        notes = List.copyOf(notes);
    }

    /** Returns the choices of a solver that has no neighbours and is not refined. */
    public static Choices direct(Method method, Residual residual, int rank, List<String> notes) {
        return new Choices(method, residual, rank, 0, KernelProduct.TILES, 0, OptionalDouble.empty(), notes);
    }

    public Choices atRank(int other) {
        return new Choices(method, residual, other, neighbors, product, jitter, refinement, notes);
    }

    public Choices unrefined() {
        return new Choices(method, residual, rank, neighbors, product, jitter, OptionalDouble.empty(), notes);
    }

    public Choices noting(List<String> more) {
        return with(jitter, more);
    }

    /** Returns these choices with what factoring added to them. */
    Choices with(double addedJitter, List<String> more) {
        List<String> all = Stream.concat(notes.stream(), more.stream()).toList();
        return new Choices(method, residual, rank, neighbors, product, addedJitter, refinement, all);
    }
}
