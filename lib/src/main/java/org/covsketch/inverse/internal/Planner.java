package org.covsketch.inverse.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.covsketch.InsufficientMemoryException;
import org.covsketch.KernelProduct;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.inverse.internal.PcgForecast.Route;
import org.covsketch.kernel.internal.FactorCovariance;
import org.covsketch.kernel.internal.OperatorCovariance;
import org.covsketch.lowrank.Factor;
import org.covsketch.lowrank.LowRank;
import org.covsketch.lowrank.PartialCholesky;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.BigMatrix;
import org.covsketch.operator.Problem;
import org.covsketch.operator.SingleOperator;
import org.covsketch.residual.NoiselessNeighbors;
import org.covsketch.residual.RowGroups;
import org.covsketch.residual.Scaffold;
import org.covsketch.support.Check;
import org.covsketch.support.Lazy;
import org.covsketch.support.Memory;

/** Settles every choice that the options leave open, from the {@link CostModel} and the memory. */
public final class Planner {
    /** The relative residual of refinement when none is given. */
    public static final double DEFAULT_REFINEMENT = 1e-6;

    /** A fit that nobody asked to refine aims to bring its means within this share of the noise's sd of the exact ones. */
    private static final double MEAN_ERROR = 0.05;

    private static final double FINEST_UNASKED = 1e-8;

    private static final int ALWAYS_EXACT_ROWS = 4096;
    private static final int TYPICAL_ITERATIONS = 50;
    private static final int FIRST_RANK = 128;
    private static final int LARGEST_RANK = 4096;

    /** Beyond this many rows, a factor beside the multipole product and neighbours is held to so many entries. */
    private static final int MANY_ROWS = 1 << 17, FACTOR_ENTRIES = 1 << 25;

    /** Below this rank, streaming a full-sized factor is more accurate than holding a small one. */
    private static final int SMALLEST_HELD_RANK = 64;

    /** A factor that misses less than this share of the noise, on average, needs no neighbours and no refinement. */
    private static final double NEGLIGIBLE = 1e-4;

    /** The share that refinement which nobody asked for may add to the cost of a fit. */
    private static final double UNASKED_SHARE = 1.0 / 3;

    /** The typical cost of all in a fit that is not factoring. Learning counts whether or not it ran, so that a fixed fit repeats a learned one. */
    private static final double OVERHEAD = 2e11;

    private static final String ZERO_NOISE =
            "with zero noise a low-rank matrix has no inverse; give a positive noise, or use the method exact";

    private final Problem problem;
    private final Options options;
    private final CostModel cost;

    /** Whether variances will come from the approximation, so that it is more than a preconditioner. */
    private final boolean predicts;

    private final List<String> notes = new ArrayList<>();
    private final Lazy<Optional<MultipoleRoute>> multipole;
    private OptionalDouble refinement;

