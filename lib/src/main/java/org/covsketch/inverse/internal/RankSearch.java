package org.covsketch.inverse.internal;

import org.covsketch.Residual;
import org.covsketch.lowrank.Factor;
import org.covsketch.lowrank.PartialCholesky;
import org.covsketch.operator.Problem;

/** Grows a randomly pivoted factor to the rank at which factoring and refining together cost least. */
final class RankSearch {
    /** High enough to show how fast the spectrum falls, and low enough to cost nothing. */
    private static final int FIRST_RANK = 108;

    /** Growing further is worth this share of the best total so far, just to see more of the spectrum. */
    private static final double WORTH_EXPLORING = 0.02;

    /** A smooth kernel's spectrum falls ever faster, so the slope so far is extended a little steeper. */
    private static final double STEEPENING = 1.2;

    private final Problem problem;
    private final CostModel cost;
    private final Residual residual;
    private final int most;
    private final PartialCholesky cholesky;
    private final PcgForecast forecast;

    /** Searches up to the given rank, for refinement to the tolerance with this residual. */
    RankSearch(Problem problem, int most, double tolerance, Residual residual) {
        this.problem = problem;
        this.most = most;
        this.residual = residual;
        cost = new CostModel(problem);
        cholesky = new PartialCholesky(problem.k(), problem.options(), most, problem.workers())
                .growTo(Math.min(most, FIRST_RANK));
        forecast = new PcgForecast(problem, cholesky.factor(), tolerance);
    }

    PcgForecast forecast() {
        return forecast;
    }

    /** Returns the best factor of at least this rank, unless the numerical rank is lower. */
    Factor run(int least) {
        int best = 0;
        double lowest = Double.POSITIVE_INFINITY;
        for (int rank = Math.min(most, least); ; rank = Math.min(most, next(rank))) {
            Factor factor = cholesky.growTo(rank).factor();
            factor = factor.truncate(Math.min(rank, factor.rank()));
            double missed = PcgForecast.missed(problem, factor);
            boolean whole = factor.rank() == cholesky.rank();
            if (whole) {
                // The trace of K − UUᵀ bounds its norm, and is the better figure once the factor is nearly complete.
                missed = Math.min(missed, problem.whitenedSum(cholesky.unexplained()));
            }
            double total = total(factor.rank(), missed);
            if (!(total >= lowest)) {
                best = factor.rank();
                lowest = total;
            }
            if (whole && (rank == most || cholesky.isExhausted() || !mayImprove(factor, missed, lowest))) {
                return best < factor.rank() ? factor.truncate(best).compact() : factor;
            }
        }
    }

    /** Looks at every higher rank and not just the next, since the cost has one minimum with neighbours and one without. */
    private boolean mayImprove(Factor factor, double missed, double lowest) {
        int rank = factor.rank();
        if (cost.factor(next(rank)) < WORTH_EXPLORING * lowest) {
            return true;
        }
        double halving =
                Math.min(0.7, Math.pow(missed / PcgForecast.missed(problem, factor.truncate(rank / 2)), STEEPENING));
        for (int higher = next(rank);
                higher < next(most) && cost.factor(higher) < cost.exact() / 4;
                higher = next(higher)) {
            if (total(higher, missed * Math.pow(halving, Math.log((double) higher / rank) / Math.log(2))) < lowest) {
                return true;
            }
        }
        return false;
    }

    private double total(int rank, double missed) {
        return cost.factor(rank) + forecast.cheapest(rank, missed, residual).cost();
    }

    private static int next(int rank) {
        return rank + (rank + 1) / 2;
    }
}
