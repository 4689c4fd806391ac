package org.covsketch.verify.eigen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Prior;
import org.covsketch.gp.eigen.BasisData;
import org.covsketch.gp.eigen.BasisLikelihood;
import org.covsketch.gp.eigen.BasisParameters;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Workers;
import org.covsketch.testing.PublicData;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The two synthetic problems of Peng and Qi (2014), held to the errors that they published. */
class PengQiTest {

    private static final Options EIGENGP = Options.defaults().withMethod(Method.EIGENGP);

    /** The reference value comes from an independent implementation. */
    @Test
    void theEvidenceOnSnelsonsDataMatchesTheReference() throws IOException {
        Matrix table = read("snelson_train.csv");
        var evidence = new BasisData(
                table.columnRange(0, 1), table.column(1), new double[table.rows()], false, false, Workers.SERIAL);
        var tied = new BasisParameters(
                Kernel.se(Math.sqrt(0.5)), Math.exp(-2), Matrix.wrap(new double[] {0.5, 1.7, 3, 4, 5.5}), null);
        assertThat(new BasisLikelihood(evidence, tied).value()).isCloseTo(-183.46619, within(1e-5));
    }

    @Tag("slow")
    @Test
    void fiveBasisPointsFollowTheExactMeanOnSnelsonsData() throws IOException {
        Matrix table = read("snelson_train.csv");
        double[][] x = table.columnRange(0, 1).toRows();
        double[][] test = Arrays.stream(read("snelson_test_inputs.csv").toRows())
                .filter(p -> -1 <= p[0] && p[0] <= 7)
                .toArray(double[][]::new);
        double[] y = table.column(1);
        // The exact process at its optimum, with the mean of 0 that the paper uses.
        double[] exact = GaussianProcess.fit(
                        x,
                        y,
                        Prior.defaults()
                                .withKernel(Kernel.se(Math.sqrt(0.5 / 1.33346)).times(0.76916))
                                .withNoise(0.079647)
                                .fixed(),
                        Options.defaults())
                .predict(test)
                .mean();
        assertThat(overTenSeeds(seed -> nmse(
                        x,
                        y,
                        test,
                        exact,
                        Prior.defaults().withMean(0),
                        EIGENGP.withRank(5).withSeed(seed))))
                .isLessThan(0.02);

        double[] withMean = GaussianProcess.fit(x, y, Prior.defaults().withKernel(Kernel.se()), Options.defaults())
                .predict(test)
                .mean();
        assertThat(overTenSeeds(seed -> nmse(
                        x,
                        y,
                        test,
                        withMean,
                        Prior.defaults(),
                        EIGENGP.withRank(5).withSeed(seed))))
                .isLessThan(0.02);
    }

    @Test
    void jointLearningStaysModestJustBeyondTheData() throws IOException {
        Matrix table = read("snelson_train.csv");
        for (int seed = 1; seed <= 10; seed++) {
            GaussianProcess process = GaussianProcess.fit(
                    table.columnRange(0, 1).toRows(),
                    table.column(1),
                    Prior.defaults(),
                    EIGENGP.withJointLearning().withRank(5).withSeed(seed));
            // The inputs run from 0 to 6, and the targets from about −2 to 2.
            for (double mean :
                    process.predict(new double[][] {{-1}, {-0.5}, {6.5}, {7}}).mean()) {
                assertThat(mean).as("seed %d", seed).isBetween(-3.0, 3.0);
            }
        }
    }

    @Tag("slow")
    @Test
    void fifteenBasisPointsFollowAFunctionOfVaryingSmoothness() {
        DoubleUnaryOperator f = x -> x * Math.sin(x * x * x);
        assertThat(overTenSeeds(seed -> {
                    var random = new SplittableRandom(seed);
                    double[] x = random.doubles(200, 0, 3).toArray(),
                            test = random.doubles(500, 0, 3).toArray();
                    double[] y = Arrays.stream(x)
                            .map(f)
                            .map(value -> value + 0.5 * random.nextGaussian())
                            .toArray();
                    return nmse(
                            Matrix.wrap(x).toRows(),
                            y,
                            Matrix.wrap(test).toRows(),
                            Arrays.stream(test).map(f).toArray(),
                            Prior.defaults(),
                            EIGENGP.withRank(15).withSeed(seed));
                }))
                .isLessThan(0.05);
    }

    private static double overTenSeeds(LongToDoubleFunction error) {
        return LongStream.rangeClosed(1, 10).mapToDouble(error).average().orElseThrow();
    }

    private static double nmse(
            double[][] x, double[] y, double[][] test, double[] truth, Prior prior, Options options) {
        double[] means = GaussianProcess.fit(x, y, prior, options).predict(test).mean();
        double average = Arrays.stream(y).average().orElseThrow();
        return IntStream.range(0, truth.length)
                        .mapToDouble(i -> Math.pow(truth[i] - means[i], 2))
                        .sum()
                / Arrays.stream(truth).map(t -> Math.pow(t - average, 2)).sum();
    }

    private static Matrix read(String name) throws IOException {
        return Matrix.ofRows(PublicData.rows(name).stream()
                .map(fields ->
                        Arrays.stream(fields).mapToDouble(Double::parseDouble).toArray())
                .toArray(double[][]::new));
    }
}
