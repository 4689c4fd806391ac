package org.covsketch.residual.sdd;

import java.util.stream.IntStream;
import org.covsketch.matrix.Matrix;
import org.covsketch.operator.Rounding;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;

/**
 * The partial sums x of Σ(−G)ⁱc, for several vectors c at once.
 *
 * <p>The next partial sum is kept too, because the error of x is exactly (I + G)⁻¹ times the next term.
 */
public final class NeumannSeries {
    private final SparseRows g;
    private final double gain;
    private final Matrix c;
    private final Workers workers;

    /** Bounds the rounding of one term, and of G and c themselves, relative to the size of the sum. */
    private final double rounding;

    private Matrix sum;
    private Matrix ahead;
    private int terms;

    /** Starts with no terms. The vectors are the rows of C. */
    public NeumannSeries(SparseRows g, Contraction contraction, Matrix c, Workers workers) {
        this.g = g;
        this.c = c;
        this.workers = workers;
        gain = contraction.gain();
        rounding = 2 * (g.longestRow() + 3) * Rounding.EPSILON * (1 + g.norm());
        sum = Matrix.zeros(c.rows(), c.columns());
        ahead = c.copy();
    }

    public void addTerm() {
        g.step(1, c, 0, ahead, 0, sum, workers);
        Matrix reached = ahead;
        ahead = sum;
        sum = reached;
        terms++;
    }

    public int terms() {
        return terms;
    }

    public double[] values(int vector) {
        return sum.row(vector);
    }

    /** Returns the size and the error bounds of each sum. */
    public Progress[] progress() {
        int width = c.rows();
        double[] sizes = new double[width], nextTerms = new double[width], now = sum.data(), next = ahead.data();
        for (int at = 0; at < now.length; at += width) {
            for (int k = 0; k < width; k++) {
                sizes[k] = Math.max(sizes[k], Math.abs(now[at + k]));
                nextTerms[k] = Math.max(nextTerms[k], Math.abs(next[at + k] - now[at + k]));
            }
        }
        return IntStream.range(0, width)
                .mapToObj(k -> {
                    Check.that(Double.isFinite(nextTerms[k]), "the solution overflows; scale the right-hand side down");
                    return new Progress(sizes[k], gain * nextTerms[k], gain * rounding * (sizes[k] + nextTerms[k]));
                })
                .toArray(Progress[]::new);
    }

    /** The largest entry of a sum, and bounds on its errors from the terms left out and from rounding. */
    public record Progress(double size, double truncation, double rounding) {
        public double errorBound() {
            return truncation + rounding;
        }

        public boolean reaches(double tolerance) {
            return errorBound() <= tolerance * size;
        }

        /** Returns whether the tolerance is reached, or rounding alone keeps it out of reach. */
        public boolean isFinal(double tolerance) {
            return reaches(tolerance) || (truncation <= rounding && rounding >= tolerance * size);
        }
    }
}
