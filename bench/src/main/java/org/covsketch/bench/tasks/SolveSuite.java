package org.covsketch.bench.tasks;

import static org.covsketch.bench.peer.Sides.THREADS;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.covsketch.Backend;
import org.covsketch.bench.harness.Command.Usage;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.ResultTable;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.bench.harness.Timing;
import org.covsketch.bench.harness.Trial;
import org.covsketch.bench.harness.Trial.Pace;
import org.covsketch.bench.peer.OpenBlasPeer;
import org.covsketch.bench.peer.Sides;
import org.covsketch.bench.regression.Standardised;
import org.covsketch.cli.matrix.MatrixReader;
import org.covsketch.cli.matrix.MatrixWriter;
import org.covsketch.cli.table.TableFormat;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.support.Check;

/** Exact solves on real tables, against the release, a dense factorisation and GPyTorch. */
public final class SolveSuite {
    private static final List<Goal> GOALS = List.of(
            new Goal(SolveTask.CALIFORNIA, 1.5, 15),
            new Goal(SolveTask.CASP, 2, 25),
            new Goal(SolveTask.SARCOS, 2, 15));

    private static final double RESIDUAL = 1e-8;
    private static final String CHOLESKY = "OpenBLAS dpotrf, scaled by n³";

    /** The quickest of 250, 500, 1000 and 2000 on California. */
    private static final int GPYTORCH_RANK = 250;

    private SolveSuite() {}

    public static void headline(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        report.note("""
                Ours is the whole command `invert --refine 1e-8 --no-estimate-log-det` on all rows, with the centred
                target as b: starting Java, reading, solving, the error reports and writing. It takes turns with the release.
                OpenBLAS's time is one `dpotrf` of 14,000 rows, without filling the matrix, right after each table.
                GPyTorch stores K in double precision, as a residual of 1e-8 needs. Its time leaves out its imports.""");
        ResultTable table = Invert.table(report, "solves");
        for (Goal goal : GOALS) {
            var invert = Invert.of(session, goal.task);
            String name = goal.task.title() + ", invert to 1e-8";
            Sides.Pair runs = Sides.besideRelease(session, 1, invert.command(RESIDUAL));
            report.add(runs.comparison(name, goal.overRelease));
            report.add(Comparison.ofTimes(
                    name, THREADS, runs.ours().timing(), CHOLESKY, cholesky(session, invert.rows()), Double.NaN));
            invert.addRow(table, goal.task.title(), runs.ours());
            if (goal.task == SolveTask.CALIFORNIA) {
                report.add(Comparison.ofTimes(
                        name,
                        THREADS,
                        runs.ours().timing(),
                        "GPyTorch's preconditioned CG",
                        gpytorch(session, report, goal.task),
                        1));
            }
            if (!session.isHeadline()) {
                Usage small = session.once(
                        invert.command(RESIDUAL, "--held-memory", 0).with("JAVA_OPTS", "-Xmx1g"));
                invert.addRow(table, goal.task.title() + ", nothing held, 1 GB heap", small);
                report.addDetail(
                        new Sides.Pair(small, runs.release()).comparison(name + ", nothing held, 1 GB heap", 1));
            }
        }
        var modis = Invert.of(session, SolveTask.MODIS);
        Sides.Pair runs = Sides.besideRelease(session, 1, modis.command(RESIDUAL));
        report.add(runs.comparison("MODIS, invert to 1e-8", 1));
        modis.addRow(table, "MODIS", runs.ours());
    }

    /** The main job for one who has neither the data nor Python. */
    public static void generated(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        report.note("""
                The generated kernel matrix is Matérn 3/2 on 20,000 points in a cube of eight inputs. Ours is the whole
                command `invert --refine 1e-8 --no-estimate-log-det`, and OpenBLAS's time is one `dpotrf` of 14,000 rows.""");
        var invert = Invert.of(session, SolveTask.GENERATED);
        report.add(Comparison.ofTimes(
                "generated points, invert to 1e-8",
                THREADS,
                session.once(invert.command(RESIDUAL)).timing(),
                CHOLESKY,
                cholesky(session, invert.rows()),
                Double.NaN));
    }

