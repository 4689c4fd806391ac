package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.covsketch.Options;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Prior;
import org.covsketch.gp.Seasons;
import org.covsketch.kernel.CalendarYears;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class SeasonsTest {
    private static final LocalDateTime START = LocalDateTime.of(2019, 12, 1, 0, 0);

    @Test
    void aSeasonOnATrendIsNotTakenForNoise() throws IOException {
        double[][] rows;
        try (InputStream in = Objects.requireNonNull(getClass().getResourceAsStream("/trend-season.csv"))) {
            rows = new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .skip(1)
                    .map(line -> Arrays.stream(line.split(",", -1))
                            .mapToDouble(Double::parseDouble)
                            .toArray())
                    .toArray(double[][]::new);
        }
        Matrix table = Matrix.ofRows(rows);
        GaussianProcess fit = fit(table.column(0), table.column(1), Seasons.auto());
        assertThat(Math.sqrt(fit.noise())).isCloseTo(0.3, within(0.05));
        assertThat(fit.logLikelihood()).isGreaterThan(-590);
        assertThat(Seasons.periodsOf(fit.kernel())).containsExactly(new double[] {1}, within(1e-4));
    }

    /** Noise, autoregressions, walks, smooth curves and a step, at even and uneven times, as numbers and as dates. */
    @Tag("slow")
    @Test
    void seriesWithNoSeasonGetNone() {
        for (int seed = 0; seed < 20; seed++) {
            var random = new SplittableRandom(seed);
            int n = new int[] {60, 150, 800, 1500}[seed % 4];
            double[] days = seed % 3 == 0 ? random.doubles(n, 0, n).sorted().toArray() : counting(n),
                    values = new double[n];
            double state = 0, slope = 0;
            for (int i = 0; i < n; i++) {
                slope = 0.95 * slope + 0.1 * random.nextGaussian();
                state = switch (seed % 5) {
                    case 0 -> 0;
                    case 1 -> 0.8 * state + random.nextGaussian();
                    case 2 -> state + random.nextGaussian();
                    case 3 -> 0.95 * state + slope;
                    default -> 3.0 * i / n + (i > 0.6 * n ? 1 : 0);
                };
                values[i] = state + 0.3 * random.nextGaussian();
            }
            GaussianProcess fit = seed % 7 < 4
                    ? fit(dates(days, 86_400), values, Seasons.auto().alongDates(0))
                    : fit(days, values, Seasons.auto());
            assertThat(Seasons.periodsOf(fit.kernel()))
                    .as("series %s: %s", seed, fit.kernel())
                    .isEmpty();
        }
    }

    @Tag("slow")
    @Test
    void aDayAndAWeekKeepTheirPhaseIntoALeapYear() {
        var random = new SplittableRandom(1);
        DoubleUnaryOperator load = hour -> 2 * Math.sin(2 * Math.PI * hour / 24) + (hour % 168 >= 120 ? -1.5 : 0);
        double[] hours = IntStream.range(0, 1680)
                .filter(hour -> hour % 400 < 350)
                .asDoubleStream()
                .toArray();
        double[] values = Arrays.stream(hours)
                .map(hour -> load.applyAsDouble(hour) + 0.2 * random.nextGaussian())
                .toArray();
        GaussianProcess fit = fit(dates(hours, 3600), values, Seasons.auto().alongDates(0));
        assertThat(fit.kernel().toString()).contains("period=fixed(1d)", "period=fixed(7d)");
        double[] ahead = IntStream.range(1680, 2016).asDoubleStream().toArray();
        assertThat(error(fit, dates(ahead, 3600), Arrays.stream(ahead).map(load).toArray()))
                .isLessThan(0.15);
    }

    @Test
    void theFundamentalIsFoundAtUnevenTimesUnderAStrongerHarmonic() {
        var random = new SplittableRandom(2);
        DoubleUnaryOperator truth =
                t -> t / 10 + 0.6 * Math.sin(2 * Math.PI * t / 7.3) + Math.cos(4 * Math.PI * t / 7.3);
        double[] times = random.doubles(250, 0, 100).toArray(),
                ahead = random.doubles(50, 100, 115).toArray();
        GaussianProcess fit = fit(
                times,
                Arrays.stream(times)
                        .map(t -> truth.applyAsDouble(t) + 0.2 * random.nextGaussian())
                        .toArray(),
                Seasons.auto());
        assertThat(Seasons.periodsOf(fit.kernel())).containsExactly(new double[] {7.3}, within(0.02));
        assertThat(error(fit, ahead, Arrays.stream(ahead).map(truth).toArray())).isLessThan(0.15);
    }

    @Tag("slow")
    @Test
    void unrelatedPeriodsAreNotTakenForHarmonics() {
        var random = new SplittableRandom(1);
        double[] times = counting(400),
                values =
                        Arrays.stream(times)
                                .map(t -> Math.sin(2 * Math.PI * t / 9.7)
                                        + 0.7 * Math.sin(2 * Math.PI * t / 41)
                                        + 0.2 * random.nextGaussian())
                                .toArray();
        assertThat(Seasons.periodsOf(fit(times, values, Seasons.auto()).kernel()))
                .containsExactly(new double[] {9.7, 41}, within(0.2));
    }

    @Test
    void aSeasonMayGrow() {
        var random = new SplittableRandom(3);
        DoubleUnaryOperator truth = month -> 100 + month + (5 + month / 6) * Math.sin(2 * Math.PI * month / 12);
        double[] months = counting(144),
                ahead = IntStream.range(144, 156).asDoubleStream().toArray();
        GaussianProcess fit = fit(
                months,
                Arrays.stream(months)
                        .map(t -> truth.applyAsDouble(t) + random.nextGaussian())
                        .toArray(),
                Seasons.auto());
        // A season that stayed at its average size would err by 9.
        assertThat(error(fit, ahead, Arrays.stream(ahead).map(truth).toArray())).isLessThan(2);
    }

    @Test
    void seasonsCanBeNamedOrTurnedOff() {
        var random = new SplittableRandom(4);
        double[] times = counting(60),
                values =
                        Arrays.stream(times)
                                .map(t -> Math.sin(2 * Math.PI * t / 6) + 0.1 * random.nextGaussian())
                                .toArray();
        assertThat(Seasons.periodsOf(fit(times, values, Seasons.off()).kernel()))
                .isEmpty();
        assertThat(Seasons.periodsOf(fit(times, values, Seasons.of(11, 6)).kernel()))
                .containsExactly(6, 11);
        Prior given = Prior.defaults().withKernel(Kernel.se()).withSeasons(Seasons.of(6));
        assertThat(Seasons.periodsOf(GaussianProcess.fit(Matrix.wrap(times).toRows(), values, given, Options.defaults())
                        .kernel()))
                .containsExactly(6);
        assertThatThrownBy(() -> GaussianProcess.fit(new double[60][2], values, given, Options.defaults()))
                .hasMessageContaining("Seasons.along");
        assertThatThrownBy(() -> fit(times, values, Seasons.of(0.5))).hasMessageContaining("shorter than");
    }

    private static GaussianProcess fit(double[] times, double[] values, Seasons seasons) {
        return GaussianProcess.fit(
                Matrix.wrap(times).toRows(), values, Prior.defaults().withSeasons(seasons), Options.defaults());
    }

    private static double error(GaussianProcess fit, double[] times, double[] truth) {
        double[] mean = fit.predictMean(Matrix.wrap(times).toRows());
        return Math.sqrt(IntStream.range(0, mean.length)
                .mapToDouble(i -> Math.pow(mean[i] - truth[i], 2))
                .average()
                .orElseThrow());
    }

    private static double[] counting(int count) {
        return IntStream.range(0, count).asDoubleStream().toArray();
    }

    private static double[] dates(double[] steps, int seconds) {
        return Arrays.stream(steps)
                .map(step -> CalendarYears.of(START.plusSeconds(Math.round(step * seconds))))
                .toArray();
    }
}
