package org.covsketch.bench.tasks;

import java.io.IOException;
import java.util.List;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.ResultTable;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.bench.harness.Trial;

/** What one request costs a server. */
public final class ServingSuite {
    private static final String ALLOCATED = "gc.alloc.rate.norm";

    private ServingSuite() {}

    public static void run(Measurer session, SuiteReport report) throws IOException {
        report.note("""
                Each model is fitted to 5,000 points of 3 inputs, saved and loaded, and asked for one row at a time. The
                rank is 512, or 64 for eigengp. Columns stands for knots, pivoted and rpcholesky, which predict alike.
                The bytes are those allocated on the heap.
                """);
        ResultTable table = report.table(
                "serving",
                "One row",
                "model",
                "predict, µs",
                "predict, bytes",
                "predictMean, µs",
                "predictMean, bytes");
        for (String kind : List.of("exact", "columns", "neighbors", "refined", "projection", "sketch", "eigengp")) {
            Trial model = Trial.of(ServingBenchmark.class).with("kind", kind).with("rows", session.size(5000, 300));
            Trial whole = model.with("meanOnly", false), mean = model.with("meanOnly", true);
            table.row(
                    kind,
                    1e6 * session.seconds(whole),
                    Math.round(session.counter(whole, ALLOCATED)),
                    1e6 * session.seconds(mean),
                    Math.round(session.counter(mean, ALLOCATED)));
        }
    }
}
