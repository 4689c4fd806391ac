package org.covsketch.kernel.internal;

import org.covsketch.kernel.Parameter;
import org.covsketch.support.Check;

/** A number in an expression, either free to be learned or held. */
record Setting(String name, double value, Parameter.Kind kind, int input, boolean free) {
    Setting {
        if (kind == Parameter.Kind.OFFSET && value == 0) {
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

    Setting with(double newValue) {
        return new Setting(name, Check.positive(name, newValue), kind, input, free);
    }

    Setting held() {
        return new Setting(name, value, kind, input, false);
    }

    Parameter parameter() {
        return new Parameter(name, value, kind, input);
    }

    /** Returns the shortest text that reads back as the same number. */
    static String text(double value) {
        return Double.toString(value).replace(".0E", "E").replace('E', 'e').replaceFirst("\\.0$", "");
    }

    @Override
    public String toString() {
        return free || value == 0 ? text(value) : "fixed(" + text(value) + ")";
    }
}