    private Planner(Problem problem, boolean predicts, OptionalDouble refinement) {
        this.problem = problem;
        this.options = problem.options();
        this.cost = new CostModel(problem);
        this.predicts = predicts;
        this.refinement = refinement;
        multipole = new Lazy<>(() -> MultipoleRoute.of(problem));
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

    /** Returns whether the options ask for an approximation P, and not just for a way to answers about C. */
    public static boolean isApproximationAsked(Options options) {
        return options.method() != Method.AUTO
                || !isRankOpen(options)
                || options.knots().isPresent()
                || !options.mayRefine();
    }

    private static boolean isRankOpen(Options options) {
        return options.rank().isEmpty() && options.tolerance().isEmpty() && !options.isStreaming();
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
        // Where the product was asked for, this refuses a kernel that does not suit before any other work.
        boolean multipoleAsked =
                options.product() == KernelProduct.MULTIPOLE && multipole.get().isPresent();
        boolean rankIsOpen = isRankOpen(options);
        boolean allOpen = options.method() == Method.AUTO && options.residual() == Residual.AUTO && rankIsOpen;
        if (problem.k() instanceof OperatorCovariance && options.method() != Method.EXACT) {
            return ofOperator();
        }
        if (allOpen
                && problem.k() instanceof FactorCovariance(Matrix features)
                && features.rows() < problem.size()
                && problem.leastNoise() > 0) {
            var plan = new Choices(
                    Method.EXACT, Residual.NONE, features.rows(), 0, KernelProduct.TILES, 0, refinement, notes);
            return new Blueprint(problem, plan, new LowRank(Factor.given(features), null), null, null);
        }
        if (problem.leastNoise() == 0 && !DenseFactorization.fits(problem.size())) {
            throw new InsufficientMemoryException(
                    "with zero noise only a dense factorisation serves, and one of " + problem.size()
                            + " rows does not fit; if the matrix is a sum such as BBᵀ + D, give the diagonal D as the noise, and leave it out of the matrix");
        }
        boolean small = problem.size() <= ALWAYS_EXACT_ROWS && DenseFactorization.fits(problem.size());
        if (options.method() == Method.EXACT || (allOpen && (small || problem.leastNoise() == 0))) {
            if (!rankIsOpen) {
                notes.add("the method exact ignores the rank and the tolerance");
            }
            return exact();
        }
        Check.that(problem.leastNoise() > 0, ZERO_NOISE);
        boolean grows = options.method() == Method.AUTO && rankIsOpen;
        if (refinement.isEmpty() && options.mayRefine() && (multipoleAsked || (allOpen && hasLinearProduct()))) {
            refinement = OptionalDouble.of(unaskedTolerance());
        }
        if (grows
                && heldRank() >= Math.min(problem.size(), PcgForecast.PILOT_RANK)
                && winningMultipole().isPresent()) {
            return grownBesideMultipole(winningMultipole().get());
        }
        if (grows && heldRank() >= Math.min(problem.size(), SMALLEST_HELD_RANK)) {
            boolean asked = !predicts || options.refinement().isPresent();
            return asked && refinement.isPresent() ? grownForRefinement(allOpen) : grownAlone(allOpen);
        }
        return ofGivenSize();
    }

    /** Products are all there is, so the factor is a sketch, and nothing corrects it. */
    private Blueprint ofOperator() {
        Check.that(
                Set.of(Method.AUTO, Method.SKETCH, Method.PROJECTION).contains(options.method())
                        && Set.of(Residual.AUTO, Residual.NONE).contains(options.residual())
                        && Set.of(KernelProduct.AUTO, KernelProduct.TILES).contains(options.product())
                        && options.tolerance().isEmpty()
                        && options.knots().isEmpty()
                        && !options.isStreaming(),
                "these options need entries of the covariance, and an operator has only products; use the method sketch, projection or exact, with no tolerance, residual or product");
        Method method = options.method() == Method.AUTO ? Method.SKETCH : options.method();
        Check.that(problem.leastNoise() > 0 || !isApproximationAsked(options), ZERO_NOISE);
        LowRank found = isApproximationAsked(options)
                ? LowRank.find(problem.k(), options.withMethod(method), problem.workers())
                : OperatorSketch.of(problem, refinement.orElseThrow());
        return new Blueprint(
                problem,
                new Choices(method, Residual.NONE, found.factor().rank(), 0, KernelProduct.TILES, 0, refinement, notes),
                found,
                null,
                null);
    }

    private Blueprint ofGivenSize() {
        int rank = LowRank.rank(options, problem.size());
        boolean streams = options.isStreaming() || (canStream(options) && !BigMatrix.fitsHeap(rank, problem.size()));
        if (streams) {
            notes.add("the factor is streamed and not held, so its knots come from a sample of the rows");
        }
        if (options.tolerance().isPresent() && LowRank.samplesTolerance(problem.size())) {
            notes.add("the tolerance was checked on sampled rows, with a margin of four standard errors");
        }
        LowRank found = LowRank.find(problem.k(), streams ? options.withStreaming() : options, problem.workers());
        if (streams) {
            // A forecast would cost a streamed factor another sweep.
            Residual residual = options.residual() == Residual.AUTO ? Residual.DIAGONAL : options.residual();
            return blueprint(found, residual, NeighborChoice.NONE, productWithoutForecast());
        }
        return refinement.isEmpty() ? unrefined(found) : refined(found);
    }

    /** The factor serves as a preconditioner, so it is as large as makes the whole solve cheapest. */
    private Blueprint grownForRefinement(boolean allOpen) {
        var search = new RankSearch(
                problem, Math.min(heldRank(), LARGEST_RANK), refinement.orElseThrow(), options.residual());
        // A regression's variances still come from the approximation.
        Factor factor = search.run(predicts ? FIRST_RANK : PcgForecast.PILOT_RANK);
        Route route = route(factor, search.forecast());
        return allOpen && DenseFactorization.fits(problem.size()) && cost.exact() < route.cost()
                ? exact()
                : refined(new LowRank(factor, null), route);
    }

    /** Iterations are cheap, so the factor is large only if it can then do without neighbours. */
    private Blueprint grownBesideMultipole(MultipoleRoute route) {
        int most = Math.min(heldRank(), LowRank.DEFAULT_RANK);
        int modest = modestRank();
        if (modest < most
                && (options.residual() == Residual.NEIGHBORS
                        || (options.residual() == Residual.AUTO
                                && route.neighbors().fits(problem.size())))) {
            Problem sample = route.sample();
            most = isNegligible(
                            sample, grown(sample, Math.min(sample.size(), most)).unexplained())
                    ? most
                    : modest;
        }
        return refined(new LowRank(grown(problem, most).factor(), null));
    }

    /** A fit's variances gain from any rank. Solves gain little, so for many rows they take none. */
    private int modestRank() {
        boolean many = problem.size() > MANY_ROWS;
        if (!predicts) {
            return many ? 0 : PcgForecast.PILOT_RANK;
        }
        return many ? Math.max(PcgForecast.PILOT_RANK, FACTOR_ENTRIES / problem.size()) : LowRank.DEFAULT_RANK;
    }

    /** The approximation is the answer, unless an exact one turns out to be cheap. */
    private Blueprint grownAlone(boolean allOpen) {
        PartialCholesky cholesky = grown(problem, Math.min(heldRank(), LowRank.DEFAULT_RANK));
        if (allOpen && predicts) {
            cholesky = SteepSpectrum.extend(problem, cholesky, heldRank());
        }
        var found = new LowRank(cholesky.factor(), null);
        boolean wanting = allOpen && !isNegligible(problem, cholesky.unexplained());
        if (wanting && DenseFactorization.fits(problem.size()) && cost.exact() < CostModel.WORTH_SPENDING) {
            refinement = OptionalDouble.empty();
            return exact();
        }
        if (refinement.isPresent()) {
            return refined(found);
        }
        Optional<Route> route = wanting && options.mayRefine() ? unaskedRoute(found.factor()) : Optional.empty();
        if (route.isEmpty()) {
            return unrefined(found);
        }
        refinement = OptionalDouble.of(DEFAULT_REFINEMENT);
        return refined(found, route.get());
    }

    /** Doubles the rank until next to nothing is missed. */
    private static PartialCholesky grown(Problem problem, int most) {
        var cholesky = new PartialCholesky(problem.k(), problem.options(), most, problem.workers())
                .growTo(Math.min(most, FIRST_RANK));
        while (cholesky.rank() < most && !cholesky.isExhausted() && !isNegligible(problem, cholesky.unexplained())) {
            cholesky.growTo(Math.min(most, 2 * cholesky.rank()));
        }
        return cholesky;
    }

    /** Where the multipole product would serve at any size, a fit is always refined, by whichever product is cheapest. */
    private boolean hasLinearProduct() {
        return multipole.get().filter(MultipoleRoute::isLinear).isPresent();
    }

    private Optional<MultipoleRoute> winningMultipole() {
        return refinement.isEmpty() ? Optional.empty() : multipole.get().filter(MultipoleRoute::wins);
    }

    /** A mean errs by at most ‖r‖·√(variance/noise), and ‖y‖ is about √(n·variance). */
    private double unaskedTolerance() {
        double enough = MEAN_ERROR * problem.leastNoise() / (problem.rounding().scale() * Math.sqrt(problem.size()));
        return enough < DEFAULT_REFINEMENT ? Math.max(FINEST_UNASKED, enough) : DEFAULT_REFINEMENT;
    }

    /** Refinement is worth a share of the fit, and a fixed sum where the factor alone needs few passes. */
    private Optional<Route> unaskedRoute(Factor factor) {
        if (2 * cost.pass() > CostModel.WORTH_SPENDING) {
            return Optional.empty();
        }
        int rank = factor.rank();
        var forecast = new PcgForecast(problem, factor, DEFAULT_REFINEMENT);
        Route route = route(factor, forecast);
        double replaced = cost.neighbors(cost.lightNeighbors(rank), rank) + cost.pass();
        double whole = replaced + cost.factor(rank) + OVERHEAD;
        boolean nearlyExact = PcgForecast.missed(problem, factor) < 1 && route.cost() < CostModel.WORTH_SPENDING;
        return nearlyExact || route.cost() - replaced < UNASKED_SHARE * whole ? Optional.of(route) : Optional.empty();
    }

    /** A regression takes neighbours wherever they improve its predictions, and solves only where they save time. */
    private Route route(Factor factor, PcgForecast forecast) {
        double[] unexplained = factor.unexplained(problem.diagonal(), problem.workers());
        double missed = Math.min(PcgForecast.missed(problem, factor), problem.whitenedSum(unexplained));
        boolean open = options.residual() == Residual.AUTO && predicts;
        return forecast.cheapest(factor.rank(), missed, open ? correction(unexplained) : options.residual());
    }

    private Blueprint refined(LowRank found) {
        Factor factor = found.factor();
        Optional<MultipoleRoute> fast = winningMultipole();
        if (fast.isEmpty()) {
            return refined(found, route(factor, new PcgForecast(problem, factor, refinement.orElseThrow())));
        }
        Residual residual = options.residual() == Residual.AUTO
                ? correction(factor.unexplained(problem.diagonal(), problem.workers()))
                : options.residual();
        NeighborChoice neighbors = residual == Residual.NEIGHBORS ? fast.get().neighbors() : NeighborChoice.NONE;
        return refined(
                found, new Route(neighbors, KernelProduct.MULTIPOLE, fast.get().solveCost()));
    }

    private Blueprint refined(LowRank found, Route route) {
        // As a preconditioner the noise alone beats the diagonal, which can raise the condition number.
        Residual without = predicts ? Residual.DIAGONAL : Residual.NONE;
        Residual chosen = route.neighbors().count() > 0 ? Residual.NEIGHBORS : without;
        return blueprint(
                found,
                options.residual() == Residual.AUTO ? chosen : options.residual(),
                route.neighbors(),
                route.product());
    }

    private Blueprint unrefined(LowRank found) {
        Residual residual = options.residual() == Residual.AUTO
                ? correction(found.factor().unexplained(problem.diagonal(), problem.workers()))
                : options.residual();
        return blueprint(found, residual, cost.lightNeighbors(found.factor().rank()), productWithoutForecast());
    }

    private Residual correction(double[] unexplained) {
        boolean helps = !isNegligible(problem, unexplained)
                && NeighborChoice.single(options.neighbors()).fits(problem.size());
        return helps ? Residual.NEIGHBORS : Residual.DIAGONAL;
    }

    /** Prices the products for a typical solve, if anything will iterate: refinement, or an inverse's log-determinant. */
    private KernelProduct productWithoutForecast() {
        if (options.product() != KernelProduct.AUTO) {
            return options.product();
        }
        if (winningMultipole().isPresent()) {
            return KernelProduct.MULTIPOLE;
        }
        boolean iterates = refinement.isPresent() || !predicts;
        return iterates
                ? cost.cheapestProducts(TYPICAL_ITERATIONS, DEFAULT_REFINEMENT, SingleOperator.share(problem))
                        .kind()
                : KernelProduct.TILES;
    }

    private Blueprint exact() {
        KernelProduct product = options.product() == KernelProduct.AUTO ? KernelProduct.TILES : options.product();
        return new Blueprint(
                problem,
                new Choices(Method.EXACT, Residual.NONE, problem.size(), 0, product, 0, refinement, notes),
                null,
                null,
                null);
    }

    private Blueprint blueprint(LowRank found, Residual residual, NeighborChoice neighbors, KernelProduct product) {
        Method method = options.method() == Method.AUTO ? Method.RPCHOLESKY : options.method();
        boolean conditions = residual == Residual.NEIGHBORS;
        int count = conditions ? (int) Math.min(neighbors.members(), problem.size()) - 1 : 0;
        var plan = new Choices(method, residual, found.factor().rank(), count, product, 0, refinement, notes);
        if (!conditions) {
            return new Blueprint(problem, plan, found, null, null);
        }
        if (product != KernelProduct.MULTIPOLE
                || neighbors.shared()
                || NoiselessNeighbors.doubles(problem.size(), count) > Memory.budget() / 4) {
            return new Blueprint(problem, plan, found, neighbors.groups(problem), null);
        }
        Scaffold scaffold = neighbors.scaffold(problem);
        return new Blueprint(problem, plan, found, RowGroups.single(scaffold), scaffold);
    }

    private static boolean isNegligible(Problem problem, double[] unexplained) {
        return problem.whitenedSum(unexplained) <= NEGLIGIBLE * problem.size();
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
