package org.covsketch.mcmc.internal;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.covsketch.inverse.Plan;
import org.covsketch.matrix.Matrix;
import org.covsketch.mcmc.GridPoint;
import org.jspecify.annotations.Nullable;

/**
 * What a sampler hands back.
 *
 * @param mean the constant mean of the model
 * @param draws for each parameter in order, one chain to a row
 * @param predictor averages over the draws at some points
 * @param shortfall by how much a tolerance was missed, if it was
 */
public record SamplerOutput(
        double mean,
        Map<String, double[][]> draws,
        List<GridPoint> grid,
        Plan plan,
        double acceptance,
        Duration setUpTime,
        Duration samplingTime,
        Function<Matrix, Mixture> predictor,
        List<String> warnings,
        @Nullable String shortfall) {
    public static final String NOISE = "noise";

    /** Warns if the variance that the factor misses is not small beside the noise. */
    static Optional<String> rankWarning(int rank, double missed, double noise) {
        return missed > 0.1 * noise
                ? Optional.of(String.format(
                        Locale.ROOT,
                        "at rank %d the factor misses a variance of %.3g, beside a noise of %.3g, so this is the posterior of the approximation and not of the exact process; raise the rank to bring them closer",
                        rank,
                        missed,
                        noise))
                : Optional.empty();
    }
}
