package org.covsketch.bench.harness;

import java.util.List;

/**
 * One figure of ours beside a peer's, oriented so that a ratio at or above the target meets it.
 *
 * @param theirs NaN when the peer is missing, and so then is the ratio
 */
public record Comparison(
        String benchmark,
        String peer,
        double ratio,
        double target,
        double ours,
        double theirs,
        String unit,
        int threads) {
    static final List<String> COLUMNS =
            List.of("benchmark", "peer", "ratio", "target", "ours", "theirs", "unit", "threads", "met");

    /** Compares times, in seconds. */
    public static Comparison ofTimes(
            String benchmark, int threads, double ours, String peer, double theirs, double target) {
        return new Comparison(benchmark, peer, theirs / ours, target, ours, theirs, "s", threads);
    }

    /** Holds a cost to at most {@code factor} times another, so that the target is 1 / factor. */
    public static Comparison atMost(
            String benchmark, int threads, double ours, double factor, String peer, double theirs, String unit) {
        return new Comparison(benchmark, peer, theirs / ours, 1 / factor, ours, theirs, unit, threads);
    }

    List<String> cells() {
        boolean missing = Double.isNaN(theirs);
        String met = ratio >= target ? "yes" : "no";
        // Rounding must not lift a ratio that missed up to its target.
        boolean close = ratio < target && ResultTable.number(ratio).equals(ResultTable.number(target));
        return List.of(
                benchmark,
                peer,
                close ? Double.toString(ratio) : ResultTable.number(ratio),
                missing ? "" : close ? Double.toString(target) : ResultTable.number(target),
                ResultTable.number(ours),
                ResultTable.number(theirs),
                unit,
                Integer.toString(threads),
                missing ? "missing" : met);
    }
}
