package org.covsketch.kernel;

import org.covsketch.support.Check;

/**
 * A positive number in a kernel that learning may change.
 *
 * @param name its name in an expression, such as {@code length}; several parameters may share one
 * @param value its value, in the data's own units
 * @param kind what it measures, from which learning derives starts and bounds
 * @param input the data column, from 0, that it alone belongs to, or −1
 */
public record Parameter(String name, double value, Kind kind, int input) {
    /** What a parameter measures. */
    public enum Kind {
        /** A distance over which correlation decays, in the units of an input. */
        LENGTH,
        /** A factor of the covariance. */
        VARIANCE,
        /** A distance after which the kernel repeats, in the units of an input. */
        PERIOD,
        /** A number without units, or the exponential of an angle. */
        SHAPE,
        /** A number added to a product of inputs. */
        OFFSET
    }

    /** Checks that the value is finite and positive, and the input at least −1. */
    public Parameter {
        Check.positive(name, value);
        Check.atLeast("input", input, -1);
    }
}
