package org.covsketch.bench.tasks;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.RealData;
import org.covsketch.bench.harness.RealData.Numbers;
import org.covsketch.bench.harness.ResultTable;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.bench.harness.Trial;
import org.covsketch.cli.plot.Chart;
import org.covsketch.cli.plot.Figure;
import org.covsketch.cli.table.Roles;
import org.covsketch.cli.table.TableFormat;
import org.covsketch.cli.table.TableReader;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Prior;
import org.covsketch.gp.eigen.EigenGp;
import org.covsketch.gp.learn.Hyperparameters;
import org.covsketch.gp.learn.Learner;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Workers;

/** What an evaluation of EigenGP costs, and what learning the basis buys. */
public final class EigenGpSuite {
    private static final int SEEDS = 10;
    private static final Options EIGENGP = Options.defaults().withMethod(Method.EIGENGP);
    private static final Options PEER =
            Options.defaults().withMethod(Method.RPCHOLESKY).withResidual(Residual.DIAGONAL);

    private EigenGpSuite() {}

    public static void evaluation(Measurer session, SuiteReport report) throws IOException {
        int rows = session.size(20_000, 500);
        Trial trial = Trial.of(EvidenceBenchmark.class).with("rows", rows).with("side", "ours");
        String name = "EigenGP evaluation, rank " + EvidenceBenchmark.RANK + ", n = ";
        double ours = session.seconds(trial), products = session.seconds(trial.with("side", "products"));
        double longer = session.seconds(trial.with("rows", 4 * rows));
        report.add(Comparison.atMost(name + rows, 2, ours, 2, "its matrix products alone", products, "s"));
        report.add(Comparison.atMost(name + 4 * rows, 2, longer, 4.4, "a quarter of the rows", ours, "s"));
        report.note("The evidence and its whole gradient, on " + EvidenceBenchmark.INPUTS
                + " inputs. Linear growth is taken to be at most 4.4 times the time for four times the rows.");
    }

    public static void accuracy(Measurer session, SuiteReport report) throws IOException {
        report.note("""
                The peer is `rpcholesky` with the residual `diagonal` and a learned `se` kernel with a length for each input.
                That kernel is learned once for each set and is EigenGP's start too; the time for it is added to every fit.
                """);
        for (RealData set : List.of(RealData.CALIFORNIA, RealData.POL)) {
            compare(session, report, set);
        }
        ResultTable table = report.table(
                "nmse",
                "Mean NMSE over ten seeds on the problems of Peng and Qi",
                "variant",
                "Snelson, 5 basis points, mean 0",
                "the same, mean learned",
                "x·sin(x³), 15 basis points");
        int seeds = session.size(SEEDS, 1);
        table.row("EigenGP", snelson(EIGENGP, true, seeds), snelson(EIGENGP, false, seeds), chirp(EIGENGP, seeds));
        table.row(
                "EigenGP*",
                snelson(EIGENGP.withJointLearning(), true, seeds),
                snelson(EIGENGP.withJointLearning(), false, seeds),
                chirp(EIGENGP.withJointLearning(), seeds));
        table.row("EigenGP, published", 0.02, Double.NaN, 0.05);
        table.row("EigenGP*, published", 0.03, Double.NaN, 0.04);
    }

