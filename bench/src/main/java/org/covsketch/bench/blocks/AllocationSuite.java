package org.covsketch.bench.blocks;

import java.io.IOException;
import java.util.List;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.ResultTable;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.bench.harness.Trial;

/** What the hot loops allocate. */
public final class AllocationSuite {
    private AllocationSuite() {}

    public static void run(Measurer session, SuiteReport report) throws IOException {
        report.note("""
                Heap bytes by JMH's GC profiler, beside the number of values that a call works through. A loop that boxed
                its vectors would allocate more than 8 bytes for each value. What remains is outside the loops: results,
                views of blocks, and JMH's own few kilobytes an iteration.
                """);
        ResultTable table =
                report.table("allocation", "Allocation", "work", "bytes a call", "values a call", "bytes a value");
        add(session, table, "hadamard 4096", TransformSuite.ours(4096), 4096);
        for (String basis : List.of("cosine", "hartley")) {
            add(
                    session,
                    table,
                    "batched " + basis + " 1024",
                    TransformSuite.ours(basis, 1024),
                    1024.0 * TransformBenchmark.SIGNALS);
        }
        add(
                session,
                table,
                "product (multiplications)",
                ProductSuite.square(session),
                Math.pow(ProductSuite.side(session), 3));
        for (String kernel : List.of("se", "matern")) {
            add(
                    session,
                    table,
                    "K·v " + kernel + " (entries)",
                    KernelSuite.ours(session, kernel, 3),
                    Math.pow(KernelSuite.rows(session), 2) / 2);
        }
    }

    private static void add(Measurer session, ResultTable table, String name, Trial trial, double values)
            throws IOException {
        double bytes = session.counter(trial, "gc.alloc.rate.norm");
        table.row(name, bytes, (long) values, bytes / values);
    }
}
