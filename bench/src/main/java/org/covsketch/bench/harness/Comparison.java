package org.covsketch.bench.harness;

import java.util.List;

/**
 * One figure of ours beside a peer's, oriented so that a ratio at or above the target meets it.
 *
 * @param theirs NaN when the peer is missing, and so then is the ratio
 * @param target NaN for a row that only informs
 * @param spread the range of the ratio over repeated measurements, or nothing
 * @param peakShare our rate over the machine's measured peak, or NaN
 */
public record Comparison(
        String benchmark,
        String peer,
        double ratio,
        double target,
        double ours,
        double theirs,
        String unit,
        int threads,
        Section section,
        String spread,
        double peakShare) {
    static final List<String> COLUMNS = List.of(
            "benchmark",
            "peer",
            "ratio",
            "target",
            "ours",
            "theirs",
            "unit",
            "threads",
            "met",
            "section",
            "spread",
            "share of peak");

    /** Makes a row that is no peer's ratio. */
    public Comparison(
            String benchmark,
            String peer,
            double ratio,
            double target,
            double ours,
            double theirs,
            String unit,
            int threads) {
        this(benchmark, peer, ratio, target, ours, theirs, unit, threads, Section.ofUnit(unit), "", Double.NaN);
    }

    /** Compares our time with that of another library which does the same work. */
    public static Comparison ofTimes(
            String benchmark, int threads, Timing ours, String peer, Timing theirs, double target) {
        return new Comparison(
                benchmark,
                peer,
                theirs.seconds() / ours.seconds(),
                target,
                ours.seconds(),
                theirs.seconds(),
                "s",
                threads,
                Section.PEERS,
                ours.spreadOfRatio(theirs),
                Double.NaN);
    }

    /** Does the same for seconds that were measured once. */
    public static Comparison ofTimes(
            String benchmark, int threads, double ours, String peer, double theirs, double target) {
        return ofTimes(benchmark, threads, Timing.once(ours), peer, Timing.once(theirs), target);
    }

    /** Marks the other side as our own code, or as doing other work. */
    public Comparison withoutPeer() {
        return in(Section.SCALING);
    }

    /** Adds our share of the peak, given the seconds that the work would take at it. */
    public Comparison atPeak(double seconds) {
        return new Comparison(
                benchmark, peer, ratio, target, ours, theirs, unit, threads, section, spread, seconds / ours);
    }

    Comparison in(Section other) {
        return new Comparison(benchmark, peer, ratio, target, ours, theirs, unit, threads, other, spread, peakShare);
    }

    /** Holds a cost to at most {@code factor} times another, so that the target is 1 / factor. */
    public static Comparison atMost(
            String benchmark, int threads, double ours, double factor, String peer, double theirs, String unit) {
        return new Comparison(benchmark, peer, theirs / ours, 1 / factor, ours, theirs, unit, threads);
    }

    List<String> cells() {
        boolean missing = Double.isNaN(theirs);
        String met = Double.isNaN(target) ? "" : ratio >= target ? "yes" : "no";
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
                missing ? "missing" : met,
                section.key(),
                spread,
                Double.isNaN(peakShare) ? "" : Math.round(100 * peakShare) + "%");
    }
}
