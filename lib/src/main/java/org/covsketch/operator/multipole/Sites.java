package org.covsketch.operator.multipole;

import java.util.Arrays;
import java.util.List;
import org.covsketch.matrix.Matrix;

/**
 * The distinct places among some points. Rows at one place share one site, so duplicates cost nothing and any box of
 * several sites can be split. Building the tree reorders the sites, until {@link #settle}.
 */
final class Sites {
    private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

    /** One row for each site. */
    final Matrix places;

    private final int[] siteOfRow;

    /** The number that each site had before the sites were reordered. */
    private final int[] original;

    Sites(Matrix points, List<Integer> inputs) {
        int n = points.rows(), count = 0;
        Matrix distinct = Matrix.zeros(n, inputs.size());
        for (int axis = 0; axis < inputs.size(); axis++) {
            distinct.columnRange(axis, 1).assign(points.columnRange(inputs.get(axis), 1));
        }
        siteOfRow = new int[n];
        // An open hash table of site numbers, counted from 1. The first row at each place moves up to its site's row.
        int[] table = new int[Math.toIntExact(2L * n + 1)];
        for (int row = 0; row < n; row++) {
            int slot = (int) Math.unsignedMultiplyHigh(hash(distinct, row), table.length);
            while (table[slot] != 0 && !samePlace(distinct, row, table[slot] - 1)) {
                slot = (slot + 1) % table.length;
            }
            if (table[slot] == 0) {
                swapRows(distinct, row, count);
                table[slot] = ++count;
            }
            siteOfRow[row] = table[slot] - 1;
        }
        places = count == n ? distinct : distinct.rowRange(0, count).copy();
        original = new int[count];
        Arrays.setAll(original, site -> site);
    }

    int count() {
        return places.rows();
    }

    int axes() {
        return places.columns();
    }

    double coordinate(int site, int axis) {
        return places.data()[places.index(site, axis)];
    }

    void swap(int a, int b) {
        swapRows(places, a, b);
        int kept = original[a];
        original[a] = original[b];
        original[b] = kept;
    }

    /** Points the rows at their sites, after the last swap. */
    void settle() {
        int[] moved = new int[original.length];
        for (int site = 0; site < moved.length; site++) {
            moved[original[site]] = site;
        }
        Arrays.setAll(siteOfRow, row -> moved[siteOfRow[row]]);
    }

    /** Returns, for each site, the sum of its rows. */
    Matrix collect(Matrix ofRows) {
        Matrix ofSites = Matrix.zeros(count(), ofRows.columns());
        double[] from = ofRows.data(), to = ofSites.data();
        for (int j = 0; j < ofRows.columns(); j++) {
            for (int row = 0; row < siteOfRow.length; row++) {
                to[ofSites.index(siteOfRow[row], j)] += from[ofRows.index(row, j)];
            }
        }
        return ofSites;
    }

    /** Overwrites each row with the values at its site. */
    void spread(Matrix ofSites, Matrix ofRows) {
        double[] from = ofSites.data(), to = ofRows.data();
        for (int j = 0; j < ofRows.columns(); j++) {
            for (int row = 0; row < siteOfRow.length; row++) {
                to[ofRows.index(row, j)] = from[ofSites.index(siteOfRow[row], j)];
            }
        }
    }

    private static long hash(Matrix points, int row) {
        long hash = 0;
        for (int axis = 0; axis < points.columns(); axis++) {
            // Adding 0 turns −0 into 0.
            hash = (hash + Double.doubleToRawLongBits(points.get(row, axis) + 0.0)) * GOLDEN_RATIO;
            hash = (hash ^ (hash >>> Integer.SIZE)) * GOLDEN_RATIO;
        }
        return hash;
    }

    private static boolean samePlace(Matrix points, int a, int b) {
        for (int axis = 0; axis < points.columns(); axis++) {
            if (points.get(a, axis) != points.get(b, axis)) {
                return false;
            }
        }
        return true;
    }

    private static void swapRows(Matrix points, int a, int b) {
        double[] data = points.data();
        for (int axis = 0; axis < points.columns(); axis++) {
            double kept = data[points.index(a, axis)];
            data[points.index(a, axis)] = data[points.index(b, axis)];
            data[points.index(b, axis)] = kept;
        }
    }
}
