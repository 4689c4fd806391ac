package org.covsketch.operator;

import static org.covsketch.simd.HeldTileLoops.TILE;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import org.covsketch.InsufficientMemoryException;
import org.covsketch.kernel.Covariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.simd.HeldTileLoops;
import org.covsketch.support.Lazy;
import org.covsketch.support.Workers;

/**
 * Multiplies by K rounded to single precision, at the speed of memory. The first product computes the tiles in double
 * precision and keeps the leading ones, as many as fit. The rest are computed and rounded again for each product, so
 * the result does not depend on the memory. For one solve at a time.
 */
public final class HeldOperator implements KernelOperator {
    private static final HeldTileLoops LOOPS = HeldTileLoops.INSTANCE;
    private static final int LANES = LOOPS.lanes();
    private static final long TILE_BYTES = (long) Float.BYTES * TILE * TILE;
    private static final double ERROR = 0x1p-24;
    private static final int CACHE_LINE = 64;

    /** The columns that are computed at a time: few enough to be rounded straight from the cache. */
    private static final int STRIP = 32;

    /** 32 MB, from which size the C library hands freed memory back to the system. */
    private static final int TILES_A_CHUNK = 128;

    private final Covariance k;
    private final Workers workers;

    /** The largest entry. Tiles are divided by it, so that any units fit the range of a float. */
    private final double scale;

    private final Arena arena = Arena.ofShared();
    private final long heldTiles;
    private final List<MemorySegment> chunks;
    private boolean filled;

    public HeldOperator(Problem problem) {
        k = problem.k();
        workers = problem.workers();
        scale = Math.max(problem.rounding().scale(), Double.MIN_NORMAL);
        long taken = HeldMemory.take(bytes(k.size()), HeldMemory.cap(problem.options()));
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
                    + " MB for holding K; lower the cap on held memory, or use the product tiles");
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** Returns the share of K that the memory at hand can hold. */
    public static double share(Problem problem) {
        return Math.min(1, (double) HeldMemory.cap(problem.options()) / bytes(problem.size()));
    }

    /** Estimates the norm of what rounding adds to K, over the least noise. Near 1, it changes the smallest eigenvalues. */
    public static double roundingOverNoise(Problem problem) {
        return ERROR * problem.rounding().scale() * Math.sqrt(problem.size()) / problem.leastNoise();
    }

    /** Returns whether rounding K leaves log det C as it is, to well within the error of a random estimate. */
    public static boolean isFaithful(Problem problem) {
        return roundingOverNoise(problem) < 0.1;
    }

    @Override
    public Matrix times(Matrix x) {
        double[] units = new double[x.columns()];
        float[][] rounded = new float[x.columns()][];
        workers.forEach(x.columns(), c -> {
            double[] column = x.column(c);
            units[c] = Arrays.stream(column).map(Math::abs).max().orElseThrow();
            rounded[c] = round(column, units[c]);
        });
        Matrix y = Matrix.zeros(Math.ceilDiv(k.size(), TILE) * TILE, x.columns());
        Passes.forPlaces(k.size(), TILE, TILE, workers, TileSpace::new, (space, row, column) -> {
            MemorySegment tile = tile(row, column, space);
            for (int c = 0; c < rounded.length; c++) {
                LOOPS.multiply(tile, rounded[c], row, column, space.rowSums, space.columnSums);
                space.addTo(y, row, column, c);
            }
        });
        filled = true;
        for (int c = 0; c < units.length; c++) {
            Dense.scale(scale * units[c], y.columnRange(c, 1));
        }
        return y.rowRange(0, k.size());
    }

    @Override
    public double error() {
        return ERROR;
    }

    @Override
    public void close() {
        arena.close();
        HeldMemory.giveBack(heldTiles * TILE_BYTES);
    }

    private MemorySegment tile(int row, int column, TileSpace space) {
        long index = index(row / TILE, column / TILE);
        boolean held = index < heldTiles;
        MemorySegment tile = held
                ? chunks.get((int) (index / TILES_A_CHUNK)).asSlice(index % TILES_A_CHUNK * TILE_BYTES, TILE_BYTES)
                : space.tile.get();
        if (!held || !filled) {
            int rows = Math.min(TILE, k.size() - row), columns = Math.min(TILE, k.size() - column);
            // What lies beyond the matrix's edge stays finite, and is multiplied by zero or dropped.
            for (int first = 0; first < columns; first += STRIP) {
                int count = Math.min(STRIP, columns - first);
                k.fill(row, column + first, space.strip.block(0, 0, rows, count));
                LOOPS.store(1 / scale, space.strip.data(), first, count, tile);
            }
        }
        return tile;
    }

    private static long bytes(int n) {
        return TILE_BYTES * index(Math.ceilDiv(n, TILE), 0);
    }

    private static long index(int tileRow, int tileColumn) {
        return tileRow * (tileRow + 1L) / 2 + tileColumn;
    }

    /** Returns the values over the unit, padded with zeros to whole tiles. */
    private static float[] round(double[] values, double unit) {
        float[] rounded = new float[Math.ceilDiv(values.length, TILE) * TILE];
        for (int i = 0; i < values.length; i++) {
            rounded[i] = Math.abs(values[i]) <= HeldTileLoops.SMALLEST * unit ? 0 : (float) (values[i] / unit);
        }
        return rounded;
    }

    private static final class TileSpace {
        final Matrix strip = Matrix.zeros(TILE, STRIP);
        final Lazy<MemorySegment> tile = new Lazy<>(() -> Arena.ofAuto().allocate(TILE_BYTES, CACHE_LINE));
        final float[] rowSums = new float[TILE];
        final float[] columnSums = new float[TILE * LANES];

        /** Sums across tiles are kept in double precision, so that the error does not grow with n. */
        void addTo(Matrix y, int row, int column, int c) {
            double[] out = y.data();
            for (int i = 0, at = y.index(row, c); i < TILE; i++) {
                out[at + i] += rowSums[i];
            }
            for (int j = 0, at = y.index(column, c); column < row && j < TILE; j++) {
                float sum = 0;
                for (int lane = 0; lane < LANES; lane++) {
                    sum += columnSums[j * LANES + lane];
                }
                out[at + j] += sum;
            }
        }
    }
}
