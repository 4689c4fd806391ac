package org.covsketch.cli.table;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds a number such as −200, −99.99 or 1e36 that seems to stand for a missing value. */
final class Sentinel {
    private static final int FEWEST_REPEATS = 3;
    private static final double SMALLEST = 99;
    private static final double HUGE = 1e20;

    /** Runs of nines, the ends of 16-bit integers, and the null of well logs. One of these is suspect on its own. */
    private static final Pattern CUSTOMARY = Pattern.compile("-?(99+(\\.9+)?|9\\.99+|999\\.25|3276[78]|65535)");

    private Sentinel() {}

    /**
     * Returns the spelling of an extreme of the values if it is far from the others, or the only negative one; else null.
     */
    static @Nullable String check(double[] values, int size, double extreme) {
        boolean round = extreme == Math.rint(extreme) && Math.abs(extreme) < 1e15;
        String spelling = round ? Long.toString((long) extreme) : Double.toString(extreme);
        boolean customary =
                Math.abs(extreme) >= HUGE || CUSTOMARY.matcher(spelling).matches();
        boolean possible = customary || Math.abs(extreme) >= SMALLEST || extreme == -9;
        return possible && standsApart(values, size, extreme, customary ? 1 : FEWEST_REPEATS) ? spelling : null;
    }

    /** The gap only shrinks as more values are seen, and their spread only grows, so the first doubt is final. */
    private static boolean standsApart(double[] values, int size, double extreme, int fewestRepeats) {
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        int repeats = 0;
        for (int i = 0; i < size; i++) {
            if (values[i] == extreme) {
                repeats++;
            } else if (values[i] < least || values[i] > most) {
                least = Math.min(least, values[i]);
                most = Math.max(most, values[i]);
                double gap = Math.max(least - extreme, extreme - most);
                if (gap <= 2 * (most - least) && (extreme > 0 || least < 0)) {
                    return false;
                }
            }
        }
        return repeats >= fewestRepeats && most > least;
    }
}
