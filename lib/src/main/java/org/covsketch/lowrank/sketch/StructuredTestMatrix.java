package org.covsketch.lowrank.sketch;

import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.covsketch.Sketch;
import org.covsketch.kernel.Covariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.simd.ArrayLoops;
import org.covsketch.support.Workers;
import org.covsketch.transform.internal.Mix;
import org.covsketch.transform.internal.Pipeline;
import org.covsketch.transform.internal.RealTransform;

/**
 * An Ω that is a stack of independent subsampled randomised transforms, so that a row of KΩ costs O(n log r).
 *
 * <p>Each block of b rows gives its inputs random signs and places, transforms them, and keeps r outputs in random
 * order. The last block may be short, and is then padded with zeros. As r ≤ b ≤ n, at least one block is whole and has
 * orthogonal columns, so Ω has full rank and the condition number of ΩᵀΩ is at most 2.
 *
 * <p>b is a power of two if one lies between r and n, and otherwise n. No Hadamard transform then has the length, and a
 * padded one would lose rank, so the Hartley transform stands in for it.
 */
final class StructuredTestMatrix extends TestMatrix {
    /** Shorter blocks would spend more on adding up their outputs than they save in the transform. */
    private static final int SHORTEST_BLOCK = 512;

    /** Enough rows for a kernel to fill them efficiently, and few enough for the tile to stay in cache. */
    private static final int TILE_ROWS = 3 * Pipeline.WIDTH;

    private final int blockLength;
    private final RealTransform basis;
    private final long seed;

    /** For each block of rows of Ω, the map that multiplies by its transpose. */
    private final List<Pipeline> blocks;

    StructuredTestMatrix(Sketch kind, int rows, int columns, long seed) {
        super(rows, columns);
        this.seed = seed;
        blockLength = blockLength(rows, columns);
        RealTransform named = RealTransform.valueOf(kind.name());
        basis = named == RealTransform.HADAMARD && Integer.bitCount(blockLength) > 1 ? RealTransform.HARTLEY : named;
        Pipeline transform = basis.forward(blockLength);
        blocks = IntStream.range(0, Math.ceilDiv(rows, blockLength))
                .mapToObj(block -> new Choices(block).around(transform))
                .toList();
    }

    private static int blockLength(int n, int r) {
        int least = Math.max(r, Math.min(SHORTEST_BLOCK, Integer.highestOneBit(n)));
        return (int) Math.min(n, Long.highestOneBit(2L * least - 1));
    }

    @Override
    Matrix pass(Covariance k, Workers workers) {
        Matrix product = Matrix.zeros(rows(), columns());
        new SymmetricSketch(k, blocks, blockLength, product).run(workers);
        return product;
    }

    @Override
    void sketchRows(Tiles a, Matrix product, Workers workers) {
        workers.forEach(
                Math.ceilDiv(product.rows(), TILE_ROWS), () -> new double[TILE_ROWS * blockLength], (space, task) -> {
                    int first = task * TILE_ROWS, count = Math.min(TILE_ROWS, product.rows() - first);
                    product.rowRange(first, count).assign(sumOverBlocks(count, (part, block) -> {
                        Matrix tile = Matrix.wrap(space, count, height(block));
                        a.fill(first, block * blockLength, tile);
                        blocks.get(block).rowsToRows(tile, part);
                    }));
                });
    }

    @Override
    void transposeTimes(Matrix x, Matrix product, Workers workers) {
        workers.forRanges(x.columns(), Pipeline.WIDTH, (first, count) -> {
            Matrix sum = sumOverBlocks(
                    count,
                    (part, block) -> blocks.get(block)
                            .columnsToRows(x.block(block * blockLength, first, height(block), count), part));
            product.columnRange(first, count).assignTranspose(sum);
        });
    }

    @Override
    void times(Matrix c, Matrix product, Workers workers) {
        Pipeline inverse = basis.inverse(blockLength);
        workers.forEach(
                blocks.size(),
                block -> new Choices(block)
                        .transposedAround(inverse)
                        .columnsToColumns(c, product.rowRange(block * blockLength, height(block))));
    }

    private int height(int block) {
        return Math.min(blockLength, rows() - block * blockLength);
    }

    /** Sums the terms that the function writes, one for each block. */
    private Matrix sumOverBlocks(int count, ObjIntConsumer<Matrix> term) {
        Matrix sum = Matrix.zeros(count, columns()), part = Matrix.zeros(count, columns());
        for (int block = 0; block < blocks.size(); block++) {
            term.accept(part, block);
            ArrayLoops.INSTANCE.axpy(1, part.data(), 0, sum.data(), 0, count * columns());
        }
        return sum;
    }

    /** One block's random signs, order of inputs and choice of outputs. */
    private final class Choices {
        /** Without a random order, a few neighbouring rows of the Hadamard matrix would repeat the same short patterns. */
        private final int[] places;

        private final double[] signs;
        private final int[] outputs;

        Choices(int block) {
            var draws = new Draws(seed, "structured sketch", block);
            double scale = Math.sqrt((double) blockLength / rows());
            places = draws.permutation(blockLength);
            signs = new double[height(block)];
            Arrays.setAll(signs, _ -> scale * draws.sign());
            outputs = basis == RealTransform.FOURIER ? pairedOutputs(draws) : draws.permutation(blockLength);
        }

        Pipeline around(Pipeline transform) {
            return transform.between(
                    Mix.scatter(signs.length, i -> places[i], i -> signs[i], blockLength),
                    Mix.gather(columns(), j -> outputs[j], _ -> 1));
        }

        Pipeline transposedAround(Pipeline inverse) {
            return inverse.between(
                    Mix.scatter(columns(), j -> outputs[j], _ -> 1, blockLength),
                    Mix.gather(signs.length, i -> places[i], i -> signs[i]));
        }

        /** Returns the frequencies in random order, each as its cosine and then its sine, if it has one. */
        private int[] pairedOutputs(Draws draws) {
            return IntStream.of(draws.permutation(blockLength / 2 + 1))
                    .flatMap(k ->
                            IntStream.of(k, (blockLength - k) % blockLength).distinct())
                    .toArray();
        }
    }
}