    private static void compare(Measurer session, SuiteReport report, RealData set) throws IOException {
        Numbers data = set.split(session).load();
        Prior se = EigenGp.startingPrior(Matrix.ofRows(data.inputs()), Prior.defaults(), EIGENGP);
        Timed<Hyperparameters> start = Timed.best(
                1,
                () -> Learner.learn(
                        Matrix.ofRows(data.inputs()), data.targets(), se, EIGENGP.seed(), Workers.common()));
        Hyperparameters learned = start.value();
        Prior fixed = Prior.defaults()
                .withKernel(learned.kernel())
                .withNoise(learned.noise())
                .withMean(learned.mean())
                .fixed();
        double[] ranks =
                IntStream.range(0, session.size(3, 1)).mapToDouble(i -> 25 << i).toArray();
        double[][] errors = new double[2][ranks.length], seconds = new double[2][ranks.length];
        String name = set.name().toLowerCase(Locale.ROOT);
        ResultTable table = report.table(
                name,
                set + ": n = " + data.targets().length,
                "rank",
                "eigengp RMSE",
                "rpcholesky RMSE",
                "eigengp seconds",
                "rpcholesky seconds");
        for (int i = 0; i < ranks.length; i++) {
            int rank = (int) ranks[i];
            List<Timed<double[]>> runs = List.of(
                    Timed.best(1, () -> predict(data, learned, se, rank)),
                    Timed.best(
                            1,
                            () -> GaussianProcess.fit(data.inputs(), data.targets(), fixed, PEER.withRank(rank))
                                    .predict(data.testInputs())
                                    .mean()));
            for (int side = 0; side < runs.size(); side++) {
                errors[side][i] = data.rmse(runs.get(side).value());
                seconds[side][i] = start.seconds() + runs.get(side).seconds();
            }
            table.row(rank, errors[0][i], errors[1][i], seconds[0][i], seconds[1][i]);
            report.add(Comparison.atMost(
                    "EigenGP on " + set + ", rank " + rank,
                    Workers.common().threads(),
                    errors[0][i],
                    1,
                    "rpcholesky, diagonal",
                    errors[1][i],
                    "RMSE"));
        }
        report.chart(
                name,
                set + ": error against rank and time",
                Figure.of(
                        new Chart(set.toString(), "rank", "test RMSE")
                                .logX()
                                .line("eigengp", ranks, errors[0])
                                .line("rpcholesky", ranks, errors[1]),
                        new Chart(set.toString(), "seconds", "test RMSE")
                                .logX()
                                .line("eigengp", seconds[0], errors[0])
                                .line("rpcholesky", seconds[1], errors[1])));
    }

    /** Does what a fit does once its first hyperparameters are learned. */
    private static double[] predict(Numbers data, Hyperparameters start, Prior prior, int rank) {
        EigenGp fit = EigenGp.fit(Matrix.ofRows(data.inputs()), data.targets(), start, prior, EIGENGP.withRank(rank));
        double[] means =
                fit.predictor().predict(Matrix.ofRows(data.testInputs())).column(0);
        return Arrays.stream(means)
                .map(mean -> mean + fit.hyperparameters().mean())
                .toArray();
    }

    /** The truth is the exact process's mean at the test inputs from −1 to 7. */
    private static double snelson(Options options, boolean zeroMean, int seeds) throws IOException {
        var table = new TableReader(TableFormat.DETECT, System.err::println)
                .training(RealData.file("snelson_train.csv"), Roles.DEFAULT);
        double[][] x = table.inputs().toRows();
        double[][] test = Files.readAllLines(RealData.file("snelson_test_inputs.csv")).stream()
                .skip(1)
                .map(line -> new double[] {Double.parseDouble(line)})
                .filter(point -> -1 <= point[0] && point[0] <= 7)
                .toArray(double[][]::new);
        // The paper's model has a mean of 0, and these values are its optimum.
        Prior reference = zeroMean
                ? Prior.defaults()
                        .withKernel(Kernel.se(0.61234).times(0.76916))
                        .withNoise(0.079647)
                        .fixed()
                : Prior.defaults().withKernel(Kernel.se());
        Prior prior = zeroMean ? Prior.defaults().withMean(0) : Prior.defaults();
        double[] exact = GaussianProcess.fit(x, table.target(), reference, Options.defaults())
                .predict(test)
                .mean();
        return meanNmse(_ -> new Numbers(x, table.target(), test, exact), prior, options.withRank(5), seeds);
    }

    private static double chirp(Options options, int seeds) {
        return meanNmse(
                seed -> {
                    var random = new SplittableRandom(seed);
                    DoubleUnaryOperator f = x -> x * Math.sin(x * x * x);
                    double[] x = random.doubles(200, 0, 3).toArray(),
                            test = random.doubles(500, 0, 3).toArray();
                    double[] y = Arrays.stream(x)
                            .map(f)
                            .map(value -> value + 0.5 * random.nextGaussian())
                            .toArray();
                    return new Numbers(
                            Matrix.wrap(x).toRows(),
                            y,
                            Matrix.wrap(test).toRows(),
                            Arrays.stream(test).map(f).toArray());
                },
                Prior.defaults(),
                options.withRank(15),
                seeds);
    }

    private static double meanNmse(IntFunction<Numbers> problem, Prior prior, Options options, int seeds) {
        double sum = 0;
        for (int seed = 1; seed <= seeds; seed++) {
            Numbers data = problem.apply(seed);
            double[] means = GaussianProcess.fit(data.inputs(), data.targets(), prior, options.withSeed(seed))
                    .predict(data.testInputs())
                    .mean();
            double[] average = new double[means.length];
            Arrays.fill(average, Arrays.stream(data.targets()).average().orElseThrow());
            sum += Math.pow(data.rmse(means) / data.rmse(average), 2);
        }
        return sum / seeds;
    }
}
