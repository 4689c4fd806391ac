package org.covsketch.kernel.internal;

import org.covsketch.kernel.Parameter;
import org.covsketch.support.Check;
import org.jspecify.annotations.Nullable;

/**
 * A number in an expression, either free to be learned or held. An unbounded one may have either sign; a
 * {@link Parameter} must be positive, so it appears there as its exponential. One with a calendar unit appears there in years.
 */
record Setting(
        String name,
        double value,
        Parameter.Kind kind,
        int input,
        boolean free,
        boolean unbounded,
        @Nullable CalendarUnit unit) {
    Setting {
        if (unbounded) {
            Check.that(Math.abs(value) <= 700, "%s must be between -700 and 700, but is %s", name, value);
        } else if (kind == Parameter.Kind.OFFSET && value == 0) {
            value = 0; // not −0
            free = false;
        } else if (kind == Parameter.Kind.OFFSET) {
            Check.nonNegative(name, value);
        } else {
            // The kernels multiply by reciprocals, which must be finite.
            Check.that(Check.positive(name, value) >= Double.MIN_NORMAL, "%s is too small: %s", name, value);
        }
    }

    Setting(String name, double value, Parameter.Kind kind) {
        this(name, value, kind, -1, true);
    }

    Setting(String name, double value, Parameter.Kind kind, int input, boolean free) {
        this(name, value, kind, input, free, false, null);
    }

    static Setting period(double count, CalendarUnit unit, boolean free) {
        return new Setting("period", count, Parameter.Kind.PERIOD, -1, free, false, unit);
    }

    static Setting angle(double radians, boolean free) {
        return new Setting("angle", radians + 0.0, Parameter.Kind.SHAPE, -1, free, true, null); // −0 + 0 is 0
    }

    Setting with(double newValue) {
        double stated =
                unbounded ? Math.log(Check.positive(name, newValue)) : Check.positive(name, newValue) / factor();
        // The logarithm of an exponential may differ in its last digit, so an unchanged parameter keeps its value.
        return newValue == exported() ? this : new Setting(name, stated, kind, input, free, unbounded, unit);
    }

    Setting held() {
        return new Setting(name, value, kind, input, false, unbounded, unit);
    }

    /** Returns this setting as that of another input. */
    Setting of(int otherInput) {
        return new Setting(name, value, kind, otherInput, free, unbounded, unit);
    }

    Parameter parameter() {
        return new Parameter(name, exported(), kind, input);
    }

    double exported() {
        return unbounded ? Math.exp(value) : value * factor();
    }

    private double factor() {
        return unit == null ? 1 : unit.years();
    }

    /** Returns the shortest text that reads back as the same number. */
    static String text(double value) {
        return Double.toString(value).replace(".0E", "E").replace('E', 'e').replaceFirst("\\.0$", "");
    }

    @Override
    public String toString() {
        String text = text(value) + (unit == null ? "" : unit.symbol());
        return free || exported() == 0 ? text : "fixed(" + text + ")";
    }
}
