package org.covsketch.operator;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static org.covsketch.operator.SingleTiles.ROWS;
import static org.covsketch.simd.SingleTileLoops.COLUMNS;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.covsketch.InsufficientMemoryException;
import org.covsketch.geometry.SinglePoints;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.matrix.internal.Passes;
import org.covsketch.simd.SingleTileLoops;
import org.covsketch.support.Workers;

/**
 * Multiplies by K in single precision. Each block is used for both triangles and for every column while it is in the
 * cache. The first product may keep the leading tiles, as many as fit, and the rest are computed again each time, so the
 * result does not depend on the memory. For one solve at a time.
 */
public final class SingleOperator implements KernelOperator {
    private static final SingleTileLoops LOOPS = SingleTileLoops.INSTANCE;
    private static final int PANEL = LOOPS.panel(), LANES = LOOPS.lanes();
    private static final long TILE_BYTES = (long) Float.BYTES * ROWS * COLUMNS;
    private static final int CACHE_LINE = 64;

    /** 32 MB, from which size the C library hands freed memory back to the system. */
    private static final int TILES_A_CHUNK = 256;

    private static final double FAITHFUL = 0.1;

    private final int n;
    private final double signalOverNoise;
    private final Workers workers;
    private final Arena arena = Arena.ofShared();
    private final SingleTiles tiles;
    private final long heldTiles;
    private final List<MemorySegment> chunks;
    private boolean filled;

