package org.covsketch.support;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** Derives one random stream for each purpose and block, so that draws do not depend on the thread count. */
public final class Seeds {
    private Seeds() {}

    public static long derive(long seed, String purpose, long block) {
        return mix(mix(mix(seed) + purpose.hashCode()) + block);
    }

    public static RandomGenerator stream(long seed, String purpose, long block) {
        return new SplittableRandom(derive(seed, purpose, block));
    }

    public static RandomGenerator stream(long seed, String purpose) {
        return stream(seed, purpose, 0);
    }

    /** Returns {@code count} distinct numbers below {@code bound}, in random order. */
    public static int[] sample(RandomGenerator random, int bound, int count) {
        int[] all = new int[bound];
        Arrays.setAll(all, i -> i);
        for (int i = 0; i < count; i++) {
            int j = random.nextInt(i, bound);
            int chosen = all[j];
            all[j] = all[i];
            all[i] = chosen;
        }
        return Arrays.copyOf(all, count);
    }

    private static long mix(long value) {
        return new SplittableRandom(value).nextLong();
    }
}
