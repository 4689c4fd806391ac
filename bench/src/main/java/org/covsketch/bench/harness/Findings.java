package org.covsketch.bench.harness;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** What came of running suites: every comparison that was made, and the names of the suites that were skipped or failed. */
public record Findings(ResultTable ratios, List<String> skipped, List<String> failed) {
    /** Stores each suite's report as soon as it is complete. One that fails or is skipped keeps what was stored for it before. */
    public static Findings of(List<Suite> suites, Measurer session, Results results, String machine)
            throws InterruptedException {
        var run = new Findings(ResultTable.ofRatios(), new ArrayList<>(), new ArrayList<>());
        for (Suite suite : suites) {
            System.err.println(suite.name() + ": " + suite.description());
            var report = new SuiteReport();
            try {
                long start = System.nanoTime();
                suite.run(session, report);
                System.err.println("\n" + (suites.size() > 1 ? report.markdown() : report.details()));
                if (report.isSkipped()) {
                    run.skipped.add(suite.name());
                } else {
                    results.store(suite, report, session.takeJmhJson(), machine, (System.nanoTime() - start) / 1e9);
                }
            } catch (IOException | RuntimeException | LinkageError | OutOfMemoryError e) {
                System.err.println(suite.name() + " failed: " + e);
                session.takeJmhJson();
                run.failed.add(suite.name());
            }
            run.ratios.addAll(report.ratios());
        }
        return run;
    }
}
