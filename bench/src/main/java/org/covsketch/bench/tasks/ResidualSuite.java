package org.covsketch.bench.tasks;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.covsketch.AccuracyException;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.RealData;
import org.covsketch.bench.harness.RealData.Numbers;
import org.covsketch.bench.harness.ResultTable;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.cli.table.Roles;
import org.covsketch.cli.table.TableFormat;
import org.covsketch.cli.table.TableReader;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Prediction;
import org.covsketch.gp.Prior;
import org.covsketch.inverse.Inverse;
import org.covsketch.kernel.Covariance;
import org.covsketch.matrix.Matrix;

/** Every residual beside the exact solution, on the problems of Wang et al. (2021) and on kin40k. */
public final class ResidualSuite {
    private static final int MOST_ITERATIONS = 300;
    private static final List<Residual> RESIDUALS =
            List.of(Residual.NONE, Residual.DIAGONAL, Residual.SDD, Residual.NEIGHBORS);

    private ResidualSuite() {}

    public static void run(Measurer session, SuiteReport report) throws IOException {
        report.note("""
                Each set's kernel, noise and mean are learned once, by the default fit. The factor is `rpcholesky`'s. The time is
                that of fitting and predicting in a warm JVM, and the iterations are those to a relative residual of 1e-6.
                Every fourth row is held out, except that kin40k is tested on the first 3000 rows of its test file.
                """);
        List<Scores> all = List.of(
                compare(report, "sine", "sin x", 5, synthetic(-5, 5, 0.15, Math::sin)),
                compare(
                        report,
                        "waves",
                        "5x²·sin 12x + (x³ − 0.5)·sin(3x − 0.5) + 4·cos 2x",
                        5,
                        synthetic(
                                -0.2,
                                1.2,
                                0.45,
                                x -> 5 * x * x * Math.sin(12 * x)
                                        + (x * x * x - 0.5) * Math.sin(3 * x - 0.5)
                                        + 4 * Math.cos(2 * x))),
                compare(
                        report,
                        "co2",
                        "Mauna Loa CO₂",
                        50,
                        read("mauna_loa_co2_weekly.csv", "co2", session.size(Integer.MAX_VALUE, 200))),
                compare(
                        report,
                        "air",
                        "Air quality, CO(GT) in the first 2016 readings",
                        50,
                        read("AirQualityUCI.csv", "CO(GT)", session.size(2016, 200))),
                compare(
                        report,
                        "kin40k",
                        "kin40k",
                        512,
                        fewerTests(RealData.KIN40K.split(session).load())));
        report.note("## Where SDD helps\n\n"
                + verdict(
                        all,
                        "As a predictor, `sdd` has an RMSE over 2% below that of both `none` and `diagonal`",
                        s -> s.rmse[2] < 0.98 * Math.min(s.rmse[0], s.rmse[1]))
                + verdict(
                        all,
                        "As a preconditioner, it takes fewer iterations than `none`",
                        s -> s.iterations[2] < s.iterations[0])
                + verdict(
                        all,
                        "It beats `neighbors` in iterations, or in RMSE by over 2%,",
                        s -> s.iterations[2] < s.iterations[3] || s.rmse[2] < 0.98 * s.rmse[3]));
    }

