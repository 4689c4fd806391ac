package org.covsketch.transform;

import org.covsketch.InvalidInputException;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;
import org.covsketch.transform.internal.Hadamard;
import org.covsketch.transform.internal.LoneSignal;
import org.covsketch.transform.internal.Pipeline;
import org.covsketch.transform.internal.RealTransform;
import org.jspecify.annotations.Nullable;

/**
 * A fast orthonormal transform of real signals of one length n, done in place.
 *
 * {@snippet :
 * Transform cosine = Transform.cosine(1000);
 * cosine.apply(signal);
 * cosine.applyToRows(signals);
 * }
 *
 * <p>A signal costs O(n log n), and the error is a small multiple of 2⁻⁵³·log n times its norm. Entries are not
 * checked: one that is not finite spreads to the whole of its signal, and to no other.
 *
 * <p>A transform is immutable and thread-safe. Keep it for reuse, since its first use in each direction builds tables
 * of O(n) size, or throws {@link IllegalArgumentException} if they would not fit in memory. Work is done on the calling
 * thread, which allocates nothing once warm. Many signals are transformed fastest together, one in each vector lane.
 */
public final class Transform {
    private final RealTransform basis;
    private final int length;

    // Built on first use. Threads that race build equal pipelines.
    private volatile @Nullable Pipeline forward;
    private volatile @Nullable Pipeline inverse;
    private volatile @Nullable LoneSignal lone;

    private Transform(RealTransform basis, int length) {
        this.basis = basis;
        this.length = Check.atLeast("length", length, 1);
    }

    /**
     * Returns the Walsh–Hadamard transform in natural order, y[k] = Σ (−1)^bitCount(j &amp; k)·x[j] / √n, which is its
     * own inverse. Arrays and columns need no tables, and are faster than rows.
     *
     * @throws IllegalArgumentException unless the length is a power of two
     */
    public static Transform hadamard(int length) {
        Check.that(length > 0 && Integer.bitCount(length) == 1, "length must be a power of two, but is %s", length);
        return new Transform(RealTransform.HADAMARD, length);
    }

    /**
     * Returns the cosine transform (DCT-II), y[k] = √(c/n)·Σ x[j]·cos(π(2j + 1)k / 2n), where c is 1 for k = 0 and 2
     * otherwise. Its inverse is the DCT-III. Any length up to 2²⁵ will do; even ones with no prime factor above 5 are
     * the fastest, and rows are faster than columns.
     *
     * @throws IllegalArgumentException unless the length is positive
     */
    public static Transform cosine(int length) {
        return new Transform(RealTransform.COSINE, length);
    }

    /**
     * Returns the Hartley transform, y[k] = Σ x[j]·(cos + sin)(2πjk/n) / √n, which is its own inverse. It takes the
     * same lengths as {@link #cosine}, at the same cost.
     *
     * @throws IllegalArgumentException unless the length is positive
     */
    public static Transform hartley(int length) {
        return new Transform(RealTransform.HARTLEY, length);
    }

    /** Returns n, the length of a signal. */
    public int length() {
        return length;
    }

    /** Transforms a signal of n entries. */
    public void apply(double[] signal) {
        signal(signal, false);
    }

    /** Undoes {@link #apply}. */
    public void invert(double[] signal) {
        signal(signal, true);
    }

    /** Transforms each row of a matrix of n columns. */
    public void applyToRows(Matrix signals) {
        rows(signals, false);
    }

    /** Undoes {@link #applyToRows}. */
    public void invertRows(Matrix signals) {
        rows(signals, true);
    }

    /** Transforms each column of a matrix of n rows. */
    public void applyToColumns(Matrix signals) {
        columns(signals, false);
    }

    /** Undoes {@link #applyToColumns}. */
    public void invertColumns(Matrix signals) {
        columns(signals, true);
    }

    @Override
    public String toString() {
        return basis + " transform of length " + length;
    }

    private void signal(double[] signal, boolean backward) {
        requireLength("signal", signal.length);
        if (basis == RealTransform.HADAMARD) {
            Hadamard.apply(signal, 0, length);
        } else if (LoneSignal.suits(length)) {
            LoneSignal known = lone != null ? lone : new LoneSignal(basis, length);
            lone = known;
            known.apply(signal, backward);
        } else {
            pipeline(backward).apply(signal, 1);
        }
    }

    private void rows(Matrix signals, boolean backward) {
        requireLength("each row of signals", signals.columns());
        pipeline(backward).rowsToRows(signals, signals);
    }

    private void columns(Matrix signals, boolean backward) {
        requireLength("each column of signals", signals.rows());
        if (basis == RealTransform.HADAMARD) {
            for (int j = 0; j < signals.columns(); j++) {
                Hadamard.apply(signals.data(), signals.index(0, j), length);
            }
        } else {
            pipeline(backward).columnsToColumns(signals, signals);
        }
    }

    /** Does not use {@link Check#that}, which would box its arguments on every call. */
    private void requireLength(String what, int entries) {
        if (entries != length) {
            throw new InvalidInputException(
                    what + " has " + entries + " entries, but the transform's length is " + length);
        }
    }

    private Pipeline pipeline(boolean backward) {
        boolean distinct = backward && basis == RealTransform.COSINE;
        Pipeline known = distinct ? inverse : forward;
        if (known != null) {
            return known;
        }
        Pipeline built = distinct ? basis.inverse(length) : basis.forward(length);
        if (distinct) {
            inverse = built;
        } else {
            forward = built;
        }
        return built;
    }
}
