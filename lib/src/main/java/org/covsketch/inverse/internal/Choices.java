package org.covsketch.inverse.internal;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.covsketch.Method;
import org.covsketch.Residual;
import org.covsketch.inverse.Plan;

/** What the planner settled on. */
public record Choices(
        Method method, Residual residual, int rank, double jitter, OptionalDouble refinement, List<String> notes)
        implements Plan {
    public Choices {
        notes = List.copyOf(notes);
    }

    static Choices exact(int n, OptionalDouble refinement, List<String> notes) {
        return new Choices(Method.EXACT, Residual.NONE, n, 0, refinement, notes);
    }

    /** Returns these choices with what factoring added to them. */
    Choices with(double addedJitter, List<String> more) {
        return new Choices(
                method,
                residual,
                rank,
                addedJitter,
                refinement,
                Stream.concat(notes.stream(), more.stream()).toList());
    }
}
