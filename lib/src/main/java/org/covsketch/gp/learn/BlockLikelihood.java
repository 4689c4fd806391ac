package org.covsketch.gp.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/**
 * A composite likelihood: the exact likelihoods of some blocks of rows, summed as if the blocks were independent.
 *
 * <p>One random block shows the long range. Alone it would miss the short range and misjudge the noise, which the
 * blocks of neighbouring rows supply. Large ones hold more of each row's neighbours when there are many inputs. Small
 * ones cost far less a row, so they can visit many places, which steadies the result on uneven data and outliers.
 */
final class BlockLikelihood implements MarginalLikelihood {
    /** The rows in a small block of neighbours. A power of two, so that each block is one cell of the k-d tree. */
    private static final int SMALL_CELL = 128;

    private final List<MarginalLikelihood> blocks = new ArrayList<>();
    private final Workers workers;

    BlockLikelihood(Observations data, int[] spatialOrder, Layout layout, RandomGenerator random, Workers workers) {
        this.workers = workers;
        int n = data.size();
        // The small blocks come last, so that the threads finish together.
        add(data.select(Seeds.sample(random, n, Math.min(n, layout.randomRows))));
        addCells(data, spatialOrder, layout.largeCell, layout.largeCells, random);
        int uncovered = Math.max(0, n - layout.largeCells * layout.largeCell);
        addCells(data, spatialOrder, SMALL_CELL, Math.min(layout.smallCells, uncovered / SMALL_CELL), random);
    }

    /** Takes one cell from each stretch of the order, which spreads the blocks over the data. */
    private void addCells(Observations data, int[] order, int size, int most, RandomGenerator random) {
        long available = Math.ceilDiv(order.length, size);
        long count = Math.min(most, available);
        for (int k = 0; k < count; k++) {
            int first = size * (int) random.nextLong(k * available / count, (k + 1) * available / count);
            add(data.select(Arrays.copyOfRange(order, first, first + Math.min(size, order.length - first))));
        }
    }

    private void add(Observations block) {
        blocks.add(new ExactLikelihood(block, Workers.SERIAL));
    }

    @Override
    public int rows() {
        return blocks.stream().mapToInt(MarginalLikelihood::rows).sum();
    }

    @Override
    public Sums factor(Kernel kernel, double noise) {
        return workers.map(blocks.size(), b -> blocks.get(b).factor(kernel, noise)).stream()
                .reduce(Sums::plus)
                .orElseThrow();
    }

    @Override
    public double[] gradient(Kernel kernel, double noise, Matrix combinations) {
        return MarginalLikelihood.total(
                workers.map(blocks.size(), b -> blocks.get(b).gradient(kernel, noise, combinations)), kernel);
    }

    /** The sizes of the random block and of a large block of neighbours, and the most such blocks of each size. */
    record Layout(int randomRows, int largeCell, int largeCells, int smallCells) {}
}
