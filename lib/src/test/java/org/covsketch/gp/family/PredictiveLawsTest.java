package org.covsketch.gp.family;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each law's predictions against brute-force sums over the latent value. */
class PredictiveLawsTest {
    private static final List<NumericLaw> COUNTS = List.of(
            new PoissonLaw(), new NegativeBinomialLaw(1e-3), new NegativeBinomialLaw(0.4), new NegativeBinomialLaw(5));

    @ParameterizedTest
    @CsvSource({"0.3, 0", "-2, 0.5", "1, 1.01", "4, 3", "-20, 100"})
    void classProbabilitiesAverageOverTheLatentValue(double mean, double sd) {
        double expected = average(f -> 1 / (1 + Math.exp(-f)), mean, sd);
        assertThat(BernoulliLaw.probabilities(mean, sd))
                .containsExactly(new double[] {1 - expected, expected}, within(1e-7));
    }

    @ParameterizedTest
    @CsvSource({"-3, 0.2", "0.5, 0", "1, 0.6", "3, 0.02", "2.5, 0.5"})
    void countsAgreeWithTheSumOfTheirProbabilities(double mean, double sd) {
        for (NumericLaw law : COUNTS) {
            double total = 0,
                    first = 0,
                    second = 0,
                    lower = law.quantile(0.025, mean, sd),
                    upper = law.quantile(0.975, mean, sd);
            for (int y = 0; total < 1 - 1e-8 && y < 5000; y++) {
                double count = y, probability = Math.exp(law.logPredictive(y, mean, sd)), before = total;
                total += probability;
                first += y * probability;
                second += count * count * probability;
                assertThat(y == lower).isEqualTo(before < 0.025 && total >= 0.025);
                assertThat(y == upper).isEqualTo(before < 0.975 && total >= 0.975);
                if (y == 0 || y == upper) {
                    assertThat(probability)
                            .isCloseTo(
                                    average(f -> Math.exp(law.logDensity(count, f)), mean, sd), withinPercentage(1e-4));
                    assertThat(law.cumulative(y, mean, sd)).isCloseTo(total, within(1e-6));
                }
            }
            assertThat(law.mean(mean, sd)).isCloseTo(first, withinPercentage(0.01));
            assertThat(law.deviation(mean, sd)).isCloseTo(Math.sqrt(second - first * first), withinPercentage(0.1));
        }
    }

    @Test
    void hugeCountsHaveNormalOrLogNormalQuantiles() {
        var law = new PoissonLaw();
        assertThat(law.quantile(0.975, Math.log(4e6), 0)).isCloseTo(4e6 + 1.959964 * 2000, within(2.0));
        assertThat(law.quantile(0.025, 20, 1)).isCloseTo(Math.exp(20 - 1.959964), withinPercentage(1e-3));
    }

    @ParameterizedTest
    @CsvSource({"2.1, 0", "4, 0.3", "4, 10", "100, 1"})
    void studentsPredictionIsTheSumOfANormalAndAT(double degrees, double sd) {
        var law = new StudentLaw(0.25, degrees);
        for (double y : new double[] {1, 3, 40}) {
            assertThat(law.logPredictive(y, 1, sd))
                    .isCloseTo(Math.log(average(f -> Math.exp(law.logDensity(y, f)), 1, sd)), within(1e-5));
        }
        double lower = law.quantile(0.025, 1, sd), step = (law.quantile(0.975, 1, sd) - lower) / 2000;
        double held = IntStream.range(0, 2000)
                .mapToDouble(i -> step * Math.exp(law.logPredictive(lower + (i + 0.5) * step, 1, sd)))
                .sum();
        assertThat(held).isCloseTo(0.95, within(1e-5));
    }

    private static double average(DoubleUnaryOperator function, double mean, double sd) {
        double step = 1.0 / 400;
        return IntStream.rangeClosed(-3600, 3600)
                .mapToDouble(i -> i * step)
                .map(z -> step * Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI) * function.applyAsDouble(mean + sd * z))
                .sum();
    }
}