    private static Scores compare(SuiteReport report, String name, String title, int rank, Numbers data) {
        Options plain =
                Options.defaults().withMethod(Method.RPCHOLESKY).withRank(rank).withMaxIterations(MOST_ITERATIONS);
        GaussianProcess learned = GaussianProcess.fit(data.inputs(), data.targets(), Prior.defaults(), plain);
        ResultTable table = report.table(
                name,
                title + ": n = " + data.targets().length + ", rank "
                        + learned.plan().rank(),
                "residual",
                "RMSE",
                "MAE",
                "coverage",
                "iterations",
                "seconds");
        var scores = new Scores(name, new double[RESIDUALS.size() + 1], new int[RESIDUALS.size() + 1]);
        for (int i = 0; i <= RESIDUALS.size(); i++) {
            Options options = i < RESIDUALS.size()
                    ? plain.withResidual(RESIDUALS.get(i))
                    : Options.defaults().withMethod(Method.EXACT);
            Prior prior = Prior.defaults()
                    .withKernel(learned.kernel())
                    .withNoise(learned.noise())
                    .withMean(learned.mean())
                    .fixed();
            Timed<Prediction> timed = Timed.best(
                    data.targets().length > 5000 ? 1 : 3,
                    () -> GaussianProcess.fit(data.inputs(), data.targets(), prior, options)
                            .predict(data.testInputs()));
            double[] y = data.testTargets(),
                    mean = timed.value().mean(),
                    lower = timed.value().lower95(),
                    upper = timed.value().upper95();
            scores.rmse[i] = data.rmse(mean);
            scores.iterations[i] = i < RESIDUALS.size() ? iterations(data, learned, options) : 0;
            table.row(
                    i < RESIDUALS.size() ? MethodsSuite.name(RESIDUALS.get(i)) : "exact",
                    scores.rmse[i],
                    IntStream.range(0, y.length)
                            .mapToDouble(j -> Math.abs(y[j] - mean[j]))
                            .average()
                            .orElseThrow(),
                    IntStream.range(0, y.length)
                                    .filter(j -> lower[j] <= y[j] && y[j] <= upper[j])
                                    .count()
                            / (double) y.length,
                    scores.iterations[i] > MOST_ITERATIONS
                            ? "over " + MOST_ITERATIONS
                            : scores.iterations[i] == 0 ? "" : scores.iterations[i],
                    timed.seconds());
        }
        return scores;
    }

    private static int iterations(Numbers data, GaussianProcess learned, Options options) {
        double[] centred =
                Arrays.stream(data.targets()).map(y -> y - learned.mean()).toArray();
        try {
            return Inverse.of(Covariance.of(learned.kernel(), data.inputs()), learned.noise(), options)
                    .solve(centred)
                    .iterations();
        } catch (AccuracyException notReached) {
            return Integer.MAX_VALUE;
        }
    }

    private static String verdict(List<Scores> all, String claim, Predicate<Scores> holds) {
        Function<Boolean, String> sets = wanted -> all.stream()
                .filter(s -> holds.test(s) == wanted)
                .map(Scores::name)
                .reduce((a, b) -> a + ", " + b)
                .orElse("no set");
        return "- " + claim + " on: " + sets.apply(true) + ". Not on: " + sets.apply(false) + ".\n";
    }

    private static Numbers synthetic(double from, double to, double noise, DoubleUnaryOperator function) {
        var random = new SplittableRandom(1);
        double[][] x = IntStream.range(0, 635)
                .mapToObj(i -> new double[] {from + (to - from) * i / 634})
                .toArray(double[][]::new);
        return holdOutEveryFourth(
                x,
                Arrays.stream(x)
                        .mapToDouble(
                                point -> function.applyAsDouble(point[0]) + Math.sqrt(noise) * random.nextGaussian())
                        .toArray());
    }

    private static Numbers read(String file, String target, int mostRows) {
        var format = new TableFormat(null, null, null, null, null, null, 0, List.of("-200"), List.of(), null);
        var table = new TableReader(format, System.err::println).training(RealData.file(file), Roles.ofTarget(target));
        int rows = Math.min(mostRows, table.rows());
        return holdOutEveryFourth(table.inputs().rowRange(0, rows).toRows(), Arrays.copyOf(table.target(), rows));
    }

    private static Numbers holdOutEveryFourth(double[][] x, double[] y) {
        int[] train = IntStream.range(0, y.length).filter(i -> i % 4 != 3).toArray(),
                test = IntStream.range(0, y.length).filter(i -> i % 4 == 3).toArray();
        Matrix inputs = Matrix.ofRows(x), targets = Matrix.wrap(y);
        return new Numbers(
                inputs.selectRows(train).toRows(),
                targets.selectRows(train).column(0),
                inputs.selectRows(test).toRows(),
                targets.selectRows(test).column(0));
    }

    private static Numbers fewerTests(Numbers data) {
        int tests = Math.min(3000, data.testTargets().length);
        return new Numbers(
                data.inputs(),
                data.targets(),
                Arrays.copyOf(data.testInputs(), tests),
                Arrays.copyOf(data.testTargets(), tests));
    }

    /** One set's figures, in the order of the residuals. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Scores(String name, double[] rmse, int[] iterations) {}
}
