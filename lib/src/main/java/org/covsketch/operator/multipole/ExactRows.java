package org.covsketch.operator.multipole;

import java.util.List;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Workers;

/** Sums over all the points, entry by entry: what the fast sums are checked against. */
final class ExactRows {
    private static final int TILE = 256;
    private static final int POINTS_PER_TASK = 64 * TILE;

    private ExactRows() {}

    /** Returns Σⱼ k(target, pointⱼ) weightsⱼ, with a row for each of a few targets. */
    static Matrix at(Matrix targets, Kernel kernel, Matrix points, Matrix weights, Workers workers) {
        List<Matrix> parts = workers.map(Math.ceilDiv(points.rows(), POINTS_PER_TASK), task -> {
            Matrix sum = Matrix.zeros(targets.rows(), weights.columns()), space = Matrix.zeros(TILE, targets.rows());
            int start = task * POINTS_PER_TASK, end = Math.min(points.rows(), start + POINTS_PER_TASK);
            for (int first = start; first < end; first += TILE) {
                Matrix tile = space.rowRange(0, Math.min(TILE, end - first));
                kernel.fill(points.rowRange(first, tile.rows()), targets, tile);
                Gemm.multiply(Form.TN, 1, tile, weights.rowRange(first, tile.rows()), 1, sum, Workers.SERIAL);
            }
            return sum;
        });
        Matrix total = Matrix.zeros(targets.rows(), weights.columns());
        parts.forEach(part -> Dense.add(1, part, total));
        return total;
    }
}
