package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Prior;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter;
import org.covsketch.kernel.internal.InputMap;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.kernel.internal.Rewrites;
import org.covsketch.support.Seeds;
import org.covsketch.verify.Drawn.Score;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Kinds of data on which a single kernel, or a likelihood of independent blocks, goes wrong. */
class DefaultFitTest {
    @Test
    @Tag("slow")
    void replicatesThatAgreeCountTowardsTheNoise() {
        for (double jitter : new double[] {0, 1e-9}) {
            Drawn counts = Drawn.of(5000, 1, random -> {
                int hour = random.nextInt(24), day = random.nextInt(7);
                double count = hour >= 17 && hour <= 19 ? poisson(3 + 0.3 * day, random) : 0;
                return new double[] {hour + jitter * random.nextDouble(), day + jitter * random.nextDouble(), count};
            });
            double drawn = Arrays.stream(counts.rows())
                            .filter(row -> row[0] >= 17 && row[0] < 20)
                            .mapToDouble(row -> Math.pow(row[2] - 3 - 0.3 * row[1], 2))
                            .sum()
                    / 5000;
            assertThat(counts.fit(Prior.defaults().withNoiseModel(Prior.NoiseModel.CONSTANT))
                            .noise())
                    .isCloseTo(drawn, withinPercentage(8));
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    @Tag("slow")
    void aLineIsExtrapolated(long seed) {
        GaussianProcess process = Drawn.of(15_000, seed, line(0, 10)).fit();
        Score score = Drawn.of(1000, -seed, line(10, 15)).score(process);
        assertThat(score.rmse()).isLessThan(1.3);
        assertThat(score.coverage()).isGreaterThan(0.88);
        assertThat(process.likelihood()).hasValue(Prior.Likelihood.NEIGHBORS);
        assertThat(process.warnings()).isEmpty();
    }

    @Test
    void aTrendUnderWigglesGetsALinearTermWhateverTheOffset() {
        Function<RandomGenerator, double[]> rule = random -> {
            double x = random.nextDouble(40);
            return new double[] {
                1.7e9 + 1e4 * x, 2 * x + Math.sin(3 * x) + Math.sin(4.7 * x) + 0.1 * random.nextGaussian()
            };
        };
        GaussianProcess process = Drawn.of(300, 1, rule).fit();
        assertThat(Rewrites.terms(process.kernel())).anyMatch(Kernels::isTrend);
        assertThat(process.predict(new double[][] {{1.7e9 + 1e4 * 80}}).mean()[0])
                .isCloseTo(160, within(4.0));
    }

    @Test
    void aPlainFunctionKeepsOneTerm() {
        Kernel kernel = Drawn.of(600, 1, DefaultFitTest::wave).fit().kernel();
        assertThat(kernel.parameters()).extracting(Parameter::name).containsExactly("variance", "length", "length");
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, -1.1})
    void aTurnedRidgeGetsItsAngle(double turn) {
        Drawn map = Drawn.of(500, 1, random -> {
            double x = random.nextDouble(), y = random.nextDouble();
            double along = Math.cos(turn) * x + Math.sin(turn) * y, across = Math.cos(turn) * y - Math.sin(turn) * x;
            return new double[] {x, y, Math.sin(20 * along) * Math.cos(2 * across) + 0.05 * random.nextGaussian()};
        });
        double angle = Math.log(map.fit().kernel().parameters().get(3).value());
        assertThat(Math.IEEEremainder(angle - turn, Math.PI / 2)).isCloseTo(0, within(0.03));
    }

    @Test
    @Tag("slow")
    void manyLevelsCostLittleAccuracyAndNoWarnings() {
        double[] offsets =
                Drawn.of(150, 1, random -> new double[] {random.nextGaussian()}).targets();
        Function<RandomGenerator, double[]> rule = random -> {
            int site = random.nextInt(offsets.length);
            double u = random.nextDouble();
            return new double[] {site, u, offsets[site] + Math.sin(6 * u) + 0.3 * random.nextGaussian()};
        };
        GaussianProcess process = Drawn.of(3000, 2, rule).fit(Prior.defaults().withCategories(0));
        assertThat(Drawn.of(20_000, 3, rule).score(process).rmse()).isLessThan(1.04 * 0.3);
        assertThat(process.warnings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    @Tag("slow")
    void fewRowsOfManyInputsGiveHonestIntervalsOrSaySo(long seed) {
        Function<RandomGenerator, double[]> rule = random -> {
            double[] row = random.doubles(201).toArray();
            row[200] = Math.sin(6 * row[0]) + 2 * row[1] * row[2] + 0.1 * random.nextGaussian();
            return row;
        };
        GaussianProcess process = Drawn.of(60, seed, rule).fit();
        assertThat(process.warnings()).noneMatch(warning -> warning.contains("only noise"));
        if (process.warnings().stream().noneMatch(warning -> warning.contains("overfitted"))) {
            assertThat(Drawn.of(500, -seed, rule).score(process).coverage()).isGreaterThan(0.8);
        }
    }

    @Test
    @Tag("slow")
    void twoScalesCarryAcrossWholeNights() {
        RandomGenerator random = Seeds.stream(1, "nights");
        DoubleUnaryOperator slow = matern(30, random), fast = matern(0.05, random);
        double[][] rows = IntStream.range(0, 600 * 25)
                .mapToDouble(i -> Math.floorDiv(i, 25) + 0.3 * random.nextDouble())
                .mapToObj(t -> new double[] {
                    t, slow.applyAsDouble(t) + 0.3 * fast.applyAsDouble(t) + 0.05 * random.nextGaussian()
                })
                .toArray(double[][]::new);
        var training = new Drawn(
                Arrays.stream(rows).filter(row -> (int) row[0] % 10 != 5).toArray(double[][]::new));
        Score score = new Drawn(Arrays.stream(rows)
                        .filter(row -> (int) row[0] % 10 == 5)
                        .toArray(double[][]::new))
                .score(training.fit());
        assertThat(score.rmse()).isLessThan(0.34);
        assertThat(score.coverage()).isBetween(0.9, 0.99);
    }

    @Test
    void aSkewedInputIsWarpedOrNamedWithTheRemedy() {
        Drawn rows = Drawn.of(800, 1, random -> {
            double log = 3 * random.nextGaussian(), u = random.nextDouble();
            return new double[] {Math.exp(log), u, Math.sin(log) + u + 0.1 * random.nextGaussian()};
        });
        GaussianProcess warped = rows.fit();
        assertThat(Kernels.map(warped.kernel()).has(InputMap.Part.WARP)).isTrue();
        assertThat(warped.warnings()).noneMatch(warning -> warning.contains("logarithm"));
        assertThat(rows.fit(Prior.defaults().withWarp(Prior.Warp.OFF)).warnings())
                .filteredOn(warning -> warning.contains("logarithm"))
                .singleElement()
                .asString()
                .startsWith("input 1 is");
    }

    @ParameterizedTest
    @ValueSource(ints = {200, 15_000})
    @Tag("slow")
    void outliersAreNamedAndNoOtherRow(int count) {
        Drawn rows = Drawn.of(count, 1, DefaultFitTest::wave);
        rows.rows()[16][2] = 80;
        rows.rows()[99][2] = -60;
        rows.rows()[150][2] = 100;
        assertThat(rows.fit().warnings())
                .filteredOn(warning -> warning.contains("outlier"))
                .singleElement()
                .asString()
                .startsWith("row 151 (target 100.0), row 17 (target 80.00), row 100 (target -60.00) are outliers");
    }

    @Test
    void intervalsThatCrossValidationContradictsAreReported() {
        Kernel tooSure = Kernel.parse("fixed(1) * se(length=fixed(0.3)) + white(variance=fixed(0.002))");
        assertThat(Drawn.of(300, 1, DefaultFitTest::wave)
                        .fit(Prior.defaults().withKernel(tooSure))
                        .warnings())
                .anyMatch(warning -> warning.startsWith("the intervals are too narrow"));
    }

    @Test
    void termsWithoutCoefficientsGetAVarianceEach() {
        Drawn series = Drawn.of(200, 1, random -> {
            double t = random.nextDouble(20);
            return new double[] {
                t, 50 * Math.sin(t / 3) + 0.5 * Math.sin(2 * Math.PI * t) + 0.05 * random.nextGaussian()
            };
        });
        GaussianProcess process =
                series.fit(Prior.defaults().withKernel(Kernel.parse("se(length=2) + periodic(period=1)")));
        assertThat(process.kernel().parameters())
                .filteredOn(p -> p.kind() == Parameter.Kind.VARIANCE)
                .hasSize(2);
        assertThat(process.noise()).isCloseTo(0.0025, withinPercentage(30));
    }

    private static Function<RandomGenerator, double[]> line(double from, double to) {
        return random -> {
            double x = random.nextDouble(from, to);
            return new double[] {x, 3 * x + random.nextGaussian()};
        };
    }

    private static double[] wave(RandomGenerator random) {
        double a = random.nextDouble(), b = random.nextDouble();
        return new double[] {a, b, Math.sin(6 * a) * Math.cos(3 * b) + 0.1 * random.nextGaussian()};
    }

    /** Returns a field of unit variance as a sum of waves, whose frequencies follow Matérn 3/2's spectrum, Student's t₃. */
    private static DoubleUnaryOperator matern(double length, RandomGenerator random) {
        int waves = 500;
        double[] phases = random.doubles(waves, 0, 2 * Math.PI).toArray(), frequencies = new double[waves];
        Arrays.setAll(
                frequencies,
                _ -> random.nextGaussian()
                        / length
                        / Math.sqrt(IntStream.range(0, 3)
                                        .mapToDouble(_ -> Math.pow(random.nextGaussian(), 2))
                                        .sum()
                                / 3));
        return t -> Math.sqrt(2.0 / waves)
                * IntStream.range(0, waves)
                        .mapToDouble(k -> Math.cos(frequencies[k] * t + phases[k]))
                        .sum();
    }

    private static int poisson(double mean, RandomGenerator random) {
        int count = 0;
        for (double time = random.nextExponential(); time < mean; time += random.nextExponential()) {
            count++;
        }
        return count;
    }
}
