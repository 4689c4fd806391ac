package org.covsketch.residual;

import org.covsketch.simd.SingleTileLoops;

/** Which rows are near each other, for making groups of them. */
interface Proximity {
    /** The rows of a group. */
    int SIZE = SingleTileLoops.COLUMNS;

    /** A row's distances count in units of that to about this neighbour, so that rows in sparse parts get their share. */
    int UNIT_NEIGHBOR = 16;

    /** Scores are told apart by their leading bits, to about 1%. */
    int DROPPED_BITS = 17;

    /** Returns the rows, so that within each level every run of a group's size is near. */
    int[] order();

    /** Scores the places up to an end: the lower, the nearer to some row of the group. None is negative. */
    void score(int first, int count, int end, float[] scores);

    /** Writes the places of the lowest scores in rising order of place. Among equal ones the latest are taken. */
    static void chooseLowest(float[] scores, int size, int count, int[] places) {
        int[] histogram = new int[1 << (31 - DROPPED_BITS)];
        for (int p = 0; p < size; p++) {
            histogram[bin(scores[p])]++;
        }
        int last = 0, inLast = count;
        while (histogram[last] < inLast) {
            inLast -= histogram[last++];
        }
        for (int p = size - 1; count > 0; p--) {
            int bin = bin(scores[p]);
            if (bin < last || (bin == last && inLast-- > 0)) {
                places[--count] = p;
            }
        }
    }

    private static int bin(float score) {
        return (Float.floatToRawIntBits(score) & Integer.MAX_VALUE) >> DROPPED_BITS;
    }
}
