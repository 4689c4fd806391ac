package org.covsketch.gp.internal;

import static org.covsketch.matrix.internal.BigProducts.DOUBLE_COLUMNS;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.BigMatrix;
import org.covsketch.matrix.internal.BigProducts;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Lazy;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/**
 * Tells where an exact model's variance k(x,x) − ‖w‖², with w = L⁻¹k, may come from single precision.
 *
 * <p>The solve gives L⁻¹(k + e), where each entry of e is a few roundings of a sum no larger than size·‖w′‖, and w′ is the
 * part of w that is multiplied in single precision. That moves the variance by about 2eᵀa, for the weights a = L⁻ᵀw.
 * Independent errors add up to ‖a‖ times one of them; equal ones, as in repeated rows, are averaged and add up to one.
 * For Gaussian g, the square of (L⁻¹g)ᵀw has the mean ‖a‖², so that takes no second solve.
 */
public final class SinglePrecision {
    /** Fewer points than this are bound by the reading of L, and gain nothing. */
    static final int FEWEST_POINTS = 48;

    private static final double ROUNDING = 0x1p-24;

    /** The roundings that are allowed for. Real tables give up to 6, and many repeated rows about 30. */
    private static final double ROUNDINGS = 64;

    /** An sd within 0.1%. */
    private static final double TOLERANCE = 2e-3;

    private static final int PROBES = 24;
    private static final int TRIAL_ROWS = 256;

    private final double size;
    private final Lazy<Matrix> probes;

    public SinglePrecision(BigMatrix lower, double size) {
        this.size = size;
        probes = new Lazy<>(() -> BigProducts.solve(
                lower, Dense.gaussian(lower.rows(), PROBES, Seeds.stream(0, "weights")), Workers.SERIAL));
    }

    public static SinglePrecision of(Matrix lower) {
        double[] squares = new double[lower.rows()], entries = lower.data();
        for (int j = DOUBLE_COLUMNS; j < squares.length; j++) {
            for (int i = j + 1, at = lower.index(0, j); i < squares.length; i++) {
                squares[i] += entries[at + i] * entries[at + i];
            }
        }
        return new SinglePrecision(
                BigMatrix.of(lower), Math.sqrt(Arrays.stream(squares).max().orElseThrow()));
    }

    /** Returns the greatest length of a row of L, without its diagonal and its first columns. */
    public double size() {
        return size;
    }

    /**
     * Returns whether most points would pass, since one that fails is solved twice. The last rows of L stand in for them:
     * each is the w of a point given the rows before it, and its diagonal entry is the sd of an observation there.
     */
    boolean isWorthwhile(Matrix lower, double noise) {
        int first = lower.rows() - TRIAL_ROWS;
        Matrix whitened = lower.rowRange(first, TRIAL_ROWS).transpose();
        double[] variances = new double[TRIAL_ROWS];
        for (int i = 0; i < TRIAL_ROWS; i++) {
            variances[i] = Math.pow(whitened.get(first + i, i), 2) - noise;
            whitened.block(first + i, i, TRIAL_ROWS - i, 1).fill(0);
        }
        return size > 0 && doubtful(whitened, variances).length <= TRIAL_ROWS / 5;
    }

    /** Returns the points, each a column of w, whose variances could be too far off. */
    int[] doubtful(Matrix whitened, double[] variances) {
        int head = Math.min(DOUBLE_COLUMNS, whitened.rows());
        double[] tails = Dense.squaredNorms(whitened.rowRange(head, whitened.rows() - head));
        double[] weights = Dense.squaredNorms(Gemm.product(Form.TN, probes.get(), whitened, Workers.SERIAL));
        return IntStream.range(0, variances.length)
                .filter(i -> !(error(tails[i], weights[i] / PROBES) < TOLERANCE * variances[i]))
                .toArray();
    }

    /** Takes ‖w′‖² and ‖a‖². The floor under the former covers the smallest entries, which are flushed to zero. */
    private double error(double tail, double weights) {
        return ROUNDINGS * ROUNDING * size * Math.sqrt(tail + ROUNDING * size * size) * Math.sqrt(Math.max(1, weights));
    }
}
