package org.covsketch.lowrank;

import java.util.Arrays;
import java.util.Optional;
import org.covsketch.Options;
import org.covsketch.kernel.Covariance;
import org.covsketch.support.Mean;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/** Tests factors against ‖K − UUᵀ‖_F ≤ limit. */
final class Tolerance {
    /** Above this many rows a pass would dominate a column method, so the error is estimated from sampled rows. */
    static final int MOST_ROWS_MEASURED = 50_000;

    /** Up to this many rows a sample is no cheaper than the whole. */
    private static final int FEWEST_ROWS_SAMPLED = 1000;

    private static final double STANDARD_ERRORS = 4;

    private final Covariance k;
    private final long seed;
    private final Workers workers;
    private final double limit;

    Tolerance(Covariance k, Options options, Workers workers) {
        this.k = k;
        this.seed = options.seed();
        this.workers = workers;
        double asked = options.tolerance().orElseThrow();
        limit = options.isToleranceRelative() ? asked * error(Factor.empty(k.size()), -STANDARD_ERRORS) : asked;
    }

    double limit() {
        return limit;
    }

    /** Returns the shortest prefix of the factor that is within the limit, if the whole of it is. */
    Optional<Factor> shortestPrefix(Factor factor) {
        if (k.size() > MOST_ROWS_MEASURED) {
            return error(factor, STANDARD_ERRORS) <= limit ? Optional.of(bisect(factor)) : Optional.empty();
        }
        if (k.size() > FEWEST_ROWS_SAMPLED && sampled(factor, -STANDARD_ERRORS) > limit) {
            return Optional.empty();
        }
        double[] errors = FrobeniusError.ofPrefixes(k, factor, workers);
        int tooShort =
                (int) Arrays.stream(errors).filter(error -> error > limit).count();
        return tooShort < errors.length ? Optional.of(factor.truncate(tooShort)) : Optional.empty();
    }

    /** Says by how much a factor misses the limit. */
    String shortfall(Factor factor) {
        return "the tolerance %s was not reached: the error is %s at rank %s, and the rank can grow no further"
                .formatted((float) limit, (float) error(factor, 0), factor.rank());
    }

    private Factor bisect(Factor factor) {
        int fails = -1, meets = factor.rank();
        while (meets - fails > 1 + meets / 32) {
            int middle = (fails + meets) / 2;
            if (error(factor.truncate(middle), STANDARD_ERRORS) <= limit) {
                meets = middle;
            } else {
                fails = middle;
            }
        }
        return factor.truncate(meets);
    }

    private double error(Factor factor, double standardErrors) {
        return k.size() > MOST_ROWS_MEASURED
                ? Math.max(0, sampled(factor, standardErrors))
                : FrobeniusError.exact(k, factor, workers);
    }

    private double sampled(Factor factor, double standardErrors) {
        double[] unexplained = factor.unexplained(k.diagonal(), workers);
        Mean error =
                FrobeniusError.sampled(k, factor, unexplained, Seeds.stream(seed, "tolerance", factor.rank()), workers);
        return error.value() + standardErrors * error.standardError();
    }
}
