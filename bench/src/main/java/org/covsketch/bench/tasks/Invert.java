package org.covsketch.bench.tasks;

import java.io.IOException;
import org.covsketch.bench.harness.Command;
import org.covsketch.bench.harness.Command.Usage;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.ResultTable;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.bench.peer.Sides;
import org.covsketch.cli.matrix.MatrixWriter;
import org.covsketch.matrix.Matrix;

/** The whole invert command for one system, whose points and b it writes over the last one's, as x.npy and b.npy. */
final class Invert {
    private final Measurer session;
    private final String kernel;
    private final double noise;
    private final int rows;

    Invert(Measurer session, Generated system, String kernel, double noise) {
        this.session = session;
        this.kernel = kernel;
        this.noise = noise;
        rows = system.targets().length;
        MatrixWriter.write(session.scratch("x.npy"), Matrix.ofRows(system.points()), false);
        MatrixWriter.write(session.scratch("b.npy"), Matrix.wrap(system.targets()), true);
    }

    static Invert of(Measurer session, SolveTask task) {
        return new Invert(session, task.rows(session.size(Integer.MAX_VALUE, 300)), task.kernel(), task.noise);
    }

    int rows() {
        return rows;
    }

    /** Returns the command, which leaves its solution in a.npy. */
    Command command(double residual, Object... flags) throws IOException, InterruptedException {
        return session.covsketch((Object[])
                        "invert --points x.npy --rhs b.npy --output a.npy --no-estimate-log-det --json".split(" ", -1))
                .and("--kernel", kernel, "--noise", noise, "--refine", residual, "--threads", Sides.THREADS)
                .and(flags);
    }

    static ResultTable table(SuiteReport report, String name) {
        return report.table(
                name,
                "The whole invert command",
                "data",
                "rows",
                "rank",
                "product",
                "iterations",
                "relative residual",
                "seconds",
                "peak MB");
    }

    void addRow(ResultTable table, String name, Usage run) {
        table.row(
                name,
                rows,
                run.number("rank"),
                Sides.text(run, "product"),
                run.number("iterations"),
                run.number("relativeResidual"),
                run.seconds(),
                run.peakMegabytes());
    }
}
