package org.covsketch.verify.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.covsketch.inverse.Interval;
import org.covsketch.mcmc.Marginal;
import org.covsketch.mcmc.internal.Diagnostics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DiagnosticsTest {
    private final RandomGenerator random = new SplittableRandom(1);

    @ParameterizedTest
    @ValueSource(doubles = {-0.3, 0, 0.5, 0.9})
    void anAutoregressiveSeriesHasItsKnownEffectiveSize(double correlation) {
        Marginal marginal = Diagnostics.summarize(chains(50_000, correlation));
        assertThat(marginal.ess()).isCloseTo(200_000 * (1 - correlation) / (1 + correlation), withinPercentage(8));
        assertThat(marginal.sd()).isCloseTo(1 / Math.sqrt(1 - correlation * correlation), withinPercentage(2));
        assertThat(marginal.rhat()).isCloseTo(1, within(0.003));
    }

    @Test
    void aChainThatStraysOrDriftsIsNoticed() {
        double[][] chains = chains(1000, 0);
        assertThat(Diagnostics.warning(Map.of("x", Diagnostics.summarize(chains))))
                .isEmpty();
        Arrays.setAll(chains[0], i -> chains[0][i] + 2);
        // Two halves of eight are off by 2, so their means have the variance 6/7.
        assertThat(Diagnostics.summarize(chains).rhat()).isCloseTo(Math.sqrt(13.0 / 7), within(0.04));
        assertThat(Diagnostics.warning(Map.of("x", Diagnostics.summarize(chains))))
                .isPresent();
        Arrays.setAll(chains[1], i -> chains[1][i] + i / 250.0);
        assertThat(Diagnostics.summarize(new double[][] {chains[1]}).rhat()).isGreaterThan(1.3);
    }

    @Test
    void theIntervalOfAnExponentialStartsAtZero() {
        Interval interval = Diagnostics.summarize(new double[][] {
                    DoubleStream.generate(random::nextExponential)
                            .limit(100_000)
                            .toArray()
                })
                .hpd95();
        assertThat(interval.lower()).isCloseTo(0, within(0.001));
        assertThat(interval.upper()).isCloseTo(-Math.log(0.05), within(0.05));
    }

    private double[][] chains(int length, double correlation) {
        return Stream.generate(() -> DoubleStream.iterate(0, last -> correlation * last + random.nextGaussian())
                        .limit(length)
                        .toArray())
                .limit(4)
                .toArray(double[][]::new);
    }
}
