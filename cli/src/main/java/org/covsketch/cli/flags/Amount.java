package org.covsketch.cli.flags;

import java.math.BigDecimal;
import org.covsketch.support.Check;

/**
 * A number that may be written as a percentage.
 *
 * @param value the number, already divided by 100 if it was a percentage
 */
record Amount(double value, boolean percentage) {
    static Amount parse(String flag, String text, String expected) {
        boolean percentage = text.endsWith("%");
        try {
            double number = new BigDecimal(text.substring(0, text.length() - (percentage ? 1 : 0))
                            .strip())
                    .doubleValue();
            return new Amount(percentage ? number / 100 : number, percentage);
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException(flag + " must be " + expected + ", not '" + text + "'", e);
        }
    }

    /** Reads a number strictly between 0 and 1. */
    static double share(String flag, String text, String expected) {
        double share = parse(flag, text, expected).value();
        Check.that(share > 0 && share < 1, "%s must be %s, not '%s'", flag, expected, text);
        return share;
    }
}
