package org.covsketch.bench.harness;

import java.io.IOException;

/**
 * Measurements that are run and stored together.
 *
 * @param name names the suite's folder of results, and is what a pattern is matched with
 */
public record Suite(String name, String description, Body body) {
    /**
     * Returns a body that goes through its JMH trials several times, and reports the fastest fork of each. A slow spell
     * of the machine outlasts a fork, so in a single round it would fall on one side alone.
     */
    public static Body inRounds(Body body) {
        return (session, report) -> {
            for (int round = 1; round < session.rounds(); round++) {
                body.run(session, new SuiteReport());
                session.startRound();
            }
            body.run(session, report);
        };
    }

    /** Measures with the session, and tells the report. */
    @FunctionalInterface
    public interface Body {
        void run(Measurer session, SuiteReport report) throws IOException, InterruptedException;
    }
}
