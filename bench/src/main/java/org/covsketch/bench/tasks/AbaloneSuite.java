package org.covsketch.bench.tasks;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.RealData;
import org.covsketch.bench.harness.ResultTable;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.cli.flags.Choice;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Prior;
import org.covsketch.kernel.Kernel;
import org.covsketch.mcmc.Gamma;
import org.covsketch.mcmc.Marginal;
import org.covsketch.mcmc.Posterior;
import org.covsketch.mcmc.Sampling;
import org.covsketch.mcmc.internal.Diagnostics;

/** The abalone experiment of Banerjee, Dunson and Tokdar (2011), their Table 4. */
public final class AbaloneSuite {
    private static final int PAPERS_GRID = 2000;
    private static final int THINNED_GRID = 25;
    private static final double LARGEST_THETA = 2;

    private AbaloneSuite() {}

    public static void run(Measurer session, SuiteReport report) throws IOException {
        RealData.Numbers data = load(session);
        boolean full = System.getenv("COVSKETCH_FULL_GRID") != null;
        report.note("""
                The first 4000 rows train and the last 177 test, on raw inputs with sex one-hot. The kernel is exp(−θ₁r²)/θ₂, with
                θ₁ on an even grid in (0, 2], θ₂ ~ Gamma(1, 1), 1/noise ~ Gamma(1, 0.1) and the tolerance 0.01. One chain
                makes 10,000 iterations and discards 1000. As in the paper, predictions use the posterior means.

                The paper's grid has 2000 points. They take hours, so this takes
                every 80th unless `COVSKETCH_FULL_GRID` is set. The column methods stop once the trace of K − UUᵀ is
                within the tolerance, which takes more columns than its Frobenius norm would.

                The paper reports ranks of 57, 329 and 418 at θ₁ near 0.2, effective sizes for θ₁ of 1543, 715 and 516, and
                15,423, 21,355 and 19,468 seconds on its own hardware, for these three methods in this order.""");
        ResultTable table = report.table(
                "abalone",
                "Gibbs sampling on abalone",
                "method",
                "grid points",
                "factored",
                "mean rank",
                "test MSE",
                "mean θ₁",
                "ESS of θ₁",
                "mean θ₂",
                "ESS of θ₂",
                "set-up seconds",
                "sampling seconds");
        for (Method method : List.of(Method.PROJECTION, Method.PIVOTED, Method.KNOTS)) {
            int points = session.size(full ? PAPERS_GRID : THINNED_GRID, 5);
            Options options = Options.defaults()
                    .withMethod(method)
                    .withResidual(Residual.DIAGONAL)
                    .withTolerance(0.01)
                    .withoutRefinement();
            Sampling sampling = Sampling.defaults()
                    .withLengths(IntStream.rangeClosed(1, points)
                            .mapToDouble(i -> length(LARGEST_THETA * i / points))
                            .toArray())
                    .withNoisePrior(new Gamma(1, 0.1))
                    .withSignalPrior(new Gamma(1, 1))
                    .withChains(1)
                    .withBurnIn(1000)
                    .withIterations(9000);
            System.err.println("  " + method + " on " + points + " grid points");
            Posterior posterior = Posterior.sample(data.inputs(), data.targets(), sampling, options);
            Marginal theta1 = summarize(posterior, "length", length -> 0.5 / (length * length));
            Marginal theta2 = summarize(posterior, "variance", variance -> 1 / variance);
            Prior means = Prior.defaults()
                    .withKernel(Kernel.se(length(theta1.mean())).times(1 / theta2.mean()))
                    .withNoise(posterior.marginal("noise").mean())
                    .withMean(posterior.mean())
                    .fixed();
            // The tolerance is on the correlations, and this kernel has its variance.
            double[] predictions = GaussianProcess.fit(
                            data.inputs(), data.targets(), means, options.withTolerance(0.01 / theta2.mean()))
                    .predict(data.testInputs())
                    .mean();
            table.row(
                    Choice.name(method),
                    points,
                    posterior.grid().size(),
                    posterior.plan().rank(),
                    Math.pow(data.rmse(predictions), 2),
                    theta1.mean(),
                    theta1.ess(),
                    theta2.mean(),
                    theta2.ess(),
                    posterior.setUpTime().toNanos() / 1e9,
                    posterior.samplingTime().toNanos() / 1e9);
        }
    }

    private static double length(double theta) {
        return Math.sqrt(0.5 / theta);
    }

    private static Marginal summarize(Posterior posterior, String parameter, DoubleUnaryOperator change) {
        return Diagnostics.summarize(new double[][] {
            Arrays.stream(posterior.draws(parameter)[0]).map(change).toArray()
        });
    }

    private static RealData.Numbers load(Measurer session) throws IOException {
        List<String> lines = Files.readAllLines(RealData.file("abalone.csv"));
        var split = new RealData.Split(session.scratch("abalone-first.csv"), session.scratch("abalone-last.csv"));
        Files.write(split.train(), lines.subList(0, 1 + session.size(4000, 150)));
        Files.write(
                split.test(),
                Stream.concat(lines.stream().limit(1), lines.stream().skip(1 + 4000))
                        .toList());
        return split.load();
    }
}
