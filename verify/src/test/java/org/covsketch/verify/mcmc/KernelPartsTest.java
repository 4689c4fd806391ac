package org.covsketch.verify.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.covsketch.Options;
import org.covsketch.kernel.Kernel;
import org.covsketch.mcmc.Gamma;
import org.covsketch.mcmc.Posterior;
import org.covsketch.mcmc.Sampler;
import org.covsketch.mcmc.Sampling;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Every part of a kernel is honoured, warned of or refused. */
class KernelPartsTest {
    private static final Sampling SAMPLING = Sampling.defaults().withMean(0).withSignalPrior(new Gamma(2, 2));

    @ParameterizedTest
    @EnumSource
    void aFixedWhiteTermHoldsTheNoise(Sampler sampler) {
        Posterior posterior = sample(sampler, "se(length=fixed(0.2)) + white(variance=fixed(0.5))", 5000);

        // A quadrature of the dense likelihood over t = log variance.
        double mass = 0, moment = 0;
        for (double t = -8; t < 8; t += 0.02) {
            double density = Math.exp(
                    Textbook.logLikelihood(Textbook.covariance(Wave.INPUTS, Math.exp(t), 0.2, 0.5), Wave.TARGETS)
                            - 2 * t
                            - 2 * Math.exp(-t));
            mass += density;
            moment += density * t;
        }
        assertThat(Wave.pooled(posterior, "noise")).containsOnly(0.5);
        assertThat(Arrays.stream(Wave.pooled(posterior, "variance"))
                        .map(Math::log)
                        .average()
                        .orElseThrow())
                .isCloseTo(moment / mass, within(0.035));
        assertThat(posterior.predict(new double[][] {{0.5}}).sd()[0]).isGreaterThan(Math.sqrt(0.5));
        assertThat(posterior.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            GIBBS      | se() + white(variance=0.5)                    | white terms join the noise
            METROPOLIS | se() + white() + white(variance=fixed(0.5))   | white terms join the noise
            GIBBS      | fixed(2) * se()                               | fixed factors too
            REJECTION  | rq(alpha=3)                                   | keeps alpha=3.0
            GIBBS      | 2 * se() + 3 * matern(nu=0.5)                 | keeps variance=2.0, variance=3.0
            """)
    void whatIsNotTakenAsWrittenIsWarnedOf(Sampler sampler, String kernel, String words) {
        assertThat(sample(sampler, kernel, 10).warnings()).anyMatch(warning -> warning.contains(words));
    }

    @Test
    void whatCannotBeHonouredIsRefused() {
        Kernel held = Kernel.parse("se() + white(variance=fixed(0.5))");
        assertRefused(SAMPLING.withKernel(held).withNoisePrior(new Gamma(1, 1)), "takes no prior");
        assertRefused(SAMPLING.withGrid(List.of(held, Kernel.se())), "the same fixed white term");
        assertRefused(
                SAMPLING.withKernel(Kernel.parse("se(length=[1, fixed(2)])")).withSmoothness(0.5),
                "lengths are all free");
        assertRefused(
                Sampling.defaults()
                        .withSampler(Sampler.METROPOLIS)
                        .withStart(1)
                        .withKernel(Kernel.parse("fixed(2) * se(length=fixed(1)) + white(variance=fixed(0.5))")),
                "nothing to sample");
    }

    private static Posterior sample(Sampler sampler, String kernel, int iterations) {
        return Wave.sample(
                SAMPLING.withSampler(sampler).withKernel(Kernel.parse(kernel)).withIterations(iterations),
                Options.defaults());
    }

    private static void assertRefused(Sampling sampling, String words) {
        double[][] inputs = {{0, 1}, {1, 0}, {2, 2}};
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Posterior.sample(inputs, new double[] {1, 2, 4}, sampling, Options.defaults()))
                .withMessageContaining(words);
    }
}
