package org.covsketch.bench.regression;

import static org.covsketch.bench.peer.Sides.THREADS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.bench.harness.Command.Usage;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.RealData;
import org.covsketch.bench.harness.RealData.Numbers;
import org.covsketch.bench.harness.RealData.Split;
import org.covsketch.bench.harness.ResultTable;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.bench.peer.Sides;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Prior;
import org.covsketch.kernel.Kernel;

/** One low-rank model of CASP, with its kernel and knots given, fitted by three libraries. */
public final class NystromSuite {
    private static final double LENGTH = 1;

    /** As a share of the kernel's variance, which is all that the predicted means depend on. */
    private static final double NOISE = 0.1;

    /** The sides solve the same equations, so their errors may differ only as their rounding does. */
    private static final double SAME_RMSE = 1.001;

    private NystromSuite() {}

    public static void run(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        int rank = session.size(1000, 40);
        Split split = Standardised.write(session, RealData.CASP.split(session));
        Path knots = Files.write(
                session.scratch("knots.txt"), distinctRows(split.load().inputs(), rank));
        Object[] problem = {split.train(), split.test(), knots, LENGTH, NOISE};
        List<Optional<Usage>> sides = Sides.inTurns(
                session,
                session.size(3, 1),
                usage -> usage.number("seconds"),
                List.of(
                        Optional.of(session.java(NystromSuite.class, problem)),
                        Sides.python(session, "sklearn", "sklearn_nystrom.py", problem),
                        Sides.smile(session, "inducing", split.train(), split.test(), knots, LENGTH, NOISE)));
        Usage ours = sides.getFirst().orElseThrow();

        report.note("""
                Every side fits the same model: a squared-exponential kernel of length %s on standardised inputs, noise
                of %s times its variance, centred targets, and the same %d distinct random rows as knots. The RMSEs
                should therefore agree, and ours may be at most %s times a peer's. Each side times only its fit, on
                data in memory: the median of three, after one to warm up. The sides take three turns at that, and
                the median turn counts.""".formatted(LENGTH, NOISE, rank, SAME_RMSE));
        report.note("""
                Ours is `GaussianProcess.fit` with a fixed prior, the method `knots` and the residual `none`.
                scikit-learn's is `Nystroem` with its built-in `rbf` kernel, then `Ridge` by Cholesky with no intercept
                and no copy. Smile's is `GaussianProcessRegression.fit` with inducing points.""");
        ResultTable table =
                report.table("nystrom", "Each side at a given rank", "side", "seconds", "RMSE", "libraries");
        table.row(
                "covsketch, reaching rank " + (int) ours.number("rank"),
                ours.number("seconds"),
                ours.number("rmse"),
                "");
        for (var side : List.of(
                Map.entry("scikit-learn Nystroem + Ridge", sides.get(1)),
                Map.entry("Smile inducing points", sides.get(2)))) {
            String name = "CASP rank " + rank, peer = side.getKey();
            double seconds = Sides.number(side.getValue(), "seconds"), rmse = Sides.number(side.getValue(), "rmse");
            report.add(
                    Comparison.ofTimes(name + " fit", THREADS, ours.timing(), peer, Sides.timing(side.getValue()), 2));
            report.add(Comparison.atMost(name + " RMSE", THREADS, ours.number("rmse"), SAME_RMSE, peer, rmse, "RMSE"));
            table.row(peer, seconds, rmse, Sides.libraries(side.getValue()));
        }
    }

    /** Our side, which takes the peers' arguments: TRAIN TEST KNOTS LENGTH NOISE. */
    public static void main(String[] arguments) throws IOException {
        Numbers data = new Split(Path.of(arguments[0]), Path.of(arguments[1])).load();
        int[] knots = Files.readAllLines(Path.of(arguments[2])).stream()
                .mapToInt(Integer::parseInt)
                .toArray();
        Prior prior = Prior.defaults()
                .withKernel(Kernel.se(Double.parseDouble(arguments[3])))
                .withNoise(Double.parseDouble(arguments[4]))
                .withMean(Arrays.stream(data.targets()).average().orElseThrow())
                .fixed();
        Options options = Options.defaults()
                .withMethod(Method.KNOTS)
                .withKnots(knots)
                .withResidual(Residual.NONE)
                .withPool(new ForkJoinPool(THREADS));
        var fit = WarmedUp.time(() -> GaussianProcess.fit(data.inputs(), data.targets(), prior, options));
        double rmse = data.rmse(fit.result().predict(data.testInputs()).mean());
        System.out.printf(
                "{\"seconds\": %s, \"rmse\": %s, \"rank\": %s}%n",
                fit.seconds(), rmse, fit.result().plan().rank());
    }

    /** CASP repeats rows, and a repeated knot would make Smile's system singular. */
    private static List<String> distinctRows(double[][] inputs, int count) {
        Set<String> seen = new HashSet<>();
        return new Random(1)
                .ints(0, inputs.length)
                .filter(row -> seen.add(Arrays.toString(inputs[row])))
                .limit(count)
                .mapToObj(Integer::toString)
                .toList();
    }
}
