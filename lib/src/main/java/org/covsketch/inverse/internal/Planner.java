package org.covsketch.inverse.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.lowrank.Factor;
import org.covsketch.lowrank.LowRank;
import org.covsketch.lowrank.PartialCholesky;
import org.covsketch.matrix.internal.BigMatrix;
import org.covsketch.operator.Problem;
import org.covsketch.residual.NeighborResidual;
import org.covsketch.residual.Scaffold;
import org.covsketch.support.Check;
import org.covsketch.support.Memory;

/** Settles every choice that the options leave open, from the {@link CostModel} and the memory. */
public final class Planner {
    /** The relative residual of refinement when none is given. */
    public static final double DEFAULT_REFINEMENT = 1e-6;

    private static final int ALWAYS_EXACT_ROWS = 4096;
    private static final int FIRST_RANK = 128;
    private static final int LARGEST_RANK = 4096;

    /** Below this rank, streaming a full-sized factor is more accurate than holding a small one. */
    private static final int SMALLEST_HELD_RANK = 64;

    /** A factor that misses less than this share of the noise, on average, needs no neighbours and no refinement. */
    private static final double NEGLIGIBLE = 1e-4;

    private final Problem problem;
    private final Options options;
    private final CostModel cost;
    private final boolean predicts;
    private final List<String> notes = new ArrayList<>();
    private OptionalDouble refinement;

    private Planner(Problem problem, boolean predicts, OptionalDouble refinement) {
        this.problem = problem;
        this.options = problem.options();
        this.cost = new CostModel(problem);
        this.predicts = predicts;
        this.refinement = refinement;
    }

    /** Plans for solves, which are refined unless that is turned off. */
    public static Blueprint forSolves(Problem problem) {
        Options options = problem.options();
        OptionalDouble refinement = options.mayRefine()
                ? OptionalDouble.of(options.refinement().orElse(DEFAULT_REFINEMENT))
                : OptionalDouble.empty();
        return new Planner(problem, false, refinement).plan();
    }

    /** Plans for a regression, which predicts with the approximation as well as solving with it. */
    public static Blueprint forRegression(Problem problem) {
        return new Planner(problem, true, problem.options().refinement()).plan();
    }

    /** Refuses options that contradict each other or cannot fit, so that a caller can find out before any other work. */
    public static void check(Options options, int n) {
        if (options.method() == Method.EXACT) {
            DenseFactorization.requireRoom(n);
        }
        Check.that(
                options.method() != Method.EIGENGP,
                "the method eigengp learns from targets, so it serves regression only");
        Check.that(
                options.method() != Method.EXACT
                        || options.residual() == Residual.AUTO
                        || options.residual() == Residual.NONE,
                "the method exact misses nothing, so it takes no residual");
        Check.that(
                !options.isStreaming() || canStream(options),
                "streaming needs a column method, a rank and not a tolerance, and the residual none or diagonal");
    }

    private Blueprint plan() {
        check(options, problem.size());
        boolean rankIsOpen = options.rank().isEmpty() && options.tolerance().isEmpty() && !options.isStreaming();
        boolean allOpen = options.method() == Method.AUTO && options.residual() == Residual.AUTO && rankIsOpen;
        boolean small = problem.size() <= ALWAYS_EXACT_ROWS && DenseFactorization.fits(problem.size());
        if (options.method() == Method.EXACT || (allOpen && (small || problem.leastNoise() == 0))) {
            if (!rankIsOpen) {
                notes.add("the method exact ignores the rank and the tolerance");
            }
            return exact();
        }
        Check.that(
                problem.leastNoise() > 0,
                "with zero noise a low-rank matrix has no inverse; give a positive noise, or use the method exact");
        if (options.method() == Method.AUTO
                && rankIsOpen
                && heldRank() >= Math.min(problem.size(), SMALLEST_HELD_RANK)) {
            Optional<Blueprint> grown = grown(allOpen);
            return grown.orElseGet(this::exact);
        }
        int rank = LowRank.rank(options, problem.size());
        boolean streams = options.isStreaming() || (canStream(options) && !BigMatrix.fitsHeap(rank, problem.size()));
        if (streams) {
            notes.add("the factor is streamed and not held, so its knots come from a sample of the rows");
        }
        if (options.tolerance().isPresent() && LowRank.samplesTolerance(problem.size())) {
            notes.add("the tolerance was checked on sampled rows, with a margin of four standard errors");
        }
        LowRank found = LowRank.find(problem.k(), streams ? options.withStreaming() : options, problem.workers());
        Residual residual = options.residual() != Residual.AUTO
                ? options.residual()
                : streams ? Residual.DIAGONAL : chooseResidual(found.factor());
        return blueprint(found, residual);
    }

