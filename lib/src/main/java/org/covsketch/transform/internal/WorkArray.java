package org.covsketch.transform.internal;

import java.lang.ref.SoftReference;
import org.jspecify.annotations.Nullable;

/** A work array for each thread, kept from call to call until memory runs short. Each use has its own instance. */
public final class WorkArray {
    @SuppressWarnings("ThreadLocalUsage") // Instances are held in static fields.
    private final ThreadLocal<@Nullable SoftReference<double[]>> kept = new ThreadLocal<>();

    /** Returns this thread's array, which is at least so long and may hold anything. */
    public double[] take(int length) {
        SoftReference<double[]> reference = kept.get();
        double[] array = reference == null ? null : reference.get();
        if (array == null || array.length < length) {
            array = new double[length];
            kept.set(new SoftReference<>(array));
        }
        return array;
    }
}
