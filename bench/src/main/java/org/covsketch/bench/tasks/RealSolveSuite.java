package org.covsketch.bench.tasks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.covsketch.bench.harness.Command;
import org.covsketch.bench.harness.Command.Usage;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.RealData;
import org.covsketch.bench.harness.ResultTable;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.bench.harness.Timing;
import org.covsketch.bench.peer.DenseSolve;
import org.covsketch.bench.peer.OpenBlasPeer;
import org.covsketch.cli.matrix.MatrixReader;
import org.covsketch.cli.matrix.MatrixWriter;
import org.covsketch.cli.table.TableFormat;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;

/** Exact solves on real tables, with the kernel that release 0.1.0 learns for each, against a dense factorisation. */
public final class RealSolveSuite {
    private static final int THREADS = Workers.common().threads();
    private static final int MANY_SIDES = 16;

    private static final Task CALIFORNIA = new Task(
            "California",
            "california_housing.csv",
            "1.965935e10 * matern(nu=0.5, length=[0.4958, 0.38616, 289.629, 97979.45, 21469.24, 49692.5, 138888.58, 19.9313])",
            594165730,
            10);
    private static final Task CASP = new Task(
            "CASP",
            "casp.csv.gz",
            "49.0784 * matern(nu=0.5, length=[3853.88, 1892614.6, 0.19295, 39.2431, 574970.99, 61.5727, 912.937, 58.5822, 8.39349])",
            1.24103,
            12);
    private static final Task SARCOS = new Task("SARCOS", "sarcos_train.csv.gz", """
            629.8335 * matern(nu=1.5, length=[1.3415, 2.5558, 1.7011, 2.3763, 3.9753, 4.0694, 1.5528, 3.372, 9.8519, \
            11.6313, 8.9974, 5.3582, 10.1005, 5.4972, 22.4815, 78.152, 46.9218, 59.6464, 76.6139, 64.3019, 41.7633])""", 1.09967, 8);

    private RealSolveSuite() {}

    public static void run(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        ResultTable table = report.table(
                "solves",
                "The solves",
                "data",
                "rows",
                "rank",
                "neighbours",
                "iterations",
                "relative residual",
                "seconds",
                "peak MB",
                "dpotrf seconds",
                "dpotrf peak MB");
        double order = 0, denseSeconds = Double.NaN, denseMegabytes = Double.NaN;
        for (Task task : List.of(CALIFORNIA, CASP, SARCOS)) {
            int n = write(task, session);
            Usage ours = session.median(invert(task, session, "b.npy", "--no-estimate-log-det"));
            if (task.equals(CALIFORNIA)) {
                order = n;
                if (OpenBlasPeer.isPresent()) {
                    Usage dense = solveDensely(task, session);
                    denseSeconds = dense.number("dpotrf");
                    denseMegabytes = dense.peakMegabytes();
                }
                manySides(task, n, ours, session, report);
                logDet(task, session, report);
            }
            double seconds = denseSeconds * Math.pow(n / order, 3);
            report.add(Comparison.ofTimes(
                            task.name + ", invert --refine 1e-8",
                            THREADS,
                            ours.timing(),
                            n == order ? "OpenBLAS dpotrf" : "OpenBLAS dpotrf, scaled by n³",
                            Timing.once(seconds),
                            task.target)
                    .headlineIf(true));
            table.row(
                    task.name,
                    n,
                    ours.number("rank"),
                    ours.number("neighbors"),
                    ours.number("iterations"),
                    ours.number("relativeResidual"),
                    ours.seconds(),
                    ours.peakMegabytes(),
                    seconds,
                    denseMegabytes * Math.pow(n / order, 2));
        }
        report.note("""
                Ours is the whole command `invert --refine 1e-8 --no-estimate-log-det` on all rows, with the centred target as
                b: starting Java, reading, solving, the error reports and writing. OpenBLAS's time is one `dpotrf` alone,
                without filling the matrix. It is measured on California, where the two solutions are checked to agree. For
                the larger tables its time is scaled by n³, and its memory by n².""");
    }

    private static Usage solveDensely(Task task, Measurer session) throws IOException, InterruptedException {
        Usage dense =
                session.once(session.java(DenseSolve.class, "x.npy", task.kernel, task.noise, "b.npy", "dense.npy"));
        Matrix theirs = read(session.scratch("dense.npy")), difference = read(session.scratch("a.npy"));
        Dense.add(-1, theirs, difference);
        Check.that(Dense.norm(difference) < 1e-6 * Dense.norm(theirs), "the two solutions differ");
        return dense;
    }

    private static void manySides(Task task, int n, Usage one, Measurer session, SuiteReport report)
            throws IOException, InterruptedException {
        MatrixWriter.write(session.scratch("many.npy"), Dense.gaussian(n, MANY_SIDES, new SplittableRandom(1)), false);
        Usage many = session.once(invert(task, session, "many.npy", "--no-estimate-log-det"));
        report.add(Comparison.atMost(
                task.name + ", " + MANY_SIDES + " right-hand sides",
                THREADS,
                many.seconds(),
                5,
                "ours, with one",
                one.seconds(),
                "s"));
    }

    private static void logDet(Task task, Measurer session, SuiteReport report)
            throws IOException, InterruptedException {
        Usage run = session.once(invert(task, session, "b.npy", "--estimate-log-det"));
        report.table(
                        "log-det",
                        "The log-determinant of " + task.name + ", which is 441,809",
                        "proven lower",
                        "proven upper",
                        "estimate",
                        "standard error",
                        "seconds, with the solve")
                .row(
                        Math.round(run.number("lower")),
                        Math.round(run.number("upper")),
                        Math.round(run.number("value")),
                        run.number("standardError"),
                        run.seconds());
    }

    /** Writes the inputs and the centred target, and returns the number of rows. */
    private static int write(Task task, Measurer session) {
        Matrix all = read(RealData.file(task.file));
        int n = session.size(all.rows(), 300), inputs = all.columns() - 1;
        double[] targets = all.rowRange(0, n).column(inputs);
        double mean = Arrays.stream(targets).average().orElseThrow();
        MatrixWriter.write(session.scratch("x.npy"), all.block(0, 0, n, inputs).copy(), false);
        MatrixWriter.write(
                session.scratch("b.npy"),
                Matrix.wrap(Arrays.stream(targets).map(y -> y - mean).toArray()),
                true);
        return n;
    }

    private static Command invert(Task task, Measurer session, String rhs, String estimate)
            throws IOException, InterruptedException {
        return session.covsketch(
                "invert",
                "--points",
                "x.npy",
                "--kernel",
                task.kernel,
                "--noise",
                task.noise,
                "--rhs",
                rhs,
                "--output",
                "a.npy",
                "--refine",
                "1e-8",
                estimate,
                "--json");
    }

    private static Matrix read(Path file) {
        return new MatrixReader(TableFormat.DETECT, _ -> {}).read(file).matrix();
    }

    private record Task(String name, String file, String kernel, double noise, double target) {}
}
