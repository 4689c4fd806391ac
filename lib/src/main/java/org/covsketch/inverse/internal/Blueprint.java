package org.covsketch.inverse.internal;

import java.util.Objects;
import java.util.Optional;
import org.covsketch.Residual;
import org.covsketch.lowrank.Factor;
import org.covsketch.lowrank.LowRank;
import org.covsketch.matrix.Matrix;
import org.covsketch.operator.Problem;
import org.covsketch.residual.RowGroups;
import org.covsketch.residual.Scaffold;
import org.jspecify.annotations.Nullable;

/**
 * What the planner hands on: its choices, and the parts that it built in order to make them.
 *
 * @param lowRank the factor, or null for a dense factorisation
 * @param groups the scaffold's neighbours, grouped, or null unless the residual uses them
 * @param scaffold kept only where refinement may take neighbours of K alone
 */
public record Blueprint(
        Problem problem,
        Choices plan,
        @Nullable LowRank lowRank,
        @Nullable RowGroups groups,
        @Nullable Scaffold scaffold) {
    public boolean isDense() {
        return lowRank == null;
    }

    /** Returns the same choices, factor and neighbours for another noise, which must be positive. */
    public Blueprint withNoise(double[] noise) {
        return new Blueprint(problem.withNoise(noise), plan, lowRank, groups, scaffold);
    }

    /** Says by how much the factor missed its tolerance, if it did. */
    public Optional<String> shortfall() {
        return Optional.ofNullable(lowRank).map(LowRank::shortfall);
    }

    /** Joins the factor to the planned residual, and fits the right-hand sides in the same sweep. */
    public Sweep sweep(Matrix sides) {
        Factor factor = Objects.requireNonNull(lowRank).factor();
        return switch (plan.residual()) {
            case NEIGHBORS -> Sweep.neighbors(problem, factor, Objects.requireNonNull(groups), sides);
            case SDD -> Sweep.sdd(problem, factor, sides);
            case NONE, DIAGONAL, AUTO -> Sweep.diagonal(problem, factor, plan.residual() == Residual.DIAGONAL, sides);
        };
    }
}
