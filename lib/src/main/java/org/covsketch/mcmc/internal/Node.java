package org.covsketch.mcmc.internal;

import java.util.List;
import java.util.stream.Stream;
import org.covsketch.Options;
import org.covsketch.kernel.Kernel;
import org.covsketch.mcmc.Gamma;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/**
 * A factored point of the grid.
 *
 * @param cells cover its density
 * @param logEvidence the logarithm of that density's integral, to about a percent
 * @param logPrior the logarithm of its prior probability, up to a constant
 */
record Node(
        Kernel kernel,
        RatioDensity density,
        List<Cell> cells,
        double logEvidence,
        double logPrior,
        @Nullable String shortfall) {
    Node withPrior(double weight) {
        return new Node(kernel, density, cells, logEvidence, Math.log(weight), shortfall);
    }

    static double bestEvidence(Stream<Node> nodes) {
        return nodes.mapToDouble(Node::logEvidence).max().orElseThrow();
    }

    /** Factors kernels, and keeps only their nodes. */
    record Factory(Data data, Options options, Gamma noisePrior, Gamma signalPrior) {
        Factory with(Options other) {
            return new Factory(data, other, noisePrior, signalPrior);
        }

        List<Node> factor(List<Kernel> kernels) {
            return Tasks.of(options, data.size())
                    .map("factoring the grid", kernels.size(), (i, workers) -> factor(kernels.get(i), workers));
        }

        private Node factor(Kernel kernel, Workers workers) {
            Decomposition decomposition = Decomposition.of(kernel, data, options, workers);
            var density = new RatioDensity(decomposition.spectrum(), noisePrior, signalPrior);
            List<Cell> cells = Cell.cover(density);
            double logEvidence =
                    new Categorical(cells.stream().mapToDouble(Cell::logMass).toArray()).logTotal();
            return new Node(kernel, density, cells, logEvidence, 0, decomposition.shortfall());
        }
    }
}
