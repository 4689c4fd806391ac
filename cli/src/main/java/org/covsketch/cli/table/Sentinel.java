package org.covsketch.cli.table;

import java.math.BigDecimal;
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

    /** Returns the spelling of an extreme that is far from the other values, or the only negative one; else null. */
    static @Nullable String find(double[] values, int size) {
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < size; i++) {
            least = values[i] < least ? values[i] : least;
            most = values[i] > most ? values[i] : most;
        }
        if (least >= most) {
            return null;
        }
        for (double extreme : new double[] {least, most}) {
            boolean huge = Math.abs(extreme) >= HUGE;
            String spelling = huge
                    ? Double.toString(extreme)
                    : BigDecimal.valueOf(extreme).stripTrailingZeros().toPlainString();
            boolean customary = huge || CUSTOMARY.matcher(spelling).matches();
            boolean possible = customary || Math.abs(extreme) >= SMALLEST || extreme == -9;
            if (possible && standsApart(values, size, extreme, customary ? 1 : FEWEST_REPEATS)) {
                return spelling;
            }
        }
        return null;
    }

    private static boolean standsApart(double[] values, int size, double extreme, int fewestRepeats) {
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        int repeats = 0;
        for (int i = 0; i < size; i++) {
            if (values[i] == extreme) {
                repeats++;
            } else {
                least = values[i] < least ? values[i] : least;
                most = values[i] > most ? values[i] : most;
            }
        }
        double spread = most - least, gap = Math.max(least - extreme, extreme - most);
        return repeats >= fewestRepeats && spread > 0 && (gap > 2 * spread || (extreme < 0 && least >= 0));
    }
}
