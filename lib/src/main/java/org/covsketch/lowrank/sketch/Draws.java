package org.covsketch.lowrank.sketch;

import java.util.random.RandomGenerator;
import org.covsketch.support.Seeds;

/** Random draws that no JDK can change: they use only {@code nextLong} and {@link StrictMath}. */
final class Draws {
    private final RandomGenerator bits;

    Draws(long seed, String purpose, int block) {
        bits = Seeds.stream(seed, purpose, block);
    }

    /** Returns 1 or −1. */
    double sign() {
        return bits.nextLong() < 0 ? -1 : 1;
    }

    /** Returns 0 … count − 1 in random order. */
    int[] permutation(int count) {
        int[] order = new int[count];
        for (int i = 0; i < count; i++) {
            int j = (int) Math.unsignedMultiplyHigh(bits.nextLong(), i + 1L);
            order[i] = order[j];
            order[j] = i;
        }
        return order;
    }

    /** Fills an array with standard normal values, by Marsaglia's polar method. */
    void normals(double[] values) {
        int filled = 0;
        while (filled < values.length) {
            double x = symmetricUniform(), y = symmetricUniform(), square = x * x + y * y;
            if (square > 0 && square < 1) {
                double radius = StrictMath.sqrt(-2 * StrictMath.log(square) / square);
                values[filled++] = radius * x;
                if (filled < values.length) {
                    values[filled++] = radius * y;
                }
            }
        }
    }

    private double symmetricUniform() {
        return (double) (bits.nextLong() >> 11) * 0x1p-52;
    }
}
