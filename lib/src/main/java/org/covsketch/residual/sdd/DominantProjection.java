package org.covsketch.residual.sdd;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.covsketch.kernel.Covariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Workers;

/**
 * The symmetric diagonally dominant matrix nearest to R = K − UUᵀ in the Frobenius norm.
 *
 * @param notes how it falls short of the nearest, if it does; it is symmetric and dominant in any case
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record DominantProjection(double[] diagonal, SparseRows offDiagonal, List<String> notes) {
    /** An entry of R below this share of K's largest entry is rounding error from the subtraction. */
    private static final double NEGLIGIBLE = 1e-14;

    /** Rough multipliers are enough to show which rows need checking. */
    private static final double ROUGH = 1e-4;

    private static final double SETTLED = 1e-10;
    private static final int MOST_CHECKS = 12;

    /**
     * Projects R, in one pass over K and then as much of another as it takes to check the result.
     *
     * @param diagonal that of R
     * @param scale the largest entry of K
     * @param cap the most entries a row may keep off the diagonal
     */
    public static DominantProjection of(
            Covariance k, Matrix u, double[] diagonal, double scale, int cap, Workers workers) {
        List<String> notes = new ArrayList<>();
        var candidates = new Candidates(k, u, diagonal, NEGLIGIBLE * scale, cap, workers);
        var dual = new DualAscent(diagonal);
        // Later sweeps do not check rows that are over the cap. This one must, since the first lists are only a guess.
        int[] doubtful = sweep(candidates, dual, Integer.MAX_VALUE, workers);
        for (int check = 0; check < MOST_CHECKS && doubtful.length > 0; check++) {
            candidates.check(doubtful, dual);
            doubtful = sweep(candidates, dual, cap, workers);
        }
        if (doubtful.length > 0) {
            notes.add(
                    "after %s checks, %s rows of the residual sdd may still lack entries of the nearest dominant matrix"
                            .formatted(MOST_CHECKS, doubtful.length));
        }
        SparseRows entries = candidates.entries();
        boolean settled = dual.settle(entries, SETTLED, workers);
        long capped = Arrays.stream(survivors(entries, dual))
                .filter(count -> count > cap)
                .count();
        if (capped > 0) {
            notes.add(
                    ("the cap of %s non-zeros a row binds in %s of %s rows, so the residual sdd is the nearest dominant "
                                    + "matrix only among those with the entries kept")
                            .formatted(cap, capped, diagonal.length));
            entries = SymmetricPairs.heaviest(entries, dual::shrink, cap);
            settled = dual.settle(entries, SETTLED, workers);
        }
        if (!settled) {
            notes.add("the residual sdd had not settled after %s sweeps, so it is dominant but not quite the nearest"
                    .formatted(DualAscent.MOST_SWEEPS));
        }
        SparseRows kept = entries.map(dual::shrink);
        // Raise the diagonal where needed, so that the result is dominant even if the sweeps did not converge.
        double[] dominant = kept.absoluteSums();
        Arrays.setAll(dominant, i -> Math.max(dominant[i], diagonal[i] + dual.multiplier(i)));
        return new DominantProjection(dominant, kept, List.copyOf(notes));
    }

    /** Sweeps over the candidates, and returns the rows within the cap that are still in doubt. */
    private static int[] sweep(Candidates candidates, DualAscent dual, int cap, Workers workers) {
        int[] doubtful = {};
        for (double share : new double[] {ROUGH, SETTLED}) {
            if (doubtful.length == 0) {
                dual.settle(candidates.entries(), share, workers);
                int[] survivors = survivors(candidates.entries(), dual);
                doubtful = IntStream.range(0, survivors.length)
                        .filter(row -> survivors[row] <= cap && candidates.isInDoubt(row, dual))
                        .toArray();
            }
        }
        return doubtful;
    }

    private static int[] survivors(SparseRows entries, DualAscent dual) {
        int[] counts = new int[entries.size()];
        entries.forEach((i, j, value) -> counts[i] += dual.shrink(i, j, value) == 0 ? 0 : 1);
        return counts;
    }
}
