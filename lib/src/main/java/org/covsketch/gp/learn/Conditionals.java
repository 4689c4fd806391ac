package org.covsketch.gp.learn;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.covsketch.geometry.NeighborIndex;
import org.covsketch.geometry.ScaledPoints;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Mean;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/**
 * A sample of the factors p(row | its nearest earlier rows) of a likelihood. Each row finds its neighbours among all the
 * rows, so every factor is a true conditional, and their product has its optimum at the true parameters.
 *
 * <p>Early rows are taken more often, since only they have distant neighbours and show the long range. That choice does not
 * depend on the targets, and needs no weights. Surprising targets are taken more often too, since a few of them can
 * dominate the likelihood, and the weights undo that.
 *
 * @param data the rows that the sample involves, in an order that keeps neighbours together
 * @param noiseShares for each of those, its multiple of the noise that is learned
 * @param rows for each conditional, its row of {@code data}
 * @param neighbors for each conditional, the rows of {@code data} that it is given
 * @param weights for each conditional, its weight, which is 1 on average
 * @param knots the inputs of the earliest rows
 * @param population the number of rows that were sampled from
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Conditionals(
        Observations data,
        double[] noiseShares,
        int[] rows,
        int[][] neighbors,
        double[] weights,
        Matrix knots,
        int population) {
    /** The earliest rows are all taken, up to this share of the sample. Later ones thin out in inverse proportion. */
    private static final double ALWAYS_TAKEN = 1.0 / 16;

    /** The share of the sample that goes to rows in proportion to their squared surprise. */
    private static final double BY_SURPRISE = 0.4;

    /** The least share that goes to replicates that disagree. Were it to miss them, those that agree would show no noise. */
    private static final double BY_DISAGREEMENT = 1.0 / 16;

    static Conditionals of(Observations all, ScaledPoints points, Size size, long seed, Workers workers) {
        int n = all.size();
        var index = new NeighborIndex(points, workers);
        int[] order = Seeds.sample(Seeds.stream(seed, "learning order"), n, n), spatial = index.spatialOrder();
        double rate = (double) size.rows / n;
        double[] fair = new double[n], chances = new double[n], surprises = all.surprises(spatial);
        double usual = Math.max(Mean.average(surprises), Double.MIN_NORMAL);
        BitSet disagreeing = rate < 1 ? all.disagreeingReplicates() : new BitSet();
        double ifDisagreeing = BY_DISAGREEMENT * n / disagreeing.cardinality();
        for (int place = 0; place < n; place++) {
            int row = order[place];
            double favour = Math.max(
                    1 - BY_SURPRISE + BY_SURPRISE * surprises[row] / usual, disagreeing.get(row) ? ifDisagreeing : 0);
            // An outlier is always taken, and counts no more for being early.
            fair[row] = Math.min(1, rate * favour >= 1 ? rate : Math.max(rate, ALWAYS_TAKEN * size.rows / (place + 1)));
            chances[row] = fair[row] == 1 ? 1 : Math.min(1, fair[row] * favour);
        }
        // Systematic sampling along the spatial order spreads the sample evenly over the data.
        boolean[] taken = new boolean[n];
        double credit = Seeds.stream(seed, "learning sample", size.rows).nextDouble();
        for (int row : spatial) {
            credit += chances[row];
            taken[row] = credit >= 1;
            credit -= taken[row] ? 1 : 0;
        }
        int[][] found = index.nearestEarlier(order, size.neighbors, row -> taken[row], workers);
        int[] sample = Arrays.stream(spatial).filter(row -> taken[row]).toArray();

        boolean[] involved = taken.clone();
        for (int row : sample) {
            for (int neighbor : found[row]) {
                involved[neighbor] = true;
            }
        }
        int[] kept = Arrays.stream(spatial).filter(row -> involved[row]).toArray(), place = new int[n];
        IntStream.range(0, kept.length).forEach(i -> place[kept[i]] = i);
        double total = Arrays.stream(sample)
                .mapToDouble(row -> fair[row] / chances[row])
                .sum();
        return new Conditionals(
                all.select(kept),
                Arrays.stream(kept).mapToDouble(_ -> 1).toArray(),
                placesOf(sample, place),
                Arrays.stream(sample)
                        .mapToObj(row -> placesOf(found[row], place))
                        .toArray(int[][]::new),
                Arrays.stream(sample)
                        .mapToDouble(row -> sample.length / total * fair[row] / chances[row])
                        .toArray(),
                all.inputs().selectRows(Arrays.copyOf(order, Math.min(n, size.knots))),
                n);
    }

    int size() {
        return rows.length;
    }

    /** Returns the same conditionals with only the first neighbours and knots. */
    Conditionals coarser(Size size) {
        int[][] nearest = Arrays.stream(neighbors)
                .map(all -> Arrays.copyOf(all, Math.min(all.length, size.neighbors)))
                .toArray(int[][]::new);
        return new Conditionals(
                data,
                noiseShares,
                rows,
                nearest,
                weights,
                knots.rowRange(0, Math.min(knots.rows(), size.knots)),
                population);
    }

    /** Returns the same conditionals where the rows have this whole noise when the learned part has the given value. */
    Conditionals withNoise(double[] whole, double learned) {
        double[] known =
                Arrays.stream(whole).map(noise -> Math.max(0, noise - learned)).toArray();
        double[] shares =
                Arrays.stream(whole).map(noise -> Math.min(1, noise / learned)).toArray();
        return new Conditionals(
                new Observations(data.inputs(), data.targets(), known),
                shares,
                rows,
                neighbors,
                weights,
                knots,
                population);
    }

    /** Returns the whole noise of each row of the data. */
    double[] noises(double learned) {
        return IntStream.range(0, data.size())
                .mapToDouble(i -> data.knownNoise()[i] + noiseShares[i] * learned)
                .toArray();
    }

    int mostNeighbors() {
        return Arrays.stream(neighbors).mapToInt(given -> given.length).max().orElse(0);
    }

    private static int[] placesOf(int[] rows, int[] place) {
        int[] places = new int[rows.length];
        Arrays.setAll(places, k -> place[rows[k]]);
        return places;
    }

    /** About how many conditionals to take, the neighbours of each, and the knots of the low-rank part. */
    record Size(int rows, int neighbors, int knots) {}
}
