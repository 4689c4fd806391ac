package org.covsketch.bench.tasks;

import static org.covsketch.bench.peer.Sides.THREADS;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.covsketch.Options;
import org.covsketch.bench.harness.Command.Usage;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.bench.harness.Timing;
import org.covsketch.bench.harness.Trial;
import org.covsketch.bench.harness.Trial.Pace;
import org.covsketch.bench.peer.OpenBlasPeer;
import org.covsketch.bench.peer.Sides;
import org.covsketch.inverse.Inverse;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;
import org.covsketch.krylov.ConjugateGradients;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.operator.Problem;

/** Factor models, operators, paths of noises, eigenpairs, the SVD, least squares and roots. */
public final class CallsSuite {
    private CallsSuite() {}

    public static void run(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        report.note("""
                Ours are warm, under JMH, on a heap whose pages are in use, and include copying and checking the input. Python's are the fastest of several calls.
                Kernels are filled on both sides, and `dgels` is charged for a copy, as TSQR is. scikit-learn takes ARPACK for the
                eigenpairs. Its SVD makes a fixed number of passes, where ours runs until it has converged.""");
        int shrink = session.size(1, 10);
        Trial trial = Trial.of(CallsBenchmark.class)
                .withFlag("-XX:+AlwaysPreTouch")
                .at(Pace.BROAD)
                .with("shrink", shrink);
        for (Race race : List.of(
                new Race(
                        "factor",
                        "a factor model of 20,000 × 50: factor and solve",
                        "NumPy's Woodbury",
                        THREADS,
                        1,
                        Pace.BROAD),
                new Race(
                        "noises",
                        "30 noises on 3,000 rows, each with a solve and the diagonal",
                        "SciPy's eigh",
                        1,
                        1,
                        Pace.WARM_SHOTS),
                new Race(
                        "eigenpairs",
                        "the top 10 eigenpairs of a centred kernel of 3,000 rows",
                        "scikit-learn KernelPCA",
                        THREADS,
                        1,
                        Pace.BROAD),
                new Race(
                        "svd",
                        "a rank-50 SVD of 20,000 × 1,000",
                        "scikit-learn randomized_svd",
                        THREADS,
                        1.5,
                        Pace.BROAD))) {
            Optional<Usage> peer = Sides.once(
                    session,
                    Sides.python(session, "sklearn", "calls.py", race.call, shrink)
                            .map(script -> script.withNativeThreads(race.threads)));
            report.add(Comparison.ofTimes(
                    race.title,
                    race.threads,
                    session.timing(trial.with("call", race.call).at(race.pace)),
                    race.peer,
                    Timing.once(Sides.number(peer, "seconds")),
                    race.target));
            if (race.call.equals("factor")) {
                report.note("Python's libraries: " + Sides.libraries(peer) + ".");
            }
        }
        report.add(Comparison.ofTimes(
                "least squares on 20,000 × 200",
                THREADS,
                session.timing(trial.with("call", "squares")),
                "OpenBLAS dgels",
                OpenBlasPeer.isPresent() ? session.timing(trial.with("call", "dgels")) : Timing.MISSING,
                1.5));
        Trial slow = trial.at(Pace.WARM_SHOTS);
        for (String call : List.of("whiten", "correlate")) {
            report.add(Comparison.atMost(
                    call + ", 20,000 rows",
                    THREADS,
                    session.seconds(slow.with("call", call)),
                    3,
                    "our solve",
                    session.seconds(slow.with("call", "solve")),
                    "s"));
        }
        int n = 5000 / shrink;
        countProducts(report, "an AR(1) operator", n, Kernel.matern(0.5, 20), 0.01, 1.5);
        countProducts(report, "an operator whose spectrum decays quickly", n, Kernel.se(n / 20.0), 1e-6, 0.2);
    }

    private static void countProducts(
            SuiteReport report, String name, int n, Kernel kernel, double noise, double share) {
        Covariance k = Covariance.of(
                kernel, IntStream.range(0, n).mapToObj(i -> new double[] {i}).toArray(double[][]::new));
        Matrix b = Dense.gaussian(n, 1, new SplittableRandom(1));
        var products = new AtomicInteger();
        Inverse.of(
                        Covariance.ofOperator(n, x -> {
                            products.addAndGet(x.columns());
                            return k.times(x);
                        }),
                        noise)
                .solve(b.column(0));
        int plain = ConjugateGradients.solve(Problem.of(k, noise, Options.defaults())::times, Matrix::copy, b, 1e-6, n)
                .getFirst()
                .iterations();
        report.add(Comparison.atMost(
                name + ", " + n + " rows",
                THREADS,
                products.get(),
                share,
                "plain conjugate gradients",
                plain,
                "products"));
    }

    private record Race(String call, String title, String peer, int threads, double target, Pace pace) {}
}
