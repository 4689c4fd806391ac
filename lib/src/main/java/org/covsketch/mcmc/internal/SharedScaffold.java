package org.covsketch.mcmc.internal;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.execution.Threads;
import org.covsketch.gp.internal.Regression;
import org.covsketch.inverse.internal.Blueprint;
import org.covsketch.inverse.internal.Choices;
import org.covsketch.inverse.internal.Planner;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;
import org.covsketch.lowrank.LowRank;
import org.covsketch.operator.Problem;
import org.covsketch.residual.RowGroups;
import org.jspecify.annotations.Nullable;

/**
 * Factors many kernels under the plan that a fit makes for one. They share its order, neighbours and knots, so that the
 * likelihood is smooth in the lengths and the noise.
 */
final class SharedScaffold {
    /** Neighbours make up for most of a lower rank, and this one nearly halves the cost of a point. */
    private static final int RANK_BESIDE_NEIGHBORS = LowRank.DEFAULT_RANK / 2;

    private final Data data;
    private final Choices plan;
    private final Options held;
    private final @Nullable RowGroups groups;
    private final Optional<String> shortfall;

    SharedScaffold(Data data, Kernel kernel, double noise, Options options) {
        this.data = data;
        Problem problem = Problem.of(data.covariance(kernel), noise, options.withoutRefinement());
        Blueprint first = Planner.forRegression(problem);
        plan = Factors.isRankOpen(options) ? lightened(first.plan()) : first.plan();
        groups = first.groups();
        shortfall = first.shortfall();
        Options settled = problem.options().withMethod(plan.method()).withResidual(plan.residual());
        LowRank found = first.lowRank();
        held = found == null ? settled : Factors.hold(settled, found.factor(), plan.rank());
    }

    /** A rank above the default is kept, since the planner takes one only where neighbours cannot stand in for it. */
    private static Choices lightened(Choices plan) {
        if (plan.residual() != Residual.NEIGHBORS || plan.rank() != LowRank.DEFAULT_RANK) {
            return plan;
        }
        return plan.atRank(RANK_BESIDE_NEIGHBORS)
                .noting(List.of("that rank is the grid's; predictions take the rank that a fit would"));
    }

    Choices plan() {
        return plan;
    }

    /** Says by how much the first factor missed its tolerance, if it did. */
    Optional<String> shortfall() {
        return shortfall;
    }

    /** Returns what conditions on the targets under this kernel and any noise. Every noise shares one factor U. */
    DoubleFunction<Regression> regressions(Kernel kernel) {
        Covariance k = data.covariance(kernel);
        LowRank factor = plan.method() == Method.EXACT ? null : LowRank.find(k, held, Threads.of(held));
        return noise -> new Regression(
                kernel,
                data.inputs(),
                new Blueprint(Problem.of(k, noise, held), plan, factor, groups, null),
                data.targets());
    }
}
