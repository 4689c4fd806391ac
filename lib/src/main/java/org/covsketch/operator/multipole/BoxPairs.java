package org.covsketch.operator.multipole;

import java.util.Arrays;

/** A growing list of pairs of box numbers. */
final class BoxPairs {
    private long[] pairs = new long[8];
    private int size;

    void add(int a, int b) {
        if (size == pairs.length) {
            pairs = Arrays.copyOf(pairs, size + size / 2);
        }
        pairs[size++] = (long) a << Integer.SIZE | b;
    }

    void addAll(BoxPairs others) {
        for (int i = 0; i < others.size; i++) {
            add(others.first(i), others.second(i));
        }
    }

    int size() {
        return size;
    }

    int first(int pair) {
        return (int) (pairs[pair] >>> Integer.SIZE);
    }

    int second(int pair) {
        return (int) pairs[pair];
    }

    /** Sorts by the first box and then the second, and gives up any spare room. */
    BoxPairs sort() {
        pairs = Arrays.copyOf(pairs, Math.max(2, size));
        Arrays.sort(pairs, 0, size);
        return this;
    }

    /** Returns the sorted list of every pair and its mirror image. */
    BoxPairs bothWays() {
        BoxPairs both = new BoxPairs();
        both.addAll(this);
        for (int i = 0; i < size; i++) {
            if (first(i) != second(i)) {
                both.add(second(i), first(i));
            }
        }
        return both.sort();
    }

    /** Returns {@link #startOf} for each number up to and including the count of boxes. */
    int[] starts(int boxes) {
        int[] starts = new int[boxes + 1];
        Arrays.setAll(starts, this::startOf);
        return starts;
    }

    /** Returns where, in a sorted list, the pairs start whose first box has this number or a higher one. */
    int startOf(int first) {
        int found = Arrays.binarySearch(pairs, 0, size, (long) first << Integer.SIZE);
        return found >= 0 ? found : -found - 1;
    }
}
