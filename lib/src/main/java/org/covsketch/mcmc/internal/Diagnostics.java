package org.covsketch.mcmc.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.covsketch.inverse.Interval;
import org.covsketch.mcmc.Marginal;
import org.covsketch.simd.ArrayLoops;
import org.covsketch.support.Mean;

/** Summaries of chains, after chapter 11 of Gelman et al., Bayesian Data Analysis (2013). */
public final class Diagnostics {
    private static final double LEVEL = 0.95;
    private static final double LARGEST_RHAT = 1.05;
    private static final double SMALLEST_ESS = 100;

    private Diagnostics() {}

    /** Summarises equally long chains of at least four draws. */
    public static Marginal summarize(double[][] chains) {
        double[] sorted =
                Arrays.stream(chains).flatMapToDouble(Arrays::stream).sorted().toArray();
        double mean = Mean.average(sorted), sd = Math.sqrt(variance(sorted));
        if (sd == 0) {
            return new Marginal(mean, 0, new Interval(mean, mean), Double.NaN, Double.NaN);
        }
        // Each chain is split in two, so that a drift shows as disagreement between its halves.
        int length = chains[0].length / 2;
        double[][] halves = Arrays.stream(chains)
                .flatMap(chain -> Stream.of(
                        Arrays.copyOf(chain, length), Arrays.copyOfRange(chain, chain.length - length, chain.length)))
                .toArray(double[][]::new);
        double within = Arrays.stream(halves)
                .mapToDouble(Diagnostics::variance)
                .average()
                .orElseThrow();
        double total = within * (length - 1) / length
                + variance(Arrays.stream(halves).mapToDouble(Mean::average).toArray());
        return new Marginal(
                mean, sd, shortestInterval(sorted), effectiveSize(halves, within, total), Math.sqrt(total / within));
    }

    /** Names the parameters whose chains have not mixed. */
    public static Optional<String> warning(Map<String, Marginal> marginals) {
        String unmixed = marginals.entrySet().stream()
                .filter(e -> e.getValue().rhat() > LARGEST_RHAT || e.getValue().ess() < SMALLEST_ESS)
                .map(e -> String.format(
                        Locale.ROOT,
                        "%s (R-hat %.2f, %.0f effective draws)",
                        e.getKey(),
                        e.getValue().rhat(),
                        e.getValue().ess()))
                .collect(Collectors.joining(", "));
        return unmixed.isEmpty()
                ? Optional.empty()
                : Optional.of("the chains have not mixed in " + unmixed + "; run more iterations");
    }

    private static Interval shortestInterval(double[] sorted) {
        int span = (int) Math.ceil(LEVEL * sorted.length) - 1, best = 0;
        for (int i = 1; i + span < sorted.length; i++) {
            best = sorted[i + span] - sorted[i] < sorted[best + span] - sorted[best] ? i : best;
        }
        return new Interval(sorted[best], sorted[best + span]);
    }

    /** Geyer's (1992) initial monotone sequence: sums pairs of autocorrelations while they are positive and falling. */
    private static double effectiveSize(double[][] chains, double within, double total) {
        int length = chains[0].length;
        List<double[]> centred = Arrays.stream(chains)
                .map(chain -> {
                    double mean = Mean.average(chain);
                    return Arrays.stream(chain).map(value -> value - mean).toArray();
                })
                .toList();
        double count = (double) chains.length * length;
        IntToDoubleFunction correlation = lag -> {
            double products = centred.stream()
                    .mapToDouble(chain -> ArrayLoops.INSTANCE.dot(chain, 0, chain, lag, length - lag))
                    .sum();
            return lag == 0 ? 1 : 1 - (within - products / count) / total;
        };
        double time = -1, pair = Double.POSITIVE_INFINITY;
        for (int lag = 0; lag + 1 < length && pair > 0; lag += 2) {
            pair = Math.min(pair, correlation.applyAsDouble(lag) + correlation.applyAsDouble(lag + 1));
            time += 2 * Math.max(0, pair);
        }
        // The floor of Vehtari et al. (2021) keeps a short, alternating chain from looking perfect.
        return count / Math.max(time, 1 / Math.log10(count));
    }

    private static double variance(double[] values) {
        return Mean.square(values, Mean.average(values)) * values.length / (values.length - 1);
    }
}
