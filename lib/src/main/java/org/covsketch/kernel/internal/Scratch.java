package org.covsketch.kernel.internal;

import java.util.ArrayList;
import java.util.List;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Pool;
import org.jspecify.annotations.Nullable;

/**
 * A stack of reusable arrays, which a thread holds from its outermost open to the matching close. Closing gives back all
 * that were taken since the matching open.
 */
final class Scratch implements AutoCloseable {
    /** Longer arrays are not kept: the work on them outweighs their allocation. */
    private static final int LONGEST_KEPT = 1 << 16;

    private static final Pool<Stack> STACKS = new Pool<>(Stack::new);
    private static final ThreadLocal<@Nullable Stack> HELD = new ThreadLocal<>();

    private final Stack stack;
    private final int mark;

    /** Null in all but the outermost. */
    private final Pool<Stack>.@Nullable Lease lease;

    private Scratch() {
        Stack held = HELD.get();
        if (held == null) {
            lease = STACKS.lease();
            stack = lease.get();
            HELD.set(stack);
        } else {
            lease = null;
            stack = held;
        }
        mark = stack.taken;
    }

    static Scratch open() {
        return new Scratch();
    }

    /** Returns an array of at least this length, with any contents. */
    double[] array(int length) {
        if (length > LONGEST_KEPT) {
            return new double[length];
        }
        if (stack.taken == stack.arrays.size()) {
            stack.arrays.add(new double[length]);
        } else if (stack.arrays.get(stack.taken).length < length) {
            stack.arrays.set(stack.taken, new double[length]);
        }
        return stack.arrays.get(stack.taken++);
    }

    /** Returns a matrix with any contents, whose entries are the start of its array. */
    Matrix matrix(int rows, int columns) {
        return Matrix.wrap(array(Math.multiplyExact(rows, columns)), rows, columns);
    }

    @Override
    public void close() {
        stack.taken = mark;
        if (lease != null) {
            HELD.set(null);
            lease.close();
        }
    }

    private static final class Stack {
        final List<double[]> arrays = new ArrayList<>();
        int taken;
    }
}
