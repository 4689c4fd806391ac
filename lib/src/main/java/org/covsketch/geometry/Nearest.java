package org.covsketch.geometry;

import java.util.Arrays;

/** The nearest rows seen so far, in order of distance and then of row. */
final class Nearest {
    private final double[] distances;
    private final int[] rows;
    private int size;

    Nearest(int capacity) {
        distances = new double[capacity];
        rows = new int[capacity];
    }

    static boolean precedes(double key, int row, double otherKey, int otherRow) {
        return key < otherKey || (key == otherKey && row < otherRow);
    }

    boolean isFull() {
        return size == rows.length;
    }

    /** Returns the distance beyond which nothing is wanted. */
    double limit() {
        return isFull() ? distances[size - 1] : Double.POSITIVE_INFINITY;
    }

    boolean wants(double distance, int row) {
        return !isFull() || precedes(distance, row, distances[size - 1], rows[size - 1]);
    }

    void offer(double distance, int row) {
        if (wants(distance, row)) {
            int at = isFull() ? size - 1 : size++;
            for (; at > 0 && precedes(distance, row, distances[at - 1], rows[at - 1]); at--) {
                distances[at] = distances[at - 1];
                rows[at] = rows[at - 1];
            }
            distances[at] = distance;
            rows[at] = row;
        }
    }

    /** Returns the rows, and empties the list. */
    int[] drain() {
        int[] found = Arrays.copyOf(rows, size);
        size = 0;
        return found;
    }
}
