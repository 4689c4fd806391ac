package org.covsketch.simd;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.LE;
import static org.covsketch.simd.Lanes.LANES;
import static org.covsketch.simd.Lanes.SPECIES;

import jdk.incubator.vector.DoubleVector;

final class PanamaSparseLoops implements SparseLoops {
    private static final int ALL_LANES = (1 << LANES) - 1;

    @Override
    public int screen(
            double[] entries,
            int at,
            int length,
            double shift,
            double bar,
            double[] shifts,
            double[] bars,
            int first,
            int[] places) {
        int found = 0, i = 0;
        for (; i <= length - LANES; i += LANES) {
            DoubleVector size = fromArray(SPECIES, entries, at + i).abs(), twice = size.add(size);
            long below = twice.sub(broadcast(SPECIES, shift))
                    .compare(LE, fromArray(SPECIES, bars, first + i))
                    .and(twice.sub(fromArray(SPECIES, shifts, first + i)).compare(LE, broadcast(SPECIES, bar)))
                    .toLong();
            for (int lanes = (int) below ^ ALL_LANES; lanes != 0; lanes &= lanes - 1) {
                places[found++] = i + Integer.numberOfTrailingZeros(lanes);
            }
        }
        for (; i < length; i++) {
            if (ScalarSparseLoops.stands(entries[at + i], shift, bar, shifts[first + i], bars[first + i])) {
                places[found++] = i;
            }
        }
        return found;
    }

    @Override
    public void rowTimes(int[] columns, double[] values, int from, int to, double[] x, double[] sums) {
        int c = 0;
        for (; c <= sums.length - 4 * LANES; c += 4 * LANES) {
            fourVectors(columns, values, from, to, x, sums, c);
        }
        for (; c <= sums.length - LANES; c += LANES) {
            oneVector(columns, values, from, to, x, sums, c);
        }
        for (; c < sums.length; c++) {
            sums[c] = ScalarSparseLoops.rowTimesOne(columns, values, from, to, x, c, sums.length);
        }
    }

    private static void fourVectors(
            int[] columns, double[] values, int from, int to, double[] x, double[] sums, int c) {
        DoubleVector s0 = broadcast(SPECIES, 0), s1 = s0, s2 = s0, s3 = s0;
        for (int p = from; p < to; p++) {
            DoubleVector value = broadcast(SPECIES, values[p]);
            int source = c + columns[p] * sums.length;
            s0 = fromArray(SPECIES, x, source).fma(value, s0);
            s1 = fromArray(SPECIES, x, source + LANES).fma(value, s1);
            s2 = fromArray(SPECIES, x, source + 2 * LANES).fma(value, s2);
            s3 = fromArray(SPECIES, x, source + 3 * LANES).fma(value, s3);
        }
        s0.intoArray(sums, c);
        s1.intoArray(sums, c + LANES);
        s2.intoArray(sums, c + 2 * LANES);
        s3.intoArray(sums, c + 3 * LANES);
    }

    private static void oneVector(int[] columns, double[] values, int from, int to, double[] x, double[] sums, int c) {
        DoubleVector sum = broadcast(SPECIES, 0);
        for (int p = from; p < to; p++) {
            sum = fromArray(SPECIES, x, c + columns[p] * sums.length).fma(broadcast(SPECIES, values[p]), sum);
        }
        sum.intoArray(sums, c);
    }
}
