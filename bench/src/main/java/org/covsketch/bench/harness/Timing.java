package org.covsketch.bench.harness;

import java.util.DoubleSummaryStatistics;
import java.util.Locale;

/**
 * The seconds that count for one side, and the range of its repeated measurements.
 *
 * @param fastest NaN, like the slowest, where it was measured once
 */
public record Timing(double seconds, double fastest, double slowest) {
    public static final Timing MISSING = once(Double.NaN);

    public static Timing once(double seconds) {
        return new Timing(seconds, Double.NaN, Double.NaN);
    }

    public static Timing among(double seconds, DoubleSummaryStatistics all) {
        return all.getCount() < 2 ? once(seconds) : new Timing(seconds, all.getMin(), all.getMax());
    }

    /** Returns the least and the greatest ratio of a peer's times to these, or nothing if neither side was repeated. */
    String spreadOfRatio(Timing peer) {
        if (Double.isNaN(peer.seconds) || (Double.isNaN(fastest) && Double.isNaN(peer.fastest))) {
            return "";
        }
        return String.format(
                Locale.ROOT, "%.3g to %.3g", peer.or(peer.fastest) / or(slowest), peer.or(peer.slowest) / or(fastest));
    }

    private double or(double end) {
        return Double.isNaN(end) ? seconds : end;
    }
}
