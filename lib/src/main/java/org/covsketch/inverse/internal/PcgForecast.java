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
import org.covsketch.operator.Problem;
import org.covsketch.operator.SingleOperator;
import org.covsketch.residual.NeighborPilot;
import org.covsketch.support.Lazy;

/**
 * Predicts what refinement would cost with each preconditioner and product, and finds the cheapest.
 *
 * <p>Without neighbours, the iterations follow from how much the factor misses. With them, they follow an empirical law
 * in what {@link NeighborPilot} measures. That law is good to a factor of about 2, which is enough: the total cost is
 * flat near its minimum.
 */
final class PcgForecast {
    /** The rank at which neighbours are tried, and the lowest that is planned. */
    static final int PILOT_RANK = 32;

    private static final int[] SHARED_COUNTS = {128, 192, 256, 320, 448, 576, 704, 960};

    private final Problem problem;
    private final CostModel cost;
    private final double tolerance;
    private final double heldShare;
    private final double missedAtPilot;
    private final Lazy<NeighborPilot> pilot;

    PcgForecast(Problem problem, Factor factor, double tolerance) {
        this.problem = problem;
        this.tolerance = tolerance;
        cost = new CostModel(problem);
        heldShare = SingleOperator.share(problem);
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
        boolean needless = plain.cost < cost.neighbors(NeighborChoice.LIGHT, rank) + 2 * cost.pass();
        if (residual != Residual.NEIGHBORS && (residual != Residual.AUTO || needless)) {
            return plain;
        }
        var single = NeighborChoice.single(problem.options().neighbors());
        Stream<NeighborChoice> shared = problem.options().hasNeighbors()
                ? Stream.empty()
                : Arrays.stream(SHARED_COUNTS).mapToObj(NeighborChoice::shared);
        List<Route> routes = Stream.concat(shared, Stream.of(single))
                .filter(choice -> choice.fitsBeside(rank, problem.size()))
                .map(choice -> route(rank, missed, choice))
                .toList();
        return Stream.concat(residual == Residual.AUTO ? Stream.of(plain) : Stream.empty(), routes.stream())
                .min(Comparator.comparingDouble(Route::cost))
                .orElseGet(() -> route(rank, missed, single));
    }

    private Route route(int rank, double missed, NeighborChoice neighbors) {
        double iterations = iterations(missed, neighbors);
        CostModel.Products products = cost.cheapestProducts(iterations, tolerance, heldShare);
        return new Route(
                neighbors,
                products.kind(),
                cost.neighbors(neighbors, rank) + iterations * cost.precondition(neighbors, rank) + products.cost());
    }

    private double iterations(double missed, NeighborChoice neighbors) {
        double digits = Math.log(2 / tolerance), plain = digits / Math.log1p(2 / (Math.sqrt(1 + missed) - 1));
        if (neighbors.count() == 0) {
            return Math.max(1, plain);
        }
        // A row's own neighbours are worth a little more than as many that it shares.
        double effective = (neighbors.shared() ? 1 : 1.25) * neighbors.count();
        double screened = digits
                * (0.1
                        + 46
                                * Math.pow(problem.size() / 1e4, 0.43)
                                * Math.sqrt(pilot.get().leak())
                                * Math.pow(pilot.get().dimension(), 0.75)
                                * Math.pow(effective, -0.6)
                                * Math.pow(missed / missedAtPilot, 0.13));
        return Math.max(1, 1 / Math.hypot(1 / plain, 1 / screened));
    }

    /** One way to refine, and its cost. */
    record Route(NeighborChoice neighbors, KernelProduct product, double cost) {}
}
