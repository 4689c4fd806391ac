package org.covsketch.kernel.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * A function of t as polynomials on eight pieces to each octave, from {@link #START} on. The leading bits of t name the
 * piece and the rest are the place in it, so a look-up needs no search and no logarithm.
 *
 * <p>A singularity at 0 is at least 17 half-widths from the centre of any piece, so each degree gains a factor of 34.
 */
final class OctaveTable {
    /** The coefficients of each polynomial. */
    static final int PIECE = 10;

    static final double START = 0x1p-64;

    private static final int PLACE_BITS = 52 - 3;
    private static final long FIRST_PIECE = Double.doubleToLongBits(START) >>> PLACE_BITS;

    private final double[] coefficients;
    private final double end;
    private final DoubleUnaryOperator belowStart;

    /** Takes each piece's values at its {@link #node nodes}. After the last piece the function is infinite. */
    OctaveTable(List<double[]> samples, DoubleUnaryOperator belowStart) {
        this.belowStart = belowStart;
        end = Double.longBitsToDouble((FIRST_PIECE + samples.size()) << PLACE_BITS);
        coefficients = new double[samples.size() * PIECE];
        for (int piece = 0; piece < samples.size(); piece++) {
            System.arraycopy(interpolate(samples.get(piece)), 0, coefficients, piece * PIECE, PIECE);
        }
    }

    /** Returns the t at which a piece takes one of its samples. */
    static double node(int piece, int sample) {
        double from = Double.longBitsToDouble((FIRST_PIECE + piece) << PLACE_BITS);
        return from + Math.scalb(Math.ulp(from), PLACE_BITS - 1) * (1 + chebyshevPoint(sample));
    }

    /** Returns the function, where infinity becomes the largest double. */
    double at(double t) {
        if (!(t >= START && t < end)) {
            return Math.min(Double.MAX_VALUE, t >= end ? Double.POSITIVE_INFINITY : belowStart.applyAsDouble(t));
        }
        long bits = Double.doubleToRawLongBits(t);
        int first = (int) ((bits >>> PLACE_BITS) - FIRST_PIECE) * PIECE;
        double place = (bits & ((1L << PLACE_BITS) - 1)) * (2.0 / (1L << PLACE_BITS)) - 1;
        double sum = coefficients[first + PIECE - 1];
        for (int c = PIECE - 2; c >= 0; c--) {
            sum = sum * place + coefficients[first + c];
        }
        return sum;
    }

    /** Evaluates the first n entries, one by one, which is quicker than gathering coefficients into vectors. The output may be t. */
    void evaluate(double[] t, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            out[i] = at(t[i]);
        }
    }

    private static double chebyshevPoint(int index) {
        return Math.cos(Math.PI * (index + 0.5) / PIECE);
    }

    /** Finds the monomial coefficients through Newton's divided differences (Björck and Pereyra, 1970). */
    private static double[] interpolate(double[] values) {
        double[] c = values.clone(), points = new double[PIECE];
        Arrays.setAll(points, OctaveTable::chebyshevPoint);
        for (int order = 1; order < PIECE; order++) {
            for (int i = PIECE - 1; i >= order; i--) {
                c[i] = (c[i] - c[i - 1]) / (points[i] - points[i - order]);
            }
        }
        for (int k = PIECE - 2; k >= 0; k--) {
            for (int i = k; i < PIECE - 1; i++) {
                c[i] -= points[k] * c[i + 1];
            }
        }
        return c;
    }
}
