package org.covsketch.spark;

import java.util.Locale;
import org.covsketch.InvalidInputException;

/** Checks of the caller's input. */
final class Require {
    private Require() {}

    /** Throws {@link InvalidInputException} unless the condition holds. The message takes only {@code %s}. */
    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency.
    static void that(boolean condition, String message, Object... values) {
        if (!condition) {
            throw new InvalidInputException(String.format(Locale.ROOT, message, values));
        }
    }

    static void finite(String name, double[] values) {
        for (int i = 0; i < values.length; i++) {
            if (!Double.isFinite(values[i])) {
                throw new InvalidInputException(name + "[" + i + "] must be finite, but is " + values[i]);
            }
        }
    }
}