    /** Grows a randomly pivoted factor while that pays. Returns nothing if a dense factorisation is the better buy. */
    private Optional<Blueprint> grown(boolean allOpen) {
        int most = Math.min(heldRank(), refinement.isPresent() ? LARGEST_RANK : LowRank.DEFAULT_RANK);
        boolean mayBeExact = allOpen && DenseFactorization.fits(problem.size());
        var cholesky =
                new PartialCholesky(problem.k(), options, most, problem.workers()).growTo(Math.min(most, FIRST_RANK));
        while (cholesky.rank() < most && !cholesky.isExhausted() && isWorthGrowing(cholesky)) {
            cholesky.growTo(Math.min(most, nextRank(cholesky.rank())));
        }
        Factor factor = cholesky.factor();
        double refining = cost.cheapestRefinement(
                factor.rank(), missed(factor, cholesky.unexplained()), refinement.orElse(DEFAULT_REFINEMENT));
        boolean wanting = !isNegligible(cholesky.unexplained());
        if (mayBeExact
                && (refinement.isPresent()
                        ? cost.exact() < refining
                        : wanting && cost.exact() < CostModel.WORTH_SPENDING)) {
            return Optional.empty();
        }
        Residual residual = options.residual() != Residual.AUTO ? options.residual() : chooseResidual(factor);
        if (allOpen && wanting && options.mayRefine() && refinement.isEmpty() && refining < CostModel.WORTH_SPENDING) {
            refinement = OptionalDouble.of(DEFAULT_REFINEMENT);
        }
        return Optional.of(blueprint(new LowRank(factor, null), residual));
    }

    private boolean isWorthGrowing(PartialCholesky cholesky) {
        if (refinement.isEmpty()) {
            return !isNegligible(cholesky.unexplained());
        }
        int rank = cholesky.rank();
        double tolerance = refinement.getAsDouble(), now = cost.missed(cholesky.factor(), rank);
        int larger = nextRank(rank);
        // The next step should cut what is missed by at least as much as the last one did.
        double next = now * Math.min(0.8, now / cost.missed(cholesky.factor(), rank * rank / larger));
        double saved = cost.cheapestRefinement(rank, now, tolerance) - cost.cheapestRefinement(larger, next, tolerance);
        return saved > cost.factor(larger) - cost.factor(rank) && cost.factor(larger) < cost.exact() / 4;
    }

    /** The cost of a refined solve has a narrow minimum in the rank, which doubling would overshoot. */
    private int nextRank(int rank) {
        return refinement.isPresent() ? rank + (rank + 1) / 2 : 2 * rank;
    }

    private Residual chooseResidual(Factor factor) {
        double[] unexplained = factor.unexplained(problem.diagonal(), problem.workers());
        boolean helps = !isNegligible(unexplained) && neighborsFit();
        if (predicts || refinement.isEmpty()) {
            return helps ? Residual.NEIGHBORS : Residual.DIAGONAL;
        }
        // As a preconditioner the noise alone beats the diagonal, which can raise the condition number.
        double missed = missed(factor, unexplained), tolerance = refinement.getAsDouble();
        return helps
                        && cost.refinement(factor.rank(), missed, tolerance, true)
                                < cost.refinement(factor.rank(), missed, tolerance, false)
                ? Residual.NEIGHBORS
                : Residual.NONE;
    }

    private Blueprint exact() {
        return new Blueprint(problem, Choices.exact(problem.size(), refinement, notes), null, null);
    }

    private Blueprint blueprint(LowRank found, Residual residual) {
        Scaffold scaffold = null;
        if (residual == Residual.NEIGHBORS) {
            Memory.require(
                    NeighborResidual.doubles(problem.size(), options.neighbors()),
                    options.neighbors() + " neighbours for each of " + problem.size() + " rows",
                    "use fewer, or the residual diagonal");
            scaffold = Scaffold.of(problem, options.neighbors());
        }
        Method method = options.method() == Method.AUTO ? Method.RPCHOLESKY : options.method();
        return new Blueprint(
                problem, new Choices(method, residual, found.factor().rank(), 0, refinement, notes), found, scaffold);
    }

    /** The trace of K − UUᵀ bounds its norm, and is the better figure once the factor is nearly complete. */
    private double missed(Factor factor, double[] unexplained) {
        return Math.min(cost.missed(factor, factor.rank()), problem.whitenedSum(unexplained));
    }

    private boolean isNegligible(double[] unexplained) {
        return problem.whitenedSum(unexplained) <= NEGLIGIBLE * problem.size();
    }

    private boolean neighborsFit() {
        return NeighborResidual.doubles(problem.size(), options.neighbors())
                <= (1 - BigMatrix.HEAP_SHARE) / 2 * Memory.budget();
    }

    /** Returns the largest rank whose factor stays on the heap. */
    private int heldRank() {
        return (int) Math.min(problem.size(), BigMatrix.HEAP_SHARE * Memory.budget() / problem.size());
    }

    private static boolean canStream(Options options) {
        return Set.of(Method.AUTO, Method.KNOTS, Method.PIVOTED, Method.RPCHOLESKY)
                        .contains(options.method())
                && Set.of(Residual.AUTO, Residual.NONE, Residual.DIAGONAL).contains(options.residual())
                && options.tolerance().isEmpty();
    }
}