    /** Prepares the product. If it holds K, it takes the memory that the options allow. */
    public SingleOperator(Problem problem, boolean holds) {
        n = problem.size();
        signalOverNoise = signalOverNoise(problem);
        workers = problem.workers();
        tiles = new SingleTiles(problem);
        long taken = holds ? HeldMemory.take(bytes(n), HeldMemory.cap(problem.options())) : 0;
        HeldMemory.giveBack(taken % TILE_BYTES);
        heldTiles = taken / TILE_BYTES;
        try {
            chunks = workers.map(
                    (int) Math.ceilDiv(heldTiles, TILES_A_CHUNK),
                    chunk -> arena.allocate(
                            TILE_BYTES * Math.min(TILES_A_CHUNK, heldTiles - (long) chunk * TILES_A_CHUNK),
                            CACHE_LINE));
        } catch (OutOfMemoryError e) {
            close();
            throw new InsufficientMemoryException("the system refused " + (taken >> 20)
                    + " MB for holding K; lower the cap on held memory, or use the product single");
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** Returns the share of K that the memory at hand can hold. */
    public static double share(Problem problem) {
        return Math.min(1, (double) HeldMemory.cap(problem.options()) / bytes(problem.size()));
    }

    /** Estimates the norm of what rounding adds to K, over the noise. Near 1, it changes the smallest eigenvalues. */
    public static double roundingOverNoise(Problem problem) {
        return 0x1p-24 * Math.sqrt(problem.size()) * signalOverNoise(problem);
    }

    /** An entry is rounded in proportion to the variances of its row and column, so each row is held to its own noise. */
    private static double signalOverNoise(Problem problem) {
        return IntStream.range(0, problem.size())
                .mapToDouble(i -> Math.max(problem.diagonal()[i], Double.MIN_NORMAL) / problem.noise()[i])
                .max()
                .orElseThrow();
    }

    /** Returns whether rounding K leaves log det C as it is, to well within the error of a random estimate. */
    public static boolean isFaithful(Problem problem) {
        return roundingOverNoise(problem) < FAITHFUL;
    }

    /** Returns whether that still holds with the rounding of the points, which adds up over fewer entries. */
    public boolean isFaithful() {
        return error() * signalOverNoise < FAITHFUL;
    }

    @Override
    public Matrix times(Matrix x) {
        return tiles.signal.apply(timesTiles(tiles.signal.apply(x)));
    }

    private Matrix timesTiles(Matrix x) {
        Matrix product =
                Gemm.product(Form.NN, tiles.features, Gemm.product(Form.TN, tiles.features, x, workers), workers);
        if (tiles.isZero()) {
            return product;
        }
        int sides = x.columns(), padded = Math.ceilDiv(n, ROWS) * ROWS;
        double[] units = new double[sides];
        float[][] rounded = new float[sides][padded];
        workers.forEach(sides, c -> units[c] = round(x.column(c), rounded[c]));
        Matrix y = Matrix.zeros(padded, sides);
        try (Arena scratch = Arena.ofShared()) {
            Passes.forPlaces(n, ROWS, COLUMNS, workers, () -> new TileProduct(rounded, y, scratch), TileProduct::add);
        }
        filled = true;
        for (int c = 0; c < sides; c++) {
            for (int i = 0; i < n; i++) {
                product.add(tiles.order[i], c, tiles.scale * units[c] * y.get(i, c));
            }
        }
        return product;
    }

    @Override
    public double error() {
        return tiles.error();
    }

    @Override
    public void close() {
        arena.close();
        HeldMemory.giveBack(heldTiles * TILE_BYTES);
    }

    private static long bytes(int n) {
        return TILE_BYTES * index(Math.ceilDiv(n, ROWS) * ROWS, 0);
    }

    private static long index(int row, int column) {
        return (long) row / ROWS * (row + ROWS) / (2 * COLUMNS) + column / COLUMNS;
    }

    /** Puts the values in the tiles' order, as shares of the largest, and returns that. */
    private double round(double[] values, float[] rounded) {
        double unit = Arrays.stream(values).map(Math::abs).max().orElseThrow();
        for (int i = 0; i < n; i++) {
            double value = values[tiles.order[i]];
            rounded[i] = Math.abs(value) <= SingleTileLoops.SMALLEST * unit ? 0 : (float) (value / unit);
        }
        return unit;
    }

    /** One thread's part in one product. */
    private final class TileProduct {
        private final float[][] x;
        private final Matrix y;
        private final SingleTiles.Cursor cursor;
        private final MemorySegment block;
        private final float[][] rowSums;
        private final MemorySegment[] columnSums;
        private final float[] partialSums = new float[COLUMNS * LANES];

        TileProduct(float[][] x, Matrix y, Arena scratch) {
            this.x = x;
            this.y = y;
            cursor = tiles.new Cursor(scratch);
            block = SinglePoints.newBlock(scratch);
            rowSums = new float[x.length][ROWS];
            columnSums = new MemorySegment[x.length];
            Arrays.setAll(columnSums, _ -> scratch.allocate(4L * partialSums.length, CACHE_LINE));
        }

        void add(int row, int column) {
            long index = index(row, column);
            boolean held = index < heldTiles, computes = !held || !filled;
            MemorySegment entries = held ? chunks.get((int) (index / TILES_A_CHUNK)) : block;
            if (computes) {
                cursor.moveTo(row, column);
            }
            int rows = Math.min(ROWS, n - row);
            for (int i = 0; i < rows; i += PANEL) {
                long at = held ? index % TILES_A_CHUNK * TILE_BYTES + 4L * i * COLUMNS : 0;
                if (computes) {
                    cursor.fill(row + i, entries, at);
                }
                for (int c = 0; c < x.length; c++) {
                    LOOPS.multiply(entries, at, x[c], row + i, column, rowSums[c], i, columnSums[c]);
                }
            }
            for (int c = 0; c < x.length; c++) {
                addSums(row, rows, column, c);
            }
        }

        /** Sums across tiles are kept in double precision, so that the error does not grow with n. */
        private void addSums(int row, int rows, int column, int c) {
            double[] out = y.data();
            float[] sums = rowSums[c];
            for (int i = 0, at = y.index(row, c); i < rows; i++) {
                out[at + i] += sums[i];
            }
            MemorySegment.copy(columnSums[c], JAVA_FLOAT, 0, partialSums, 0, partialSums.length);
            columnSums[c].fill((byte) 0);
            for (int j = 0, at = y.index(column, c); column < row && j < COLUMNS; j++) {
                float sum = 0;
                for (int lane = 0; lane < LANES; lane++) {
                    sum += partialSums[j * LANES + lane];
                }
                out[at + j] += sum;
            }
        }
    }
}
