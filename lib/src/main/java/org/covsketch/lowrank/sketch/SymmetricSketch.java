package org.covsketch.lowrank.sketch;

import java.util.List;
import java.util.function.Consumer;
import org.covsketch.kernel.Covariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Memory;
import org.covsketch.support.Pool;
import org.covsketch.support.WorkArray;
import org.covsketch.support.Workers;
import org.covsketch.transform.internal.Pipeline;

/**
 * KΩ for a structured Ω, from the blocks of K on and above its diagonal.
 *
 * <p>A tile is filled a few columns at a time. By symmetry those are also rows of K, so they are transformed at once,
 * while in cache. The finished tile is then transformed along its own rows. All threads share one tile and take strips
 * of it, so memory and balance do not depend on how many blocks there are. Every row of KΩ gets its diagonal block
 * first and then the others from left to right, whatever the threads and the width of a tile.
 */
final class SymmetricSketch {
    /** Entries of a tile for each thread: enough to hide the wait at its end, and few enough to stay in cache. */
    private static final int ENTRIES_PER_THREAD = 1 << 19;

    private static final Pool<WorkArray> STRIPS = new Pool<>(WorkArray::new), PARTS = new Pool<>(WorkArray::new);

    private final Covariance k;
    private final List<Pipeline> blocks;
    private final int n;
    private final int r;
    private final int blockLength;
    private final int stripWidth;
    private final StripSums sums;

    SymmetricSketch(Covariance k, List<Pipeline> blocks, int blockLength, Matrix product) {
        this.k = k;
        this.blocks = blocks;
        this.blockLength = blockLength;
        n = product.rows();
        r = product.columns();
        stripWidth = Math.min(Pipeline.WIDTH, blockLength);
        sums = new StripSums(product, blockLength, stripWidth);
    }

    void run(Workers workers) {
        long blocksPerTile =
                Math.ceilDiv((long) ENTRIES_PER_THREAD * workers.threads(), (long) blockLength * blockLength);
        int tileWidth = (int) Math.min(n - blockLength, blocksPerTile * blockLength);
        Memory.require(
                (double) n * r + (double) blockLength * tileWidth, "a sketch of " + r + " columns", "lower the rank");
        // The tile is kept as one strip of rows after another, each contiguous.
        Matrix tile = Matrix.zeros(stripWidth, blockLength / stripWidth * tileWidth);

        Workers quiet = workers.withListener((_, _) -> {});
        quiet.forRanges(n, stripWidth, (first, count) -> sketchColumns(first / blockLength, first, count, _ -> {}));
        for (int block = 0; block < blocks.size() - 1; block++) {
            double left = 1 - (double) block / blocks.size();
            workers.report("sketch", 1 - left * left);
            for (int first = (block + 1) * blockLength; first < n; first += tileWidth) {
                sketchTile(block, first, Math.min(tileWidth, n - first), tile, quiet);
            }
        }
        sums.finish(quiet);
        workers.report("sketch", 1);
    }

    /** Uses the given columns of a whole block of rows, which lie above the diagonal, for both triangles. */
    private void sketchTile(int block, int firstColumn, int width, Matrix tile, Workers workers) {
        int strips = blockLength / stripWidth;
        workers.forRanges(
                width,
                stripWidth,
                (first, count) -> sketchColumns(block, firstColumn + first, count, columns -> {
                    for (int strip = 0; strip < strips; strip++) {
                        tile.columnRange(strip * width + first, count)
                                .assign(columns.rowRange(strip * stripWidth, stripWidth));
                    }
                }));
        workers.forEach(strips, strip -> {
            try (var lease = PARTS.lease()) {
                Matrix part = matrix(lease.get(), stripWidth, r);
                for (int first = 0; first < width; first += blockLength) {
                    Matrix rows = tile.columnRange(strip * width + first, Math.min(blockLength, width - first));
                    blocks.get((firstColumn + first) / blockLength).rowsToRows(rows, part);
                    sums.add(block * blockLength + strip * stripWidth, part);
                }
            }
        });
    }

    /** Fills a few columns of a block of rows, adds their mirror image's part to KΩ, and lends them out. */
    private void sketchColumns(int block, int first, int count, Consumer<Matrix> then) {
        int height = Math.min(blockLength, n - block * blockLength);
        try (var forColumns = STRIPS.lease();
                var forPart = PARTS.lease()) {
            Matrix columns = matrix(forColumns.get(), height, count), part = matrix(forPart.get(), count, r);
            k.fill(block * blockLength, first, columns);
            blocks.get(block).columnsToRows(columns, part);
            sums.add(first, part);
            then.accept(columns);
        }
    }

    private static Matrix matrix(WorkArray space, int rows, int columns) {
        return Matrix.wrap(space.atLeast(rows * columns), rows, columns);
    }
}
