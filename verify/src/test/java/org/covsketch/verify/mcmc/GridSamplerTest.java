package org.covsketch.verify.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.AccuracyException;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.gp.Prediction;
import org.covsketch.kernel.Kernel;
import org.covsketch.mcmc.Gamma;
import org.covsketch.mcmc.GridPoint;
import org.covsketch.mcmc.Marginal;
import org.covsketch.mcmc.Posterior;
import org.covsketch.mcmc.Sampler;
import org.covsketch.mcmc.Sampling;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class GridSamplerTest {
    private static final double[][] LINE =
            IntStream.range(0, 600).mapToObj(i -> new double[] {i / 600.0}).toArray(double[][]::new);
    private static final double[] CURVE =
            Textbook.draw(Textbook.covariance(LINE, 2, 0.05, 0.01), new SplittableRandom(1));

    /** The references are quadratures of the dense likelihood. The margins are four standard errors. */
    @ParameterizedTest
    @CsvSource({
        "GIBBS, NONE, 0.0211, 0.0492, 0.2017, 0.7280, 10.6525, 1.3255",
        "REJECTION, NONE, 0.0211, 0.0492, 0.2017, 0.7280, 10.6525, 1.3255",
        "GIBBS, DIAGONAL, 0.1548, 0.3296, 0.4097, 0.1059, 7.9172, 1.6008",
        "REJECTION, DIAGONAL, 0.1548, 0.3296, 0.4097, 0.1059, 7.9172, 1.6008"
    })
    void matchesQuadrature(
            Sampler sampler,
            Residual residual,
            double p1,
            double p3,
            double p9,
            double p27,
            double noisePrecision,
            double signalPrecision) {
        Posterior posterior = Wave.sample(
                Wave.PRIORS.withGrid(Wave.GRID).withSampler(sampler).withIterations(50_000),
                Wave.TOP_THREE.withResidual(residual));
        assertThat(shares(posterior)).containsExactly(new double[] {p1, p3, p9, p27}, within(0.005));
        assertThat(meanReciprocal(posterior, "noise")).isCloseTo(noisePrecision, within(0.04));
        assertThat(meanReciprocal(posterior, "variance")).isCloseTo(signalPrecision, within(0.009));
    }

    @Test
    void weightsMultiplyThePosterior() {
        Posterior posterior = Wave.sample(
                Wave.PRIORS.withGrid(Wave.GRID, 1 / 0.1548, 1 / 0.3296, 1 / 0.4097, 1 / 0.1059), Wave.TOP_THREE);
        assertThat(shares(posterior)).containsExactly(new double[] {0.25, 0.25, 0.25, 0.25}, within(0.02));
    }

    /** If data come from the prior, the rank of the truth among the draws is uniform (Talts et al. 2018). */
    @ParameterizedTest
    @EnumSource(names = {"GIBBS", "REJECTION"})
    void isCalibrated(Sampler sampler) {
        var random = new SplittableRandom(2);
        int trials = 400, bins = 10;
        double[] lengths =
                DoubleStream.iterate(0.05, length -> 1.3 * length).limit(12).toArray();
        List<String> names = List.of("variance", "length", "noise");
        int[][] counts = new int[names.size()][bins];
        for (int trial = 0; trial < trials; trial++) {
            // A Gamma variable of shape 2 is the sum of two exponentials.
            double[] truth = {
                2 / (random.nextExponential() + random.nextExponential()),
                lengths[random.nextInt(lengths.length)],
                0.5 / (random.nextExponential() + random.nextExponential())
            };
            Posterior posterior = Posterior.sample(
                    Wave.INPUTS,
                    Textbook.draw(Textbook.covariance(Wave.INPUTS, truth[0], truth[1], truth[2]), random),
                    Wave.PRIORS
                            .withSampler(sampler)
                            .withLengths(lengths)
                            .withChains(1)
                            .withBurnIn(20)
                            .withIterations(99),
                    Options.defaults().withSeed(trial));
            for (int p = 0; p < truth.length; p++) {
                double value = truth[p];
                double[] draws = Wave.pooled(posterior, names.get(p));
                long below = Arrays.stream(draws).filter(draw -> draw < value).count();
                long ties = Arrays.stream(draws).filter(draw -> draw == value).count();
                counts[p][(int) (below + random.nextLong(ties + 1)) / bins]++;
            }
        }
        double expected = (double) trials / bins;
        for (int[] ranks : counts) {
            // The 99.9% point of chi-squared on nine degrees of freedom.
            assertThat(Arrays.stream(ranks)
                            .mapToDouble(count -> Math.pow(count - expected, 2) / expected)
                            .sum())
                    .isLessThan(27.9);
        }
    }

    @Test
    void thePlacedGridAgreesWithAFineOneAndMixes() {
        Options options = Options.defaults().withRank(80);
        Posterior placed = Posterior.sample(LINE, CURVE, Sampling.defaults(), options);
        double[] lengths = IntStream.range(0, 600)
                .mapToDouble(i -> 0.01 * Math.pow(25, i / 599.0))
                .toArray();
        Posterior fine = Posterior.sample(LINE, CURVE, Sampling.defaults().withLengths(lengths), options);
        assertThat(placed.warnings()).isEmpty();
        assertThat(placed.grid()).hasSizeLessThan(80);
        assertThat(fine.grid()).hasSizeLessThan(lengths.length);
        // From a quadrature of the dense likelihood over all three parameters, in NumPy.
        assertThat(placed.marginal("length").mean()).isCloseTo(0.05551, within(0.00015));
        assertThat(placed.marginal("length").sd()).isCloseTo(0.00279, withinPercentage(5));
        for (String name : placed.parameters()) {
            Marginal ours = placed.marginal(name), reference = fine.marginal(name);
            assertThat(ours.mean()).isCloseTo(reference.mean(), within(0.07 * reference.sd()));
            assertThat(ours.sd()).isCloseTo(reference.sd(), withinPercentage(8));
            assertThat(ours.ess()).isGreaterThan(5000);
        }
    }

    @Test
    void resultsFollowTheUnitsAndNotTheThreads() {
        Posterior plain = Wave.sample(Wave.GIBBS, Options.defaults());
        double[][] inputs = Arrays.stream(Wave.INPUTS)
                .map(x -> new double[] {1e3 * x[0] + 1e6})
                .toArray(double[][]::new);
        Posterior scaled = Posterior.sample(
                inputs, Arrays.stream(Wave.TARGETS).map(y -> 1e-4 * y + 7).toArray(), Wave.GIBBS, Options.defaults());
        Map.of("length", 1e3, "variance", 1e-8, "noise", 1e-8)
                .forEach((name, factor) -> assertThat(
                                scaled.marginal(name).hpd95().upper() / factor)
                        .isCloseTo(plain.marginal(name).hpd95().upper(), withinPercentage(5)));
        try (var pool = new ForkJoinPool(5)) {
            assertThat(Wave.sample(Wave.GIBBS, Options.defaults().withPool(pool))
                            .draws("noise"))
                    .isDeepEqualTo(plain.draws("noise"));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"EXACT", "SKETCH", "PROJECTION", "KNOTS", "PIVOTED", "RPCHOLESKY"})
    void predictionsAreTheMixtureOverTheDraws(Method method) {
        Posterior posterior = Wave.sample(
                Wave.PRIORS.withLengths(0.1, 0.15, 0.2).withIterations(200),
                Options.defaults().withMethod(method).withRank(Wave.ROWS));
        requireMixture(posterior);
    }

    /** Holds predictions inside and far outside the data to the exact process's, averaged over every draw. */
    static void requireMixture(Posterior posterior) {
        double[][] points = {{0.33}, {1.2}, {9}};
        double[] variances = Wave.pooled(posterior, "variance"),
                lengths = Wave.pooled(posterior, "length"),
                noises = Wave.pooled(posterior, "noise");
        Prediction predictive = posterior.predict(points);
        for (int p = 0; p < points.length; p++) {
            double[][] joint = Stream.concat(Arrays.stream(Wave.INPUTS), Stream.<double[]>of(points[p]))
                    .toArray(double[][]::new);
            double mean = 0, square = 0;
            for (int d = 0; d < noises.length; d++) {
                double[][] lower = Textbook.cholesky(Textbook.covariance(joint, variances[d], lengths[d], noises[d]));
                double centre = Textbook.dot(Textbook.solve(lower, Wave.TARGETS), lower[Wave.ROWS]);
                mean += centre / noises.length;
                square += (centre * centre + Math.pow(lower[Wave.ROWS][Wave.ROWS], 2)) / noises.length;
            }
            assertThat(predictive.mean()[p]).isCloseTo(mean, within(1e-7));
            assertThat(predictive.sd()[p]).isCloseTo(Math.sqrt(square - mean * mean), within(1e-7));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"SKETCH", "PROJECTION", "KNOTS", "PIVOTED", "RPCHOLESKY"})
    void aToleranceSetsEachRank(Method method) {
        Sampling sampling = Sampling.defaults().withLengths(0.05, 0.5).withIterations(500);
        Options options = Options.defaults().withMethod(method).withTolerance(1e-4);
        Posterior posterior = Posterior.sample(LINE, CURVE, sampling, options);
        assertThat(posterior.grid().getFirst().rank())
                .isBetween(3 * posterior.grid().getLast().rank(), 120);
        assertThat(posterior.marginal("noise").mean()).isCloseTo(0.01, withinPercentage(15));
        assertThatThrownBy(() -> Posterior.sample(LINE, CURVE, sampling, options.withRank(3)))
                .isInstanceOf(AccuracyException.class);
    }

    @Test
    void aGridOverSmoothnessPrefersTheTruth() {
        Posterior posterior = Posterior.sample(
                Arrays.copyOf(LINE, 150),
                Arrays.copyOf(CURVE, 150),
                Sampling.defaults().withSmoothness(0.5, 2.5),
                Options.defaults());
        assertThat(posterior.parameters()).containsExactly("variance", "length", "nu", "noise");
        assertThat(posterior.marginal("nu").mean()).isGreaterThan(2.4);
    }

    @Test
    void warnsOfAPoorGridRankOrUnits() {
        Options options = Options.defaults().withRank(80);
        assertThat(Posterior.sample(LINE, CURVE, Sampling.defaults().withLengths(0.02, 0.025, 0.03), options)
                        .warnings())
                .anyMatch(warning -> warning.contains("piles up at the grid's longest length, 0.03"));
        assertThat(Posterior.sample(LINE, CURVE, Sampling.defaults().withLengths(0.02, 0.05, 0.2), options)
                        .warnings())
                .anyMatch(warning -> warning.contains("too coarse"));
        assertThat(Posterior.sample(LINE, CURVE, Sampling.defaults().withLengths(0.05), options.withRank(8))
                        .warnings())
                .anyMatch(warning -> warning.contains("raise the rank"));
        double[] noiseless =
                Arrays.stream(LINE).mapToDouble(x -> Math.sin(3 * x[0])).toArray();
        Sampling precise = Sampling.defaults().withLengths(1).withNoisePrior(new Gamma(1, 1e-12));
        assertThat(Posterior.sample(LINE, noiseless, precise, options).warnings())
                .anyMatch(warning -> warning.contains("rounding shapes"));
        double[][] mixed = IntStream.range(0, Wave.ROWS)
                .mapToObj(i -> new double[] {i / 11.0, 1000 * (i % 3)})
                .toArray(double[][]::new);
        assertThat(Posterior.sample(mixed, Wave.TARGETS, Wave.GIBBS, Options.defaults())
                        .warnings())
                .anyMatch(warning -> warning.contains("one length is shared"));
        Posterior scaled =
                Posterior.sample(mixed, Wave.TARGETS, Sampling.defaults().withScaledInputs(), Options.defaults());
        assertThat(scaled.marginal("length[2]").mean()
                        / scaled.marginal("length[1]").mean())
                .isCloseTo(2601.8, within(0.1));
    }

    @Test
    void refusesWhatItCannotSample() {
        Sampling plain = Sampling.defaults();
        Options options = Options.defaults();
        for (Residual residual : List.of(Residual.SDD, Residual.NEIGHBORS)) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> Wave.sample(plain, options.withResidual(residual)))
                    .withMessageContaining("none or diagonal");
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Wave.sample(plain, options.withMethod(Method.EIGENGP)))
                .withMessageContaining("eigengp");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Wave.sample(plain.withStart(1), options))
                .withMessageContaining("metropolis only");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Wave.sample(plain.withKernel(Kernel.rq(1)).withSmoothness(1.5), options))
                .withMessageContaining("se or matern");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Posterior.sample(Wave.INPUTS, new double[Wave.ROWS]))
                .withMessageContaining("constant");
    }

    private static double[] shares(Posterior posterior) {
        return posterior.grid().stream().mapToDouble(GridPoint::share).toArray();
    }

    private static double meanReciprocal(Posterior posterior, String parameter) {
        return Arrays.stream(Wave.pooled(posterior, parameter))
                .map(value -> 1 / value)
                .average()
                .orElseThrow();
    }
}
