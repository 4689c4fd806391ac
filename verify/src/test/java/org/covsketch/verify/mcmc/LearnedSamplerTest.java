package org.covsketch.verify.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ForkJoinPool;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Prediction;
import org.covsketch.gp.Prior;
import org.covsketch.kernel.Kernel;
import org.covsketch.mcmc.Gamma;
import org.covsketch.mcmc.GridPoint;
import org.covsketch.mcmc.Marginal;
import org.covsketch.mcmc.Posterior;
import org.covsketch.mcmc.Sampler;
import org.covsketch.mcmc.Sampling;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LearnedSamplerTest {
    private static final double[][] NEW_INPUTS = {{0.31, 400}, {0.77, 900}, {1.1, 100}};

    /** The posteriors are near normal, flat in the noise down to its prior's limit, and flat in the length. */
    @ParameterizedTest
    @CsvSource({"40, 1, 0.2", "25, 1, 0", "30, 0, 1"})
    @Tag("slow")
    void matchesQuadratureOfTheDenseLikelihood(int rows, double signal, double noise) {
        Surface data = Surface.of(rows, signal, noise);
        Posterior posterior = data.sample(Sampling.defaults().withIterations(10_000), Options.defaults());
        var exact = new DenseQuadrature(posterior, data.inputs, data.targets, NEW_INPUTS);
        double[][] draws = DenseQuadrature.PARAMETERS.stream()
                .map(name -> Arrays.stream(Wave.pooled(posterior, name))
                        .map(Math::log)
                        .toArray())
                .toArray(double[][]::new);
        double[] means = new double[3], sds = new double[3];
        for (int p = 0; p < 3; p++) {
            int i = p;
            means[i] = exact.mean(logs -> logs[i]);
            sds[i] = Math.sqrt(exact.mean(logs -> Math.pow(logs[i] - means[i], 2)));
            assertThat(Arrays.stream(draws[i]).average().orElseThrow()).isCloseTo(means[i], within(0.03 * sds[i]));
            for (int q = 0; q <= p; q++) {
                int j = q;
                double covariance = IntStream.range(0, draws[i].length)
                        .mapToDouble(d -> (draws[i][d] - means[i]) * (draws[j][d] - means[j]))
                        .average()
                        .orElseThrow();
                assertThat(covariance)
                        .isCloseTo(
                                exact.mean(logs -> (logs[i] - means[i]) * (logs[j] - means[j])),
                                within(0.06 * sds[i] * sds[j]));
            }
        }
        Prediction prediction = posterior.predict(NEW_INPUTS);
        for (int i = 0; i < NEW_INPUTS.length; i++) {
            assertThat(prediction.mean()[i] - posterior.mean())
                    .isCloseTo(exact.predictedMean(i), within(0.1 * exact.latentSd(i)));
            assertThat(prediction.latentSd()[i]).isCloseTo(exact.latentSd(i), withinPercentage(10));
        }
    }

    @Test
    @Tag("slow")
    void neighboursGiveThePosteriorOfTheExactProcessWhereLowRankDoesNot() {
        Surface data = Surface.of(600, 1, 0.05);
        Sampling sampling = startingAt(Kernel.matern(1.5, 0.4, 900), 0.01);
        Options lowRank = Options.defaults().withRank(8);
        Posterior exact = data.sample(sampling, Options.defaults());
        Posterior neighbors = data.sample(sampling, lowRank);
        Posterior diagonal = data.sample(sampling, lowRank.withResidual(Residual.DIAGONAL));
        assertThat(exact.plan().method()).isEqualTo(Method.EXACT);
        assertThat(neighbors.plan().residual()).isEqualTo(Residual.NEIGHBORS);
        for (String name : exact.parameters()) {
            Marginal reference = exact.marginal(name);
            assertThat(neighbors.marginal(name).mean()).isCloseTo(reference.mean(), within(0.5 * reference.sd()));
        }
        Marginal noise = exact.marginal("noise");
        assertThat(diagonal.marginal("noise").mean()).isNotCloseTo(noise.mean(), within(3 * noise.sd()));
    }

    @Test
    @Tag("slow")
    void findsANarrowPosteriorFromAPoorStart() {
        Surface data = Surface.of(500, 1, 0.1);
        Posterior near = data.sample(startingAt(Kernel.se(0.3, 900), 0.01), Options.defaults());
        Posterior far = data.sample(startingAt(Kernel.se(0.03, 90), 1e-7), Options.defaults());
        for (String name : List.of("length", "noise")) {
            Marginal reference = near.marginal(name);
            assertThat(far.marginal(name).mean()).isCloseTo(reference.mean(), within(0.1 * reference.sd()));
            assertThat(far.marginal(name).sd()).isCloseTo(reference.sd(), withinPercentage(8));
        }
        assertThat(far.warnings()).isEmpty();
    }

    @Test
    void keepsTheProportionsAndTheAccuracyOfTheFit() {
        Surface data = Surface.of(100, 1, 0.1);
        GaussianProcess fit = GaussianProcess.fit(data.inputs, data.targets);
        Posterior posterior = Posterior.sample(data.inputs, data.targets);
        assertThat(posterior.parameters()).containsExactly("variance", "length", "noise");
        assertThat(posterior.mean()).isEqualTo(fit.mean());
        assertThat(posterior.grid().stream().mapToDouble(GridPoint::share).sum())
                .isCloseTo(1, within(1e-12));
        // The first input is the more relevant, though the second has the larger numbers.
        assertThat(fit.kernel().parameters().get(1).value())
                .isBetween(
                        posterior.marginal("length").hpd95().lower(),
                        posterior.marginal("length").hpd95().upper());
        Prediction ours = posterior.predict(NEW_INPUTS), theirs = fit.predict(NEW_INPUTS);
        for (int i = 0; i < NEW_INPUTS.length; i++) {
            assertThat(ours.mean()[i]).isCloseTo(theirs.mean()[i], within(0.3 * theirs.latentSd()[i]));
        }
        try (var pool = new ForkJoinPool(5)) {
            Posterior again =
                    data.sample(Sampling.defaults(), Options.defaults().withPool(pool));
            assertThat(again.draws("noise")).isDeepEqualTo(posterior.draws("noise"));
            assertThat(again.predict(NEW_INPUTS).sd()).isEqualTo(ours.sd());
        }
    }

    @Test
    void copiesOfRowsChangeNothing() {
        Surface data = Surface.of(40, 1, 0.2);
        var twice = new Surface(
                IntStream.range(0, 80).mapToObj(i -> data.inputs[i % 40]).toArray(double[][]::new),
                IntStream.range(0, 80).mapToDouble(i -> data.targets[i % 40]).toArray());
        Sampling sampling = startingAt(Kernel.se(0.3, 900), 0.04);
        assertThat(twice.sample(sampling, Options.defaults()).marginal("noise").mean())
                .isCloseTo(
                        data.sample(sampling, Options.defaults())
                                .marginal("noise")
                                .mean(),
                        withinPercentage(1));
    }

    @Test
    void holdsAFixedNoiseAndAGivenMean() {
        Sampling sampling = Sampling.defaults()
                .withSampler(Sampler.LEARNED)
                .withKernel(Kernel.parse("se(length=[1, 1000]) + white(variance=fixed(0.04))"))
                .withMean(3);
        Posterior posterior = Surface.of(40, 1, 0.2).sample(sampling, Options.defaults());
        assertThat(Wave.pooled(posterior, "noise")).containsOnly(0.04);
        assertThat(posterior.mean()).isEqualTo(3);
        assertThat(posterior.marginal("length").mean()).isBetween(0.15, 0.6);
    }

    @Test
    void warnsOfMassOnTheEdge() {
        Sampling precise = startingAt(Kernel.se(0.3, 900), 1e-9).withNoisePrior(new Gamma(1, 1e-20));
        assertThat(Surface.of(200, 1, 0).sample(precise, Options.defaults()).warnings())
                .anyMatch(warning -> warning.contains("piles up at the grid's least ratio"));
    }

    @Test
    void aKernelAGridOrASolverSelectsGibbs() {
        Sampling plain = Sampling.defaults().withIterations(20);
        Options options = Options.defaults();
        BiConsumer<Sampling, Options> isGibbs =
                (sampling, solver) -> assertThat(Wave.sample(sampling, solver).draws("noise"))
                        .isDeepEqualTo(Wave.sample(sampling.withSampler(Sampler.GIBBS), solver)
                                .draws("noise"));
        isGibbs.accept(plain.withKernel(Kernel.se()), options);
        isGibbs.accept(plain.withLengths(0.1, 0.2), options);
        isGibbs.accept(plain.withScaledInputs(), options);
        isGibbs.accept(plain, options.withRank(5));
        isGibbs.accept(plain, options.withMethod(Method.EXACT));
        assertThat(Wave.sample(plain, options.withSeed(2)).draws("noise"))
                .isDeepEqualTo(Wave.sample(plain.withSampler(Sampler.LEARNED), options.withSeed(2))
                        .draws("noise"));
    }

    @Test
    void refusesWhatItWouldIgnore() {
        Sampling learned = Sampling.defaults().withSampler(Sampler.LEARNED);
        Map.of(
                        "its own lengths", learned.withLengths(1),
                        "metropolis only", learned.withStart(1),
                        "constant mean", learned.withLearning(Prior.defaults().withLinearTrend()),
                        "learned only", learned.withLearning(Prior.defaults()).withSampler(Sampler.GIBBS))
                .forEach((words, sampling) -> assertThatIllegalArgumentException()
                        .isThrownBy(() -> Wave.sample(sampling, Options.defaults()))
                        .withMessageContaining(words));
    }

    private static Sampling startingAt(Kernel kernel, double noise) {
        return Sampling.defaults()
                .withLearning(
                        Prior.defaults().withKernel(kernel).withNoise(noise).fixed());
    }

    /** A function of two inputs in different units, with noise. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Surface(double[][] inputs, double[] targets) {
        static Surface of(int rows, double signal, double noiseSd) {
            var random = new Random(rows);
            double[][] inputs = Stream.generate(() -> new double[] {random.nextDouble(), 1000 * random.nextDouble()})
                    .limit(rows)
                    .toArray(double[][]::new);
            return new Surface(
                    inputs,
                    Arrays.stream(inputs)
                            .mapToDouble(x -> 3
                                    + signal * Math.sin(7 * x[0]) * Math.cos(x[1] / 500)
                                    + noiseSd * random.nextGaussian())
                            .toArray());
        }

        Posterior sample(Sampling sampling, Options options) {
            return Posterior.sample(inputs, targets, sampling, options);
        }
    }
}
