package org.covsketch.operator;

import static org.covsketch.simd.SingleTileLoops.COLUMNS;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.covsketch.geometry.Bisection;
import org.covsketch.geometry.ScaledPoints;
import org.covsketch.geometry.SinglePoints;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.internal.KernelCovariance;
import org.covsketch.kernel.internal.KernelSplit;
import org.covsketch.kernel.internal.KernelSplit.Decay;
import org.covsketch.matrix.Matrix;
import org.covsketch.simd.SingleTileLoops;
import org.jspecify.annotations.Nullable;

/**
 * Computes K in single precision, a block at a time. Its rows are in a spatial order, and it leaves out any constant
 * and linear terms. What has no single-precision form is computed in double precision, and rounded.
 */
final class SingleTiles {
    static final int ROWS = SinglePoints.TILE;

    private static final SingleTileLoops LOOPS = SingleTileLoops.INSTANCE;

    /** The row of K at each place. */
    final int[] order;

    /** F, where FFᵀ is what is left out, in K's own order. */
    final Matrix features;

    /** The largest entry. Blocks are divided by it, so that any units fit the range of a float. */
    final double scale;

    /** Multiplies rows by the factors of a signal that varies, which are left out on both sides. */
    final UnaryOperator<Matrix> signal;

    private final List<Decay> decays;
    private final List<SinglePoints> points;
    private final @Nullable Covariance rest;

    SingleTiles(Problem problem) {
        int[] rows = IntStream.range(0, problem.size()).toArray();
        if (problem.k() instanceof KernelCovariance whole) {
            KernelCovariance k = whole.unmapped();
            scale = Arrays.stream(k.diagonal()).reduce(Double.MIN_NORMAL, Math::max);
            signal = whole::scaled;
            var split = new KernelSplit(k.kernel(), k.points(), SinglePoints.LARGEST);
            decays = split.decays();
            order = decays.isEmpty()
                    ? rows
                    : Bisection.sort(ScaledPoints.of(k.kernel(), k.points()), rows, ROWS, problem.workers());
            features = split.features();
            rest = split.rest()
                    .map(kernel -> new KernelCovariance(kernel, k.points().selectRows(order)))
                    .orElse(null);
        } else {
            scale = Math.max(problem.rounding().scale(), Double.MIN_NORMAL);
            signal = UnaryOperator.identity();
            decays = List.of();
            order = rows;
            features = Matrix.zeros(rows.length, 0);
            rest = problem.k();
        }
        points = decays.stream()
                .map(decay -> new SinglePoints(decay.coordinates().selectRows(order)))
                .toList();
    }

    boolean isZero() {
        return rest == null && decays.isEmpty();
    }

    /** Returns the typical error of an entry, as a share of the largest. */
    double error() {
        return 0x1p-24
                * (1 + points.stream().mapToDouble(SinglePoints::radius).max().orElse(0));
    }

    /** One thread's view of one tile, of {@link #ROWS} rows and a block's columns. */
    final class Cursor {
        private final List<float[]> columns =
                points.stream().map(SinglePoints::newColumns).toList();
        private final MemorySegment distances;
        private final Matrix doubles = Matrix.zeros(rest == null ? 0 : ROWS, COLUMNS);

        Cursor(Arena scratch) {
            distances = SinglePoints.newBlock(scratch);
        }

        void moveTo(int row, int column) {
            for (int t = 0; t < points.size(); t++) {
                points.get(t).place(row, column, columns.get(t));
            }
            if (rest != null) {
                // What lies beyond the matrix's edge stays finite, and is multiplied by zero or dropped.
                rest.fill(
                        row,
                        column,
                        doubles.block(
                                0, 0, Math.min(ROWS, order.length - row), Math.min(COLUMNS, order.length - column)));
            }
        }

        /** Writes the tile's block that starts at a row. */
        void fill(int row, MemorySegment block, long at) {
            if (rest != null) {
                LOOPS.round(1 / scale, doubles.data(), row % ROWS, ROWS, block, at);
            }
            for (int t = 0; t < points.size(); t++) {
                Decay term = decays.get(t);
                points.get(t).distances(row, columns.get(t), term.root(), distances);
                LOOPS.decay(
                        (float) (term.c0() / scale),
                        (float) (term.c1() / scale),
                        (float) (term.c2() / scale),
                        distances,
                        t > 0 || rest != null,
                        block,
                        at);
            }
        }
    }
}
