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
import org.covsketch.support.Pick;
import org.covsketch.support.Seeds;

/**
 * Groups of near rows that share their earlier neighbours: the supernodes of Schäfer, Katzfuss and Owhadi (2021). The
 * rows come in levels from coarse to fine, each cut into groups. A group's neighbours come from one scan of all earlier
 * rows, which costs less than a product with K, however many the inputs.
 */
public final class DenseGroups {
    /** The rows of a group. */
    public static final int SIZE = Proximity.SIZE;

    private DenseGroups() {}

    /** Gives each group so many neighbours, or all the earlier rows if there are no more. */
    public static RowGroups of(Problem problem, int neighbors) {
        int n = problem.size();
        return of(
                problem,
                neighbors,
                IntStream.of(0, n / 64 / SIZE * SIZE, n / 16 / SIZE * SIZE, n / 4 / SIZE * SIZE, n)
                        .distinct()
                        .toArray(),
                false);
    }

    /** Gives each group its neighbours from all the other rows. Such groups are no factor, and serve only local answers. */
    public static RowGroups surrounded(Problem problem, int neighbors) {
        return of(problem, neighbors, new int[] {0, problem.size()}, true);
    }

    private static RowGroups of(Problem problem, int neighbors, int[] levels, boolean allSides) {
        int n = problem.size();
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
                        int first = g * SIZE, own = Math.min(SIZE, n - first), end = allSides ? n : first;
                        int count = Math.min(neighbors, allSides ? n - own : first);
                        int[] members = new int[count + own];
                        Arrays.setAll(members, p -> first - count + p);
                        if (count < end) {
                            proximity.score(first, own, end, scores);
                            // Above every score, even an infinite one.
                            Arrays.fill(scores, first, first + own, Float.NaN);
                            Proximity.chooseLowest(scores, end, count, members);
                        }
                        groups[g] = new Group(Pick.at(order, members), own);
                    });
            return new RowGroups(order, groups);
        }
    }
}
