package org.covsketch.lowrank.sketch;

import org.covsketch.matrix.Matrix;
import org.covsketch.simd.ArrayLoops;
import org.covsketch.support.Workers;

/**
 * Adds strips of a few rows to a tall matrix, at the speed of sequential memory.
 *
 * <p>In column-major order a strip touches one cache line and one page for each column. So until {@link #finish}, the
 * memory of each block of rows holds its strips one after another, each contiguous.
 */
final class StripSums {
    private final Matrix sums;
    private final int blockLength;
    private final int stripHeight;

    /** Takes a matrix of zeros. Strips must not straddle blocks. */
    StripSums(Matrix sums, int blockLength, int stripHeight) {
        this.sums = sums;
        this.blockLength = blockLength;
        this.stripHeight = stripHeight;
    }

    /** Adds a strip, which must be a whole matrix and not a view. Threads may add different strips at once. */
    void add(int firstRow, Matrix strip) {
        int top = firstRow - firstRow % blockLength, height = Math.min(blockLength, sums.rows() - top);
        int start = (firstRow - top) * sums.columns(), size = strip.rows() * strip.columns();
        int done = 0;
        while (done < size) {
            int row = (start + done) % height, column = (start + done) / height;
            int count = Math.min(size - done, height - row);
            ArrayLoops.INSTANCE.axpy(1, strip.data(), done, sums.data(), sums.index(top + row, column), count);
            done += count;
        }
    }

    /** Moves every entry to its place in the matrix. */
    void finish(Workers workers) {
        workers.forEach(
                Math.ceilDiv(sums.rows(), blockLength),
                () -> new double[blockLength * sums.columns()],
                (space, block) -> {
                    int top = block * blockLength;
                    rearrange(sums.rowRange(top, Math.min(blockLength, sums.rows() - top)), space);
                });
    }

    private void rearrange(Matrix block, double[] space) {
        int columns = block.columns();
        Matrix.wrap(space, block.rows(), columns).assign(block);
        for (int column = 0; column < columns; column++) {
            for (int first = 0; first < block.rows(); first += stripHeight) {
                int height = Math.min(stripHeight, block.rows() - first);
                System.arraycopy(
                        space, first * columns + column * height, block.data(), block.index(first, column), height);
            }
        }
    }
}
