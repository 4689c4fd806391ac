package org.covsketch.distributed;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.covsketch.gp.learn.PooledLearner;
import org.covsketch.gp.likelihood.LikelihoodPart;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;

/** A cell's terms of the likelihood that learning maximises. It keeps their neighbours from one evaluation to the next. */
public final class CellLikelihood implements Serializable {
    private static final long serialVersionUID = 1;

    /** A part holds a small factor for each of its rows while it is evaluated. */
    private static final int ROWS_A_PART = 2048;

    /** The conditionals, over all cells, from which Fisher's information is estimated. */
    private static final int EXCERPT = 512;

    /** The conditionals, over all cells, of the thinned likelihood. A cell gives at least a few runs of them. */
    private static final int THINNED = 8192, LEAST_THINNED = 64;

    /** Conditionals that are close in space share their neighbours, so fewer rows are kept for them. */
    private static final int RUN = 8;

    private final LikelihoodPart[] parts;
    private final LikelihoodPart[] thinned;
    private final LikelihoodPart excerpt;

    /** Takes a mean near the true one out of the labels. */
    public CellLikelihood(CellMap map, SpatialCell cell, double centre) {
        int[][] all = cell.conditionals(map, PooledLearner.NEIGHBORS);
        parts = parts(cell, all, ROWS_A_PART, centre);
        thinned = parts(cell, thin(all, Math.max(LEAST_THINNED, THINNED / map.cells())), ROWS_A_PART, centre);
        int count = Math.min(all.length, Math.ceilDiv(EXCERPT, map.cells()));
        int[][] few = IntStream.range(0, count)
                .mapToObj(i -> all[(int) ((i + 0.5) * all.length / count)])
                .toArray(int[][]::new);
        excerpt = parts(cell, few, Integer.MAX_VALUE, centre)[0];
    }

    /** Returns whether so many sites are enough for the thinned likelihood to save time. */
    static boolean isWorthThinning(long sites) {
        return sites > 3 * THINNED;
    }

    long thinnedSize() {
        return Arrays.stream(thinned).mapToLong(LikelihoodPart::size).sum();
    }

    LikelihoodPart excerpt() {
        return excerpt;
    }

    double[] sums(boolean thin, NoisyKernel law) {
        return Arrays.stream(thin ? thinned : parts)
                .map(part -> part.sums(law.kernel(), law.noise()))
                .reduce(CellLikelihood::plus)
                .orElseThrow();
    }

    double[] gradient(boolean thin, NoisyKernel law, double[] combination) {
        return Arrays.stream(thin ? thinned : parts)
                .map(part -> part.gradient(law.kernel(), law.noise(), combination))
                .reduce(CellLikelihood::plus)
                .orElseThrow();
    }

    static double[] plus(double[] sum, double[] term) {
        Dense.add(1, Matrix.wrap(term), Matrix.wrap(sum));
        return sum;
    }

    /** Keeps evenly spaced runs, and the earliest rows, since only they have distant neighbours and show the long range. */
    private static int[][] thin(int[][] all, int count) {
        int step = Math.max(1, all.length / count);
        return IntStream.range(0, all.length)
                .filter(i -> i / RUN % step == 0 || all[i][all[i].length - 1] < count / 4)
                .mapToObj(i -> all[i])
                .toArray(int[][]::new);
    }

    private static LikelihoodPart[] parts(SpatialCell cell, int[][] conditionals, int mostRows, double centre) {
        List<LikelihoodPart> parts = new ArrayList<>();
        CellPatch.forEach(
                cell.rows(),
                conditionals,
                mostRows,
                patch -> parts.add(new LikelihoodPart(
                        patch.rows().inputs(),
                        patch.rows().targets(centre),
                        patch.rows().noises(1),
                        patch.lists())));
        return parts.toArray(LikelihoodPart[]::new);
    }
}
