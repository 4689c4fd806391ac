package org.covsketch.gp.learn;

import java.util.Arrays;
import java.util.BitSet;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.covsketch.geometry.NeighborIndex;
import org.covsketch.geometry.ScaledPoints;
import org.covsketch.gp.family.Observed;
import org.covsketch.gp.likelihood.GroupLikelihood;
import org.covsketch.gp.likelihood.GroupSample;
import org.covsketch.gp.likelihood.Groups;
import org.covsketch.gp.likelihood.Information;
import org.covsketch.gp.likelihood.Observations;
import org.covsketch.kernel.Kernel;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/**
 * The rows that a family's evidence is of: all of them, or as many as an evaluation can afford. Half of those are patches
 * of neighbours, which show the short range, and half are scattered. Outside the patches the rarer of two classes is
 * favoured, and an offset of the log odds undoes that exactly.
 * @param data the outcomes of the rows
 */
record JointRows(Observed data, GroupLikelihood likelihood, Information information) {
    private static final int MOST = 20_000, PATCH = 500;

    /** The pseudo-observations' noise is too large for a few neighbours to screen off the other rows, so each block has its own exact fit. */
    private static final GroupSample.Size BLOCKS = new GroupSample.Size(Integer.MAX_VALUE, 512, 0, 0);

    /** Chooses the rows and their blocks under a first kernel. The exact evidence has all the rows in one. */
    static JointRows of(
            Observations all,
            Observed outcomes,
            boolean twoClasses,
            Kernel first,
            boolean exact,
            long seed,
            Workers workers) {
        var shifted = new Observed(outcomes.values(), outcomes.offsets().clone());
        int[] rows = choose(
                shifted, twoClasses, ScaledPoints.of(first, all.inputs()), exact ? all.size() : MOST, seed, workers);
        Observations chosen = all.select(rows);
        var sample = new GroupSample(
                chosen,
                ScaledPoints.of(first, chosen.inputs()),
                BLOCKS,
                Seeds.stream(seed, "learning groups"),
                workers);
        return new JointRows(
                shifted.select(rows),
                new GroupLikelihood(chosen, exact ? Groups.whole(rows.length) : sample.groups(), workers),
                Information.of(chosen, sample, seed, workers));
    }

    /** Returns about so many of the rows, and shifts the offsets of those that were favoured. */
    static int[] choose(Observed all, boolean twoClasses, ScaledPoints points, int most, long seed, Workers workers) {
        int n = all.size();
        if (n <= most) {
            return IntStream.range(0, n).toArray();
        }
        double half = most / 2.0, ones = Arrays.stream(all.values()).sum();
        double[] chances = twoClasses
                ? new double[] {Math.min(1, half / 2 / (n - ones)), Math.min(1, half / 2 / ones)}
                : new double[] {half / n, half / n};
        RandomGenerator random = Seeds.stream(seed, "joint rows");
        var patches = new BitSet();
        Arrays.stream(Seeds.sample(random, n / PATCH, most / 2 / PATCH)).forEach(patches::set);
        int[] order = new NeighborIndex(points, workers).spatialOrder();

        IntStream.Builder taken = IntStream.builder();
        for (int place = 0; place < n; place++) {
            int row = order[place];
            if (patches.get(place / PATCH)) {
                taken.add(row);
            } else if (random.nextDouble() < chances[all.values()[row] > 0 ? 1 : 0]) {
                taken.add(row);
                all.offsets()[row] += Math.log(chances[1] / chances[0]);
            }
        }
        return taken.build().toArray();
    }
}
