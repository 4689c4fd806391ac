package org.covsketch.verify.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.DoubleStream;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;
import org.covsketch.lowrank.Factor;
import org.covsketch.lowrank.LowRank;
import org.covsketch.lowrank.Probe;
import org.covsketch.mcmc.Marginal;
import org.covsketch.mcmc.Posterior;
import org.covsketch.mcmc.Proposal;
import org.covsketch.mcmc.Sampler;
import org.covsketch.mcmc.Sampling;
import org.covsketch.mcmc.internal.Diagnostics;
import org.covsketch.support.Workers;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("slow")
class MetropolisTest {
    private static final Sampling METROPOLIS = Wave.PRIORS
            .withSampler(Sampler.METROPOLIS)
            .withKernel(Kernel.se(0.3))
            .withIterations(4000);
    private static final int[] KNOTS = {1, 4, 7, 10};

    @Test
    void matchesQuadratureOfTheExactModel() {
        Posterior posterior = Wave.sample(METROPOLIS, Options.defaults());
        requireQuadrature(posterior, false);
        assertThat(posterior.acceptance()).isBetween(0.2, 0.4);
        assertThat(posterior.warnings()).isEmpty();
    }

    @Test
    void matchesQuadratureOfTheModelOnItsKnots() {
        requireQuadrature(Wave.sample(METROPOLIS, Options.defaults().withKnots(KNOTS)), true);
    }

    /** The proposal is off centre, so leaving out its density would show. */
    @Test
    void anIndependenceProposalHasTheSameTarget() {
        Proposal wide = Proposal.independent(
                random -> DoubleStream.generate(() -> random.nextGaussian(-0.5, 1.6))
                        .limit(3)
                        .toArray(),
                point -> Arrays.stream(point)
                        .map(log -> -Math.pow((log + 0.5) / 1.6, 2) / 2)
                        .sum());
        requireQuadrature(
                Wave.sample(METROPOLIS.withProposal(wide).withStart(0.1).withIterations(8000), Options.defaults()),
                false);
    }

    /** Two runs that share their knots share their posterior, and pivots that followed the length would not. */
    @ParameterizedTest
    @EnumSource(names = {"PIVOTED", "RPCHOLESKY"})
    void pivotsAreHeld(Method method) {
        Sampling sampling = METROPOLIS.withStart(0.1).withIterations(100).withBurnIn(20);
        Options options = Options.defaults().withMethod(method).withRank(4);
        Factor first = LowRank.find(Covariance.of(Kernel.se(0.3).times(1), Wave.INPUTS), options, Workers.SERIAL)
                .factor();
        int[] knots = ((Probe.Knots) first.probe()).rows();
        assertThat(Wave.sample(sampling, options).draws("length"))
                .isDeepEqualTo(Wave.sample(sampling, options.withKnots(knots)).draws("length"));
    }

    @Test
    void predictionsAreTheMixtureOverTheDraws() {
        GridSamplerTest.requireMixture(Wave.sample(METROPOLIS.withIterations(25).withBurnIn(20), Options.defaults()));
    }

    @Test
    void samplesEveryFreeParameterUnderACallersPriorAtAnyThreadCount() {
        Sampling sampling = Sampling.defaults()
                .withSampler(Sampler.METROPOLIS)
                .withKernel(Kernel.parse("2 * se(length=0.5) + 0.5 * rq(length=0.5, alpha=fixed(2))"))
                .withLogPrior(logs -> logs[1] > 0 ? Double.NEGATIVE_INFINITY : -Textbook.dot(logs, logs) / 2)
                .withStart(0.1)
                .withIterations(30)
                .withBurnIn(30);
        Options options = Options.defaults().withMethod(Method.SKETCH).withRank(6);
        Posterior posterior = Wave.sample(sampling, options);
        assertThat(posterior.parameters())
                .containsExactly("variance[1]", "length[1]", "variance[2]", "length[2]", "noise");
        assertThat(Arrays.stream(Wave.pooled(posterior, "length[1]"))).allMatch(length -> length <= 1);
        assertThat(posterior.warnings()).anyMatch(warning -> warning.contains("have not mixed"));
        try (var pool = new ForkJoinPool(1)) {
            assertThat(Wave.sample(sampling, options.withPool(pool)).draws("noise"))
                    .isDeepEqualTo(posterior.draws("noise"));
        }
    }

    /** Compares the means of the logarithms, within four standard errors. */
    private static void requireQuadrature(Posterior posterior, boolean onKnots) {
        double[] sums = new double[3];
        double total = 0, spread = Math.sqrt(13.0 / 11 / 12);
        for (double variance = -3.5; variance < 4.5; variance += 0.4) {
            for (double length = -13; length < 11; length += 0.2) {
                for (double noise = -4.5; noise < 2; noise += 0.3) {
                    double[][] c =
                            Textbook.covariance(Wave.INPUTS, Math.exp(variance), Math.exp(length), Math.exp(noise));
                    double prior = -2 * variance
                            - 2 * Math.exp(-variance)
                            - 2 * noise
                            - 0.5 * Math.exp(-noise)
                            - Math.pow((length - Math.log(spread)) / 3, 2) / 2;
                    double weight = Math.exp(prior
                            + Textbook.logLikelihood(onKnots ? throughKnots(c, Math.exp(noise)) : c, Wave.TARGETS));
                    total += weight;
                    sums[0] += weight * variance;
                    sums[1] += weight * length;
                    sums[2] += weight * noise;
                }
            }
        }
        for (int p = 0; p < sums.length; p++) {
            Marginal logs = Diagnostics.summarize(
                    Arrays.stream(posterior.draws(posterior.parameters().get(p)))
                            .map(chain -> Arrays.stream(chain).map(Math::log).toArray())
                            .toArray(double[][]::new));
            assertThat(logs.ess()).isGreaterThan(100);
            assertThat(logs.mean()).isCloseTo(sums[p] / total, within(4 * logs.sd() / Math.sqrt(logs.ess())));
        }
    }

    /** Replaces what is off the diagonal by its Nyström approximation. */
    private static double[][] throughKnots(double[][] c, double noise) {
        double[][] columns = new double[c.length][KNOTS.length];
        for (int i = 0; i < c.length; i++) {
            for (int j = 0; j < KNOTS.length; j++) {
                // A trace of the diagonal keeps the knots' block positive at the longest lengths.
                columns[i][j] = i == KNOTS[j] ? (c[i][i] - noise) * (1 + 1e-10) : c[i][KNOTS[j]];
            }
        }
        double[][] lower = Textbook.cholesky(
                Arrays.stream(KNOTS).mapToObj(knot -> columns[knot]).toArray(double[][]::new));
        Arrays.setAll(columns, i -> Textbook.solve(lower, columns[i]));
        for (int i = 0; i < c.length; i++) {
            for (int j = 0; j < i; j++) {
                c[i][j] = Textbook.dot(columns[i], columns[j]);
            }
        }
        return c;
    }
}
