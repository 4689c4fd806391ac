package org.covsketch.gp.learn;

import java.util.Arrays;
import java.util.BitSet;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.covsketch.geometry.NeighborIndex;
import org.covsketch.geometry.ScaledPoints;
import org.covsketch.gp.family.Observed;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/**
 * The rows that a family's evidence is of: all of them, or as many as an evaluation can afford. Half of those are patches
 * of neighbours, which show the short range, and half are scattered. Outside the patches the rarer of two classes is
 * favoured, and an offset of the log odds undoes that exactly.
 *
 * @param data the outcomes of the rows, in the same order
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record JointRows(int[] rows, Observed data) {
    private static final int PATCH = 500;

    static JointRows of(Observed all, boolean twoClasses, ScaledPoints points, int most, long seed, Workers workers) {
        int n = all.size();
        if (n <= most) {
            return new JointRows(IntStream.range(0, n).toArray(), all);
        }
        double half = most / 2.0, ones = Arrays.stream(all.values()).sum();
        double[] chances = twoClasses
                ? new double[] {Math.min(1, half / 2 / (n - ones)), Math.min(1, half / 2 / ones)}
                : new double[] {half / n, half / n};
        RandomGenerator random = Seeds.stream(seed, "joint rows");
        var patches = new BitSet();
        Arrays.stream(Seeds.sample(random, n / PATCH, most / 2 / PATCH)).forEach(patches::set);
        int[] order = new NeighborIndex(points, workers).spatialOrder();
        double[] offsets = all.offsets().clone();
        IntStream.Builder taken = IntStream.builder();
        for (int place = 0; place < n; place++) {
            int row = order[place];
            if (patches.get(place / PATCH)) {
                taken.add(row);
            } else if (random.nextDouble() < chances[all.values()[row] > 0 ? 1 : 0]) {
                taken.add(row);
                offsets[row] += Math.log(chances[1] / chances[0]);
            }
        }
        int[] rows = taken.build().toArray();
        return new JointRows(rows, new Observed(all.values(), offsets).select(rows));
    }
}
