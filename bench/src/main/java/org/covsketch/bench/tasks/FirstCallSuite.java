package org.covsketch.bench.tasks;

import static org.covsketch.bench.peer.Sides.THREADS;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.covsketch.bench.harness.Command;
import org.covsketch.bench.harness.Command.Usage;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.RealData;
import org.covsketch.bench.harness.ResultTable;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.bench.harness.Timing;
import org.covsketch.bench.harness.Trial;
import org.covsketch.bench.harness.Trial.Pace;
import org.covsketch.bench.harness.WholeCall;
import org.covsketch.bench.peer.Release;
import org.covsketch.bench.peer.Sides;
import org.covsketch.cli.Main;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.inverse.Inverse;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;
import org.covsketch.support.Check;

/** What the first call costs in a JVM that has only the README's two flags, beside what later calls cost. */
public final class FirstCallSuite {
    private FirstCallSuite() {}

    public static void headline(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        report.note("""
                Each side starts a process, makes points of eight inputs, and times its first solve under a Matérn kernel.
                SciPy fills K and calls `cho_factor`. Starting Java and importing SciPy are left out.""");
        compare(session, report, "solve", session.size(2000, 200), true);
    }

    public static void rest(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        compare(session, report, "solve", session.size(200, 100), false);
        compare(session, report, "solve", session.size(20_000, 300), false);
        compare(session, report, "fit", session.size(200, 50), false);
        compare(session, report, "fit", session.size(2000, 100), false);
        launcher(session, report);
        ResultTable table =
                report.table("calls", "Default calls under JMH, in seconds", "call", "data", "rows", "first", "warm");
        for (SolveTask data : RealData.isPresent()
                ? List.of(SolveTask.GENERATED, SolveTask.CALIFORNIA)
                : List.of(SolveTask.GENERATED)) {
            addRow(session, table, "Inverse.of(…).solve", InverseBenchmark.class, data, session.size(20_000, 300));
            addRow(session, table, "GaussianProcess.fit", FitBenchmark.class, data, session.size(2000, 100));
        }
    }

    /** What the launcher's compiler flags and its cache of classes are worth. */
    private static void launcher(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        Object[] demo = {"demo", "--rows", session.size(2000, 100), "--json"};
        List<Optional<Usage>> sides = Sides.inTurns(
                session,
                session.size(3, 1),
                Usage::seconds,
                List.of(Optional.of(session.java(Main.class, demo)), Optional.of(session.covsketch(demo))));
        report.add(Comparison.ofTimes(
                "a whole small fit in a plain JVM",
                THREADS,
                Sides.timing(sides.getFirst()),
                "the launcher",
                Sides.timing(sides.getLast()),
                1 / 1.2));
    }

    private static void addRow(
            Measurer session, ResultTable table, String name, Class<? extends WholeCall> call, SolveTask data, int rows)
            throws IOException {
        Trial trial = Trial.of(call).with("data", data.name()).with("mostRows", rows);
        table.row(
                name, data.title(), rows, session.seconds(trial.at(Pace.FIRST)), session.seconds(trial.at(Pace.WARM)));
    }

    private static void compare(Measurer session, SuiteReport report, String call, int rows, boolean headline)
            throws IOException, InterruptedException {
        Command ours = session.java(FirstCallSuite.class, call, rows);
        Optional<Command> peer = headline
                ? Sides.python(session, "scipy", "scipy_solve.py", rows, SolveTask.GENERATED.lengths, Generated.NOISE)
                : Optional.of(ours.without("--add-modules=jdk.incubator.vector"));
        List<Optional<Usage>> sides = Sides.inTurns(
                session,
                session.size(3, 1),
                run -> run.number("seconds"),
                List.of(Optional.of(ours), Release.LATEST.inPlaceOfOurs(session, ours), peer));
        String name = "first " + call + " of " + rows + " rows in a plain JVM";
        Timing timing = Sides.timing(sides.getFirst());
        report.add(Comparison.ofTimes(name, THREADS, timing, Release.LATEST.toString(), Sides.timing(sides.get(1)), 2));
        report.add(Comparison.ofTimes(
                name,
                THREADS,
                timing,
                headline ? "SciPy's Cholesky" : "the same without the vector module",
                Sides.timing(sides.get(2)),
                headline ? Double.NaN : 1));
    }

    /** Times the first solve or fit of so many rows. It calls only what the releases have. */
    public static void main(String[] arguments) {
        SolveTask task = SolveTask.GENERATED;
        Generated system = task.rows(Integer.parseInt(arguments[1]));
        var call = Timed.once(() -> arguments[0].equals("fit")
                ? GaussianProcess.fit(system.points(), system.targets()).noise() > 0
                : Inverse.of(Covariance.of(Kernel.parse(task.kernel()), system.points()), task.noise)
                        .solve(system.targets())
                        .converged());
        Check.that(call.value(), "the %s failed", arguments[0]);
        System.out.println("{\"seconds\": " + call.seconds() + "}");
    }
}
