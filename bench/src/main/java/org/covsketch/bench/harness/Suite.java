package org.covsketch.bench.harness;

import java.io.IOException;

/**
 * Measurements that are run and stored together.
 *
 * @param name names the suite's folder of results, and is what a pattern is matched with
 */
public record Suite(String name, String description, Body body) {
    /** Measures with the session, and tells the report. */
    @FunctionalInterface
    public interface Body {
        void run(Session session, Report report) throws IOException, InterruptedException;
    }
}
