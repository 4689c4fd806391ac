package org.covsketch.inverse.internal;

import java.util.List;
import java.util.OptionalDouble;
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
}