    public static void rest(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        // OpenBLAS gains far more from 512-bit vectors than work that is bound by memory does.
        double share = Backend.vectorBits() > 256 ? 2.0 / 3 : 1;
        int most = session.size(Integer.MAX_VALUE, 300);
        for (Goal goal : GOALS) {
            Trial trial = Trial.of(InverseBenchmark.class)
                    .at(Pace.WARM)
                    .with("data", goal.task.name())
                    .with("mostRows", most)
                    .with("residual", RESIDUAL);
            report.add(Comparison.ofTimes(
                    goal.task.title() + ", warm solve to 1e-8",
                    THREADS,
                    session.timing(trial),
                    CHOLESKY,
                    cholesky(session, goal.task.rows(most).targets().length),
                    share * goal.overCholesky));
        }
        ResultTable table = Invert.table(report, "larger");
        var large =
                new Invert(session, fourfold(SolveTask.CASP.rows(most)), SolveTask.CASP.kernel(), SolveTask.CASP.noise);
        Usage run = session.once(large.command(RESIDUAL, "--held-memory", 0).with("JAVA_OPTS", "-Xmx1700m"));
        String name = "CASP four times over, invert to 1e-8";
        report.add(
                Comparison.ofTimes(name, THREADS, run.timing(), CHOLESKY, cholesky(session, large.rows()), share * 60));
        report.add(Comparison.atMost(name + ", peak resident", THREADS, run.peakMegabytes(), 1, "2 GB", 2000, "MB"));
        large.addRow(table, "CASP four times over, each row moved by 0.1 sd", run);

        var california = Invert.of(session, SolveTask.CALIFORNIA);
        MatrixWriter.write(
                session.scratch("b.npy"), Dense.gaussian(california.rows(), 16, new SplittableRandom(1)), false);
        california.addRow(table, "California, 16 right-hand sides", session.once(california.command(RESIDUAL)));
    }

    private static Timing cholesky(Measurer session, int rows) {
        int timed = session.size(14_000, 100);
        return OpenBlasPeer.isPresent()
                ? Timing.once(OpenBlasPeer.choleskySeconds(timed, THREADS) * Math.pow((double) rows / timed, 3))
                : Timing.MISSING;
    }

    /** Solves the system that was last solved, and checks that the two answers agree. */
    private static Timing gpytorch(Measurer session, SuiteReport report, SolveTask task)
            throws IOException, InterruptedException {
        Optional<Usage> run = Sides.once(
                session,
                Sides.python(
                        session,
                        "gpytorch",
                        "gpytorch_solve.py",
                        "x.npy",
                        "b.npy",
                        "theirs.npy",
                        task.nu,
                        task.variance,
                        task.noise,
                        task.lengths,
                        RESIDUAL,
                        session.size(GPYTORCH_RANK, 50)));
        if (run.isEmpty()) {
            return Timing.MISSING;
        }
        var reader = new MatrixReader(TableFormat.DETECT, _ -> {});
        Matrix theirs = reader.read(session.scratch("theirs.npy")).matrix(),
                difference = reader.read(session.scratch("a.npy")).matrix();
        Dense.add(-1, theirs, difference);
        Check.that(Dense.norm(difference) < 1e-4 * Dense.norm(theirs), "the two solutions differ");
        report.note("GPyTorch took %d iterations at rank %d, with %s."
                .formatted((int) run.get().number("iterations"), GPYTORCH_RANK, Sides.libraries(run)));
        return Timing.once(run.get().number("seconds"));
    }

    private static Generated fourfold(Generated data) {
        int n = data.targets().length;
        Matrix points = Matrix.ofRows(data.points());
        double[] sds = IntStream.range(0, points.columns())
                .mapToDouble(j -> Standardised.deviation(points.column(j)))
                .toArray();
        var random = new SplittableRandom(1);
        double[][] moved = new double[4 * n][sds.length];
        for (int i = 0; i < moved.length; i++) {
            double[] point = data.points()[i % n];
            Arrays.setAll(moved[i], j -> random.nextGaussian(point[j], 0.1 * sds[j]));
        }
        return new Generated(
                moved,
                IntStream.range(0, 4 * n)
                        .mapToDouble(i -> data.targets()[i % n])
                        .toArray());
    }

    /** How many times as fast a task should be: the whole command as the release, and the warm call as Cholesky on AVX2. */
    private record Goal(SolveTask task, double overRelease, double overCholesky) {}
}
