package org.covsketch.inverse.internal;

import static org.covsketch.matrix.internal.BigMatrix.PANEL;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.covsketch.KernelProduct;
import org.covsketch.Residual;
import org.covsketch.lowrank.Factor;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.operator.HeldOperator;
import org.covsketch.operator.Problem;
import org.covsketch.residual.NeighborPilot;
import org.covsketch.support.Lazy;

/**
 * Predicts what refinement would cost with each preconditioner and product, and finds the cheapest.
 *
 * <p>Without neighbours, the iterations follow from how much the factor misses. With them, they follow an empirical law
 * in what {@link NeighborPilot} measures. That law is good to a factor of about 2, which is enough: the total cost is
 * flat near its minimum.
 */
final class RefinementForecast {
    /** The rank at which neighbours are tried, and the lowest that is planned. */
    static final int PILOT_RANK = 32;

    private static final int[] POOLED_COUNTS = {30, 45, 64, 90, 128};

    /** Beyond this ratio of its rounding to the noise, a held K is likely to stall the iteration. */
    private static final double STALLING_ROUNDING = 10;

    private final Problem problem;
    private final CostModel cost;
    private final double tolerance;
    private final double heldShare;
    private final double missedAtPilot;
    private final Lazy<NeighborPilot> pilot;

    RefinementForecast(Problem problem, Factor factor, double tolerance) {
        this.problem = problem;
        this.tolerance = tolerance;
        cost = new CostModel(problem);
        heldShare = HeldOperator.share(problem);
        Factor first = factor.truncate(Math.min(factor.rank(), PILOT_RANK));
        missedAtPilot = Math.max(1, missed(problem, first));
        pilot = new Lazy<>(() -> NeighborPilot.of(problem, first));
    }

    /** Estimates ‖K − UUᵀ‖₂ over the noise, from the squared lengths of the factor's last columns. */
    static double missed(Problem problem, Factor factor) {
        int rank = factor.rank(), last = Math.min(rank, Math.max(16, rank / 8));
        if (last == 0) {
            return problem.whitenedSum(problem.diagonal());
        }
        double[] squares = new double[problem.size()];
        problem.workers()
                .forRanges(
                        problem.size(),
                        PANEL,
                        (first, count) -> System.arraycopy(
                                Dense.squaredNorms(factor.features().read(rank - last, first, last, count)),
                                0,
                                squares,
                                first,
                                count));
        return 1.5 * problem.whitenedSum(squares) / last;
    }

    /**
     * Returns the cheapest way to refine with a factor of this rank, not counting the factor itself.
     *
     * @param residual {@code AUTO} where neighbours are free to be chosen or not
     */
    Route cheapest(int rank, double missed, Residual residual) {
        Route plain = route(rank, missed, NeighborChoice.NONE);
        boolean needless = plain.cost
                < cost.neighbors(NeighborChoice.pooled(POOLED_COUNTS[0], NeighborPilot.TYPICAL), rank)
                        + 2 * cost.pass();
        if (residual != Residual.NEIGHBORS && (residual != Residual.AUTO || needless)) {
            return plain;
        }
        var single = NeighborChoice.single(problem.options().neighbors());
        Stream<NeighborChoice> pooled = problem.options().hasNeighbors()
                ? Stream.empty()
                : Arrays.stream(POOLED_COUNTS).mapToObj(count -> NeighborChoice.pooled(count, pilot.get()));
        List<Route> routes = Stream.concat(pooled, Stream.of(single))
                .filter(choice -> choice.fits(problem.size()))
                .map(choice -> route(rank, missed, choice))
                .toList();
        return Stream.concat(residual == Residual.AUTO ? Stream.of(plain) : Stream.empty(), routes.stream())
                .min(Comparator.comparingDouble(Route::cost))
                .orElseGet(() -> route(rank, missed, single));
    }

    private Route route(int rank, double missed, NeighborChoice neighbors) {
        double iterations = iterations(missed, neighbors);
        double shared = cost.neighbors(neighbors, rank) + iterations * cost.precondition(neighbors, rank);
        var tiles = new Route(neighbors, KernelProduct.TILES, shared + (iterations + 1) * cost.pass());
        // A round on the held matrix gains about five digits, and ends with a pass in double precision.
        double rounds = 1 - Math.log10(tolerance) / 5;
        var held = new Route(
                neighbors,
                KernelProduct.HELD,
                shared
                        + cost.holding(heldShare)
                        + Math.max(iterations, 2 * rounds) * cost.heldProduct(heldShare)
                        + rounds * cost.pass());
        return switch (problem.options().product()) {
            case TILES -> tiles;
            case HELD -> held;
            case AUTO, MULTIPOLE ->
                held.cost < tiles.cost && HeldOperator.roundingOverNoise(problem) < STALLING_ROUNDING ? held : tiles;
        };
    }

    private double iterations(double missed, NeighborChoice neighbors) {
        double digits = Math.log(2 / tolerance), plain = digits / Math.log1p(2 / (Math.sqrt(1 + missed) - 1));
        if (neighbors.count() == 0) {
            return Math.max(1, plain);
        }
        // Pooling is worth about twice the neighbours, and rank matters the more, the less they screen.
        double leak = pilot.get().leak(),
                root = Math.sqrt(leak),
                effective = (neighbors.isPooled() ? 2.2 : 1) * neighbors.count();
        double screened = digits
                * (0.1
                        + 75
                                * pilot.get().dimension()
                                * root
                                * (1 + 2 * leak)
                                * Math.pow(effective, -0.75)
                                * Math.pow(missed / missedAtPilot, 0.3 * root));
        return Math.max(1, 1 / Math.hypot(1 / plain, 1 / screened));
    }

    /** One way to refine, and its cost. */
    record Route(NeighborChoice neighbors, KernelProduct product, double cost) {}
}
