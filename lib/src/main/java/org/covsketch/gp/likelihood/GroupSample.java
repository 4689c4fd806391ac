package org.covsketch.gp.likelihood;

import java.util.Arrays;
import java.util.BitSet;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.covsketch.geometry.ScaledPoints;
import org.covsketch.residual.NearbyGroups;
import org.covsketch.support.Mean;
import org.covsketch.support.Pick;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/**
 * A sample of the groups of a Vecchia factor. Each is a true conditional, so their product has its optimum at the true parameters.
 *
 * <p>Early groups are taken more often, since only they have distant neighbours and show the long range. That choice does not
 * depend on the targets, and needs no weights. Surprising groups are taken more often too, since a few rows can dominate
 * the likelihood, and the weights undo that.
 */
public final class GroupSample {
    /** The earliest rows are all taken, up to this share of the sample. Later ones thin out in inverse proportion. */
    private static final double ALWAYS_TAKEN = 1.0 / 16;

    /** The share of the sample that goes by surprise. */
    private static final double BY_SURPRISE = 0.4;

    /** The least share that goes to replicates that disagree. Were it to miss them, those that agree would show no noise. */
    private static final double BY_DISAGREEMENT = 1.0 / 16;

    private final Size size;
    private final Workers workers;
    private final NearbyGroups nearby;
    private final int rows;

    /** Where each group of the sample starts in the order, and its weight. */
    private final int[] firsts;

    private final double[] weights;

    public GroupSample(Observations data, ScaledPoints points, Size size, RandomGenerator random, Workers workers) {
        this.size = size;
        this.workers = workers;
        rows = data.size();
        // A block sees only its own level, so the last must hold most of the rows to show the shortest range.
        int[] levels = NearbyGroups.levels(rows, size.own, size.neighbors > 0 ? 2 : 8);
        nearby = new NearbyGroups(points, Seeds.sample(random, rows, rows), levels, size.own, workers);
        double[] favours = favours(data, levels), all = new double[favours.length];
        // Systematic sampling along the order spreads the sample evenly over the data.
        double credit = random.nextDouble();
        for (int g = 0; g < all.length; g++) {
            double fair = Math.min(1, size.rows * Math.max(1.0 / rows, ALWAYS_TAKEN / ((g + 1.0) * size.own)));
            double chance = fair == 1 || rows <= size.rows ? 1 : Math.min(1, fair * favours[g]);
            credit += chance;
            if (credit >= 1) {
                credit--;
                all[g] = fair / chance;
            }
        }
        firsts = IntStream.range(0, all.length)
                .filter(g -> all[g] > 0)
                .map(g -> g * size.own)
                .toArray();
        double unit = Arrays.stream(firsts).map(this::own).sum()
                / Arrays.stream(firsts)
                        .mapToDouble(first -> own(first) * all[first / size.own])
                        .sum();
        weights = Arrays.stream(firsts)
                .mapToDouble(first -> unit * all[first / size.own])
                .toArray();
    }

    public Groups groups() {
        return new Groups(
                workers.map(firsts.length, g -> nearby.group(firsts[g], own(firsts[g]), size.knots, size.neighbors)),
                weights);
    }

    /** Returns so many of the groups, spread evenly over the sample, with the members that another size gives them. */
    public Groups some(int count, Size other) {
        int taken = Math.min(count, firsts.length);
        return Groups.of(workers.map(taken, g -> {
            int first = firsts[(int) ((g + 0.5) * firsts.length / taken)];
            return nearby.group(first, own(first), other.knots, other.neighbors);
        }));
    }

    /** Returns so many rows, spread evenly over the sample, each in a group of its own with a few neighbours. */
    Groups singleRows(int count, int neighbors) {
        int[] places = Arrays.stream(firsts)
                .flatMap(first -> IntStream.range(first, first + own(first)))
                .toArray();
        int taken = Math.min(count, places.length);
        int[] chosen = IntStream.range(0, taken)
                .map(i -> (int) ((i + 0.5) * places.length / taken))
                .toArray();
        return new Groups(
                workers.map(taken, i -> nearby.group(places[chosen[i]], 1, 0, neighbors)),
                Arrays.stream(chosen).mapToDouble(at -> weights[at / size.own]).toArray());
    }

    private int own(int first) {
        return Math.min(size.own, rows - first);
    }

    /** Returns how much more often than others of its level each group should be taken. */
    private double[] favours(Observations data, int[] levels) {
        int[] order = nearby.order();
        double[] surprises = Pick.at(data.surprises(order), order), favours = new double[Math.ceilDiv(rows, size.own)];
        for (int level = 1; level < levels.length; level++) {
            double usual = Math.max(
                    Mean.average(Arrays.copyOfRange(surprises, levels[level - 1], levels[level])), Double.MIN_NORMAL);
            for (int place = levels[level - 1]; place < levels[level]; place++) {
                favours[place / size.own] +=
                        (1 - BY_SURPRISE + BY_SURPRISE * surprises[place] / usual) / own(place - place % size.own);
            }
        }
        BitSet disagreeing = rows > size.rows ? data.disagreeingReplicates() : new BitSet();
        int[] holders = IntStream.range(0, rows)
                .filter(place -> disagreeing.get(order[place]))
                .map(place -> place / size.own)
                .distinct()
                .toArray();
        for (int g : holders) {
            favours[g] = Math.max(favours[g], BY_DISAGREEMENT * favours.length / holders.length);
        }
        return favours;
    }

    /** About how many rows to take, and for each group its own rows, the first rows of all, and its neighbours. */
    public record Size(int rows, int own, int knots, int neighbors) {}
}
