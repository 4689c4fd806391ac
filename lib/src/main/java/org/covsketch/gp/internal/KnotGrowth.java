package org.covsketch.gp.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.covsketch.kernel.Kernel;
import org.covsketch.lowrank.Factor;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Memory;
import org.covsketch.support.Workers;

/**
 * Continues a pivoted Cholesky factor over new rows that its knots do not cover, until it leaves as little of them as of the old rows.
 *
 * <p>The old rows are gone, so their new features are taken as 0. The squares of those sum to no more than the residual that was already ignored.
 */
final class KnotGrowth {
    /** Variances below this share of the prior's are rounding. */
    private static final double ROUNDING = 1e-10;

    private KnotGrowth() {}

    /** Returns the map with knots added where the points need them. A sketch has no knots to add to. */
    static FeatureMap covering(FeatureMap map, Matrix points, Workers workers) {
        if (map.probe() != null) {
            return map;
        }
        Kernel kernel = map.kernel();
        int rank = map.lower().rows();
        Matrix features = new FeatureMap(kernel, map.anchors(), null, map.lower(), null).of(points, workers);
        double[] variances = kernel.diagonal(points), missed = new double[points.rows()];
        Factor.subtractSquares(variances, 0, features, missed);
        // Each pivot is what the knots before it missed of an old row, so the last ones tell how well those are
        // covered.
        double level = Math.max(
                ROUNDING * Arrays.stream(variances).max().orElse(0),
                Arrays.stream(Dense.diagonal(map.lower()))
                        .skip(rank - Math.ceilDiv(rank, 4))
                        .map(pivot -> pivot * pivot)
                        .max()
                        .orElse(0));
        List<double[]> columns = new ArrayList<>();
        IntStream.Builder chosen = IntStream.builder();
        for (int pivot = largest(missed); missed[pivot] > level; pivot = largest(missed)) {
            Memory.require(
                    16.0 * (rank + columns.size()) * points.rows(), "knots for the new rows", "fit all the rows again");
            Matrix column = Matrix.zeros(points.rows(), 1);
            kernel.fill(points, points.rowRange(pivot, 1), column);
            Gemm.multiply(Form.TN, -1, features, features.columnRange(pivot, 1), 1, column, workers);
            for (double[] earlier : columns) {
                Dense.add(-earlier[pivot], Matrix.wrap(earlier), column);
            }
            double[] next = Dense.scale(1 / Math.sqrt(missed[pivot]), column).column(0);
            Arrays.setAll(missed, i -> missed[i] - next[i] * next[i]);
            missed[pivot] = 0;
            columns.add(next);
            chosen.add(pivot);
        }
        int[] knots = chosen.build().toArray();
        if (knots.length == 0) {
            return map;
        }
        Matrix lower = padded(map.lower(), knots.length), rotation = map.rotation();
        for (int i = 0; i < knots.length; i++) {
            lower.block(rank + i, 0, 1, rank).assignTranspose(features.columnRange(knots[i], 1));
            for (int j = 0; j <= i; j++) {
                lower.set(rank + i, rank + j, columns.get(j)[knots[i]]);
            }
        }
        return new FeatureMap(
                kernel,
                Dense.stack(map.anchors(), points.selectRows(knots)),
                null,
                lower,
                rotation == null ? null : padded(rotation, knots.length));
    }

    private static int largest(double[] values) {
        return IntStream.range(0, values.length).reduce(0, (a, b) -> values[b] > values[a] ? b : a);
    }

    /** Returns the block diagonal of a matrix and an identity. */
    static Matrix padded(Matrix corner, int added) {
        Matrix whole = Matrix.zeros(corner.rows() + added, corner.columns() + added);
        whole.block(0, 0, corner.rows(), corner.columns()).assign(corner);
        whole.block(corner.rows(), corner.columns(), added, added).assign(Matrix.identity(added));
        return whole;
    }
}
