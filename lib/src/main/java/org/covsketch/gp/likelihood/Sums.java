package org.covsketch.gp.likelihood;

import java.util.Arrays;
import org.covsketch.inverse.internal.LeastSquares;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;

/**
 * What the likelihood needs of a factored C.
 *
 * @param rows how many it is summed over
 * @param logDet log det C, with any penalty
 * @param products [Y H]ᵀC⁻¹[Y H]
 * @param targets the columns of Y
 */
public record Sums(double rows, double logDet, Matrix products, int targets) {
    /** Keeps a slope at 0 where a sample of the rows leaves its input constant. */
    private static final double RIDGE = 1e-10;

    public static Sums failed(Observations data) {
        return new Sums(1, Double.NaN, Matrix.identity(data.sideCount()), data.targetCount());
    }

    public Sums plus(Sums other) {
        Matrix sum = products.copy();
        Dense.add(1, other.products, sum);
        return new Sums(rows + other.rows, logDet + other.logDet, sum, targets);
    }

    public Sums times(double weight) {
        return new Sums(weight * rows, weight * logDet, Dense.scale(weight, products.copy()), targets);
    }

    /** Returns the best coefficients of H, with the constant's first. */
    public LeastSquares best() {
        Matrix steadied = products.copy();
        for (int slope = targets + 1; slope < steadied.rows(); slope++) {
            steadied.add(slope, slope, RIDGE * products.get(targets, targets));
        }
        return LeastSquares.of(steadied, targets);
    }

    public double bestMean() {
        return best().coefficients().get(0, 0);
    }

    /** Returns each target's best factor of C. */
    public double[] bestScales() {
        return Arrays.stream(Dense.diagonal(best().residualSquares()))
                .map(misfit -> misfit / rows)
                .toArray();
    }

    /** Returns minus the log likelihood without its constant term, with this scale for the first target and all else at its best. */
    public double loss(double scale) {
        double[] best = bestScales();
        double perRow = best[0] / scale + Math.log(scale);
        for (int j = 1; j < targets; j++) {
            perRow += 1 + Math.log(best[j]);
        }
        return (logDet + rows * perRow / targets) / 2;
    }

    /** Returns the combinations for the gradient of that loss. */
    public Matrix combinations(double scale) {
        Matrix combinations = best().departures();
        double[] best = bestScales();
        for (int j = 0; j < targets; j++) {
            Dense.scale(1 / Math.sqrt(targets * (j == 0 ? scale : best[j])), combinations.columnRange(j, 1));
        }
        return combinations;
    }
}
