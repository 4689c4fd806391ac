package org.covsketch.residual;

import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.covsketch.geometry.ScaledPoints;
import org.covsketch.geometry.SinglePoints;
import org.covsketch.kernel.internal.KernelCovariance;
import org.covsketch.operator.Problem;
import org.covsketch.residual.RowGroups.Group;
import org.covsketch.simd.SingleTileLoops;
import org.covsketch.support.Pick;
import org.covsketch.support.Seeds;

/**
 * Groups of near rows that share their earlier neighbours: the supernodes of Schäfer, Katzfuss and Owhadi (2021). The
 * rows come in levels from coarse to fine, each cut into groups. A group's neighbours come from one scan of all earlier
 * rows, which costs less than a product with K, however many the inputs.
 */
public final class DenseGroups {
    /** The rows of a group. */
    public static final int SIZE = SingleTileLoops.COLUMNS;

    /** Scores are told apart by their leading bits, to about 1%. */
    private static final int DROPPED_BITS = 17;

    private DenseGroups() {}

    /** Gives each group so many neighbours, or all the earlier rows if there are no more. */
    public static RowGroups of(Problem problem, int neighbors) {
        int n = problem.size();
        int[] levels = IntStream.of(0, n / 64 / SIZE * SIZE, n / 16 / SIZE * SIZE, n / 4 / SIZE * SIZE, n)
                .distinct()
                .toArray();
        try (Arena arena = Arena.ofShared()) {
            RandomGenerator random = Seeds.stream(problem.options().seed(), "order");
            Proximity proximity = problem.k() instanceof KernelCovariance k
                    ? new PointProximity(
                            ScaledPoints.of(k.kernel(), k.points()), levels, random, arena, problem.workers())
                    : new EntryProximity(problem, levels, random);
            int[] order = proximity.order();
            var groups = new Group[Math.ceilDiv(n, SIZE)];
            problem.workers()
                    .during("finding neighbours")
                    .forEach(groups.length, () -> new float[n + SinglePoints.TILE], (scores, g) -> {
                        int first = g * SIZE, own = Math.min(SIZE, n - first), count = Math.min(first, neighbors);
                        int[] members = new int[count + own];
                        Arrays.setAll(members, p -> first - count + p);
                        if (count < first) {
                            proximity.score(first, own, scores);
                            chooseLowest(scores, first, count, members);
                        }
                        groups[g] = new Group(Pick.at(order, members), own);
                    });
            return new RowGroups(order, groups);
        }
    }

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
