package org.covsketch.residual.sdd;

import static org.covsketch.residual.sdd.SparseRows.SLAB;

import java.util.Arrays;
import java.util.Optional;
import org.covsketch.NumericalException;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.support.Check;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/**
 * Proof that the series Σ(−G)ⁱ converges: a power m with ‖Gᵐ‖∞ below 1.
 *
 * @param rate ‖Gᵐ‖∞^(1/m), which bounds the spectral radius of G
 * @param gain ‖Σ_{i&lt;m}|Gⁱ|‖∞ / (1 − ‖Gᵐ‖∞), which bounds ‖(I + G)⁻¹‖∞
 */
public record Contraction(double rate, double gain) {
    private static final int MOST_POWERS = 10_000;

    /** If the terms grow by this factor, cancellation leaves their sum with no correct digits. */
    private static final double GROWTH = 1e12;

    /** The multiplications that one attempt at a proof may take. */
    private static final double MOST_WORK = 1e11;

    /** A norm must be this far below 1 to be more than rounding. */
    private static final double BELOW_ONE = 1 - 1e-11;

    /** Tries the cheapest proof first, and throws {@link IllegalArgumentException} if there is none. */
    public static Contraction of(SparseRows g, Workers workers) {
        double norm = g.norm();
        if (norm < 1 - 1e-6) {
            return new Contraction(norm, 1 / (1 - norm));
        }
        return byMagnitudes(g, workers).orElseGet(() -> byPowers(g, workers));
    }

    /** |G|ⁱ·1 bounds the row sums of |Gⁱ|, at one product a power. This serves weakly dominant and rescaled matrices. */
    private static Optional<Contraction> byMagnitudes(SparseRows g, Workers workers) {
        SparseRows magnitudes = g.map((_, _, value) -> Math.abs(value));
        Matrix sums = Matrix.zeros(1, g.size()).fill(1), total = Matrix.zeros(1, g.size());
        Optional<Contraction> found = Optional.empty();
        double norm = 1;
        for (int power = 1; power <= mostPowers(g) && norm > 0.5 && norm < GROWTH; power++) {
            Dense.add(1, sums, total);
            sums = magnitudes.times(sums, workers);
            norm = largest(sums.data());
            found = norm < BELOW_ONE ? Optional.of(from(power, norm, total.data())) : found;
        }
        return found;
    }

    /** Where only the signs make the series converge, the powers themselves are needed, some columns at a time. */
    private static Contraction byPowers(SparseRows g, Workers workers) {
        int n = g.size(), power = powerThatDamps(g, workers);
        Check.that(
                (double) power * n * (n + g.nonZeros()) <= MOST_WORK,
                "the matrix is too far from diagonally dominant for its Neumann series to be bounded at this size");
        double[] sums = new double[n], total = new double[n];
        Workers.SERIAL.forRanges(n, SLAB, (first, width) -> {
            Matrix columns = Matrix.zeros(width, n);
            Dense.addToDiagonal(1, columns.columnRange(first, width));
            for (int i = 0; i < power; i++) {
                addMagnitudes(columns, total);
                columns = g.times(columns, workers);
            }
            addMagnitudes(columns, sums);
        });
        Check.that(largest(sums) < BELOW_ONE, "the Neumann series of the matrix cannot be shown to converge");
        return from(power, largest(sums), total);
    }

    /** Returns a power m at which Gᵐ shrinks random vectors so much that ‖Gᵐ‖∞ is very probably below 1. */
    private static int powerThatDamps(SparseRows g, Workers workers) {
        Matrix probes = Dense.gaussian(4, g.size(), Seeds.stream(0, "contraction"));
        for (int power = 1; power <= mostPowers(g); power++) {
            probes = g.times(probes, workers);
            double size = Dense.norm(probes);
            Check.that(size < GROWTH, "the Neumann series of the matrix diverges: its terms grow");
            if (size * Math.sqrt(g.size()) < 0.05) {
                return power;
            }
        }
        throw new NumericalException("the Neumann series of the matrix diverges, or converges too slowly to use: "
                + "its terms have not died away after " + mostPowers(g));
    }

    private static Contraction from(int power, double norm, double[] total) {
        return new Contraction(Math.pow(norm, 1.0 / power), largest(total) / (1 - norm));
    }

    private static int mostPowers(SparseRows g) {
        return (int) Math.clamp(MOST_WORK / 10 / ((double) g.size() + g.nonZeros()), 1, MOST_POWERS);
    }

    private static void addMagnitudes(Matrix interleaved, double[] sums) {
        for (int row = 0; row < sums.length; row++) {
            for (int k = 0; k < interleaved.rows(); k++) {
                sums[row] += Math.abs(interleaved.get(k, row));
            }
        }
    }

    private static double largest(double[] values) {
        return Arrays.stream(values).max().orElseThrow();
    }
}
