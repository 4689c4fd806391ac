package org.covsketch.simd;

final class ScalarSparseLoops implements SparseLoops {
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
        int found = 0;
        for (int i = 0; i < length; i++) {
            if (stands(entries[at + i], shift, bar, shifts[first + i], bars[first + i])) {
                places[found++] = i;
            }
        }
        return found;
    }

    static boolean stands(double entry, double shift, double bar, double ownShift, double ownBar) {
        double twice = 2 * Math.abs(entry);
        return !(twice - shift <= ownBar && twice - ownShift <= bar);
    }

    @Override
    public void rowTimes(int[] columns, double[] values, int from, int to, double[] x, double[] sums) {
        for (int c = 0; c < sums.length; c++) {
            sums[c] = rowTimesOne(columns, values, from, to, x, c, sums.length);
        }
    }

    static double rowTimesOne(int[] columns, double[] values, int from, int to, double[] x, int at, int width) {
        double sum = 0;
        for (int p = from; p < to; p++) {
            sum += values[p] * x[at + columns[p] * width];
        }
        return sum;
    }
}
