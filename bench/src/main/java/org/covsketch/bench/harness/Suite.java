package org.covsketch.bench.harness;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Measurements that are run and stored together.
 *
 * @param name names the suite's folder of results, and is what a pattern is matched with
 * @param headline makes the suite's rows of the first screen, if it has any
 * @param parts make the rest
 */
public record Suite(
        String name, String description, @Nullable Body headline, List<Body> parts) {
    public Suite(String name, String description, Body... parts) {
        this(name, description, null, List.of(parts));
    }

    public Suite withHeadline(Body rows) {
        return new Suite(name, description, rows, parts);
    }

    void run(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        if (headline != null) {
            report.takeHeadline(true);
            headline.run(session, report);
            report.takeHeadline(false);
        }
        for (Body part : session.isHeadline() ? List.<Body>of() : parts) {
            part.run(session, report);
        }
    }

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
