package org.covsketch.gp.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.covsketch.geometry.NeighborIndex;
import org.covsketch.geometry.ScaledPoints;
import org.covsketch.gp.likelihood.GroupFactor;
import org.covsketch.gp.likelihood.Observations;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Mean;
import org.covsketch.support.Pick;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/** Leave-one-out checks of a learned model, in which a row is predicted from its nearest others. The targets have no mean. */
final class LocalValidation {
    private static final int NEIGHBORS = 31;
    private static final int SAMPLED_ROWS = 1000;

    /** The rows that are examined as outliers: those that differ most from the rows beside them. */
    private static final int SUSPECTS = 128;

    /** An outlier misses by this many times the usual error, and by that many of its own standard deviations. */
    private static final double TIMES_USUAL = 12, OWN_DEVIATIONS = 3;

    private final Observations data;
    private final Guess model;
    private final double[] noises;
    private final NeighborIndex index;
    private final Workers workers;
    private final List<Miss> sampled;

    LocalValidation(Observations data, Guess model, long seed, Workers workers) {
        this.data = data;
        this.model = model;
        this.workers = workers;
        noises = data.noises(model.noise());
        index = new NeighborIndex(ScaledPoints.of(model.kernel(), data.inputs()), workers);
        sampled = misses(Seeds.sample(
                Seeds.stream(seed, "learning validation"), data.size(), Math.min(data.size(), SAMPLED_ROWS)));
    }

    /** Returns the errors at a random sample of the rows, each divided by its predicted standard deviation. */
    double[] errors() {
        return sampled.stream().mapToDouble(Miss::standardised).toArray();
    }

    /** Returns the share of the targets' variance that those predictions explain. */
    double explained() {
        double[] targets = sampled.stream()
                .mapToDouble(miss -> data.sides().get(miss.row, 0))
                .toArray();
        double missed = sampled.stream()
                .mapToDouble(miss -> miss.error * miss.error)
                .average()
                .orElse(0);
        return missed == 0 ? 1 : 1 - missed / Math.pow(Mean.deviation(targets), 2);
    }

    /** Returns the rows whose errors are of another order than the rest, worst first. */
    int[] outliers() {
        double[] surprises = data.surprises(index.spatialOrder()), sorted = surprises.clone();
        Arrays.sort(sorted);
        double least = sorted[Math.max(0, sorted.length - SUSPECTS)];
        int[] suspects = IntStream.range(0, data.size())
                .filter(row -> surprises[row] >= least)
                .limit(2 * SUSPECTS)
                .toArray();
        // Outliers inflate the learned noise, so the yardstick is the bulk of the errors and not the model's variance.
        double[] sizes = Arrays.stream(errors()).map(Math::abs).sorted().toArray();
        double usual = sizes.length == 0 ? 0 : sizes[(int) (0.8 * (sizes.length - 1))] / 1.28;
        double limit = Math.max(TIMES_USUAL * usual, OWN_DEVIATIONS);

        Set<Integer> excluded = new HashSet<>();
        List<Integer> found = new ArrayList<>();
        for (Miss miss : misses(suspects).stream()
                .filter(m -> m.size() > limit)
                .sorted(Comparator.comparingDouble(m -> -m.size()))
                .toList()) {
            // An outlier spoils the predictions of the rows around it, so each is tried again without the worse ones.
            if (miss(miss.row, Arrays.stream(miss.neighbors).filter(row -> !excluded.contains(row)))
                            .size()
                    > limit) {
                excluded.add(miss.row);
                found.add(miss.row);
            }
        }
        return found.stream().mapToInt(Integer::intValue).toArray();
    }

    private List<Miss> misses(int[] rows) {
        int[][] nearest = index.nearest(data.inputs().selectRows(rows), NEIGHBORS + 1, workers);
        return workers.map(rows.length, i -> miss(rows[i], Arrays.stream(nearest[i]))).stream()
                .filter(miss -> Double.isFinite(miss.error))
                .toList();
    }

    private Miss miss(int row, IntStream near) {
        int[] neighbors = near.filter(other -> other != row).limit(NEIGHBORS).toArray(),
                members = Arrays.copyOf(neighbors, neighbors.length + 1);
        members[neighbors.length] = row;
        var factor = new GroupFactor(data.inputs().selectRows(members), 1, Workers.SERIAL);
        double deviation =
                factor.factor(model.kernel(), Pick.at(noises, members)) ? factor.deviations()[0] : Double.NaN;
        Matrix error =
                factor.errors(factor.whiten(data.sides().columnRange(0, 1).selectRows(members)));
        return new Miss(row, neighbors, deviation * error.get(0, 0), deviation);
    }

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Miss(int row, int[] neighbors, double error, double deviation) {
        double standardised() {
            return error / deviation;
        }

        double size() {
            return Math.abs(standardised());
        }
    }
}
