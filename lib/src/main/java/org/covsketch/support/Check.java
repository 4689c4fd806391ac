package org.covsketch.support;

import java.util.Locale;
import org.covsketch.InvalidInputException;
import org.covsketch.NumericalException;

/** Argument checks whose exceptions name the argument. */
public final class Check {
    private Check() {}

    /** Throws {@link InvalidInputException} unless the condition holds. The message takes only {@code %s}. */
    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency of the library.
    public static void that(boolean condition, String message, Object... values) {
        if (!condition) {
            throw new InvalidInputException(String.format(Locale.ROOT, message, values));
        }
    }

    /** Throws {@link NumericalException} unless the condition holds. The message takes only {@code %s}. */
    @SuppressWarnings("AnnotateFormatMethod")
    public static void numerically(boolean condition, String message, Object... values) {
        if (!condition) {
            throw new NumericalException(String.format(Locale.ROOT, message, values));
        }
    }

    public static double finite(String name, double value) {
        that(Double.isFinite(value), "%s must be finite, but is %s", name, value);
        return value;
    }

    public static double[] finite(String name, double[] values) {
        for (int i = 0; i < values.length; i++) {
            if (!Double.isFinite(values[i])) {
                finite(name + "[" + i + "]", values[i]);
            }
        }
        return values;
    }

    public static double positive(String name, double value) {
        that(finite(name, value) > 0, "%s must be positive, but is %s", name, value);
        return value;
    }

    public static double nonNegative(String name, double value) {
        that(finite(name, value) >= 0, "%s must not be negative, but is %s", name, value);
        return value;
    }

    public static int atLeast(String name, int value, int least) {
        that(value >= least, "%s must be at least %s, but is %s", name, least, value);
        return value;
    }

    /** Checks that an array has one finite entry for each of {@code rows} rows. */
    public static double[] onePerRow(String name, double[] values, int rows) {
        that(values.length == rows, "%s has %s entries for %s rows", name, values.length, rows);
        return finite(name, values);
    }
}
