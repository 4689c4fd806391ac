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
        compare(session, report, session.size(2000, 200), true);
    }

    public static void rest(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        compare(session, report, session.size(200, 100), false);
        compare(session, report, session.size(20_000, 300), false);
        ResultTable table =
                report.table("calls", "Default calls under JMH, in seconds", "call", "data", "rows", "first", "warm");
        for (SolveTask data : RealData.isPresent()
                ? List.of(SolveTask.GENERATED, SolveTask.CALIFORNIA)
                : List.of(SolveTask.GENERATED)) {
            addRow(session, table, "Inverse.of(…).solve", InverseBenchmark.class, data, session.size(20_000, 300));
            addRow(session, table, "GaussianProcess.fit", FitBenchmark.class, data, session.size(2000, 100));
        }
    }

    private static void addRow(
            Measurer session, ResultTable table, String name, Class<? extends WholeCall> call, SolveTask data, int rows)
            throws IOException {
        Trial trial = Trial.of(call).with("data", data.name()).with("mostRows", rows);
        table.row(
                name, data.title(), rows, session.seconds(trial.at(Pace.FIRST)), session.seconds(trial.at(Pace.WARM)));
    }

    private static void compare(Measurer session, SuiteReport report, int rows, boolean besideScipy)
            throws IOException, InterruptedException {
        Command ours = session.java(FirstCallSuite.class, rows);
        List<Optional<Usage>> sides = Sides.inTurns(
                session,
                session.size(3, 1),
                run -> run.number("seconds"),
                List.of(
                        Optional.of(ours),
                        Release.LATEST.inPlaceOfOurs(session, ours),
                        besideScipy
                                ? Sides.python(
                                        session,
                                        "scipy",
                                        "scipy_solve.py",
                                        rows,
                                        SolveTask.GENERATED.lengths,
                                        Generated.NOISE)
                                : Optional.empty()));
        String name = "first solve of " + rows + " rows in a plain JVM";
        Timing timing = Sides.timing(sides.getFirst());
        report.add(Comparison.ofTimes(name, THREADS, timing, Release.LATEST.toString(), Sides.timing(sides.get(1)), 2));
        if (besideScipy) {
            report.add(Comparison.ofTimes(
                    name, THREADS, timing, "SciPy's Cholesky", Sides.timing(sides.get(2)), Double.NaN));
        }
    }

    /** Times the first solve of so many rows. It calls only what the releases have. */
    public static void main(String[] arguments) {
        SolveTask task = SolveTask.GENERATED;
        Generated system = task.rows(Integer.parseInt(arguments[0]));
        var solve = Timed.once(() -> Inverse.of(Covariance.of(Kernel.parse(task.kernel()), system.points()), task.noise)
                .solve(system.targets()));
        Check.that(solve.value().converged(), "the solve did not converge");
        System.out.println("{\"seconds\": " + solve.seconds() + "}");
    }
}
