package org.covsketch.geometry;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.covsketch.support.Workers;

/** Finds neighbours for rows that have been added after all the others. */
public final class LatestRows {
    /** For up to this many rows, measuring every distance is quicker than building a tree. */
    private static final int MOST_SCANNED = 256;

    private LatestRows() {}

    /** Returns for each row from the first on its nearest among those before it, as {@link NeighborIndex} would. */
    public static int[][] nearestEarlier(ScaledPoints points, int first, int count, Workers workers) {
        int n = points.size();
        if (n - first > MOST_SCANNED) {
            int[][] found = new NeighborIndex(points, workers)
                    .nearestEarlier(IntStream.range(0, n).toArray(), count, row -> row >= first, workers);
            return Arrays.copyOfRange(found, first, n);
        }
        int[][] found = new int[n - first][];
        workers.forEach(
                n - first, () -> new double[n], (distances, i) -> found[i] = scan(points, first + i, count, distances));
        return found;
    }

    private static int[] scan(ScaledPoints points, int row, int count, double[] distances) {
        if (row == 0) {
            return new int[0];
        }
        Arrays.fill(distances, 0);
        for (int d = 0; d < points.dimensions(); d++) {
            double own = points.coordinate(row, d), scale = points.scales()[d];
            for (int other = 0; other < row; other++) {
                double gap = (points.coordinate(other, d) - own) * scale;
                distances[other] += gap * gap;
            }
        }
        var nearest = new Nearest(Math.min(count, row));
        // The latest rows are often the nearest, and an early close match turns most others away at once.
        for (int other = row - 1; other >= 0; other--) {
            nearest.offer(distances[other], other);
        }
        return nearest.drain();
    }
}
