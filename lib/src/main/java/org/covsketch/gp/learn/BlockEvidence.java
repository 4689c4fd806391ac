package org.covsketch.gp.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.covsketch.kernel.Kernel;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/**
 * A composite likelihood: the exact likelihoods of some blocks of rows, summed as if the blocks were independent.
 *
 * <p>One random block shows the long range. Alone it would miss the short range and misjudge the noise, which the
 * blocks of neighbouring rows supply.
 */
final class BlockEvidence implements Evidence {
    /** The rows in a block of neighbours. A power of two, so that each block is one cell of the k-d tree. */
    static final int CELL = 256;

    private final List<Evidence> blocks = new ArrayList<>();
    private final Workers workers;

    BlockEvidence(
            Observations data, int[] spatialOrder, int randomRows, int cells, RandomGenerator random, Workers workers) {
        this.workers = workers;
        int n = data.size();
        // The largest block comes first, so that the threads finish together.
        add(data.select(Seeds.sample(random, n, Math.min(n, randomRows))));
        int available = Math.ceilDiv(n, CELL);
        int count = Math.min(cells, available);
        for (int k = 0; k < count; k++) {
            // One cell from each stretch of the order spreads the blocks over the data.
            int first = CELL * random.nextInt(k * available / count, (k + 1) * available / count);
            add(data.select(Arrays.copyOfRange(spatialOrder, first, Math.min(n, first + CELL))));
        }
    }

    private void add(Observations block) {
        blocks.add(new ExactEvidence(block, Workers.SERIAL));
    }

    @Override
    public int rows() {
        return blocks.stream().mapToInt(Evidence::rows).sum();
    }

    @Override
    public Sums factor(Kernel kernel, double noise) {
        return workers.map(blocks.size(), b -> blocks.get(b).factor(kernel, noise)).stream()
                .reduce(Sums::plus)
                .orElseThrow();
    }

    @Override
    public double[] gradient(Kernel kernel, double noise, double mean, double scale) {
        return Evidence.total(
                workers.map(blocks.size(), b -> blocks.get(b).gradient(kernel, noise, mean, scale)), kernel);
    }
}
