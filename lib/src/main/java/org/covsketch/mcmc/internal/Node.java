package org.covsketch.mcmc.internal;

import java.util.List;
import java.util.stream.Stream;
import org.covsketch.Options;
import org.covsketch.kernel.Kernel;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/**
 * A factored point of the grid.
 *
 * @param missed the mean of diag(K − UUᵀ)
 * @param cells bound its density
 * @param logEvidence the logarithm of that density's integral, to about a percent
 * @param logPrior the logarithm of its prior probability, up to a constant
 */
record Node(
        Kernel kernel,
        int rank,
        double missed,
        RatioDensity density,
        List<Cell> cells,
        double logEvidence,
        double logPrior,
        @Nullable String shortfall) {
    Node withPrior(double weight) {
        return new Node(kernel, rank, missed, density, cells, logEvidence, Math.log(weight), shortfall);
    }

    static double bestEvidence(Stream<Node> nodes) {
        return nodes.mapToDouble(Node::logEvidence).max().orElseThrow();
    }

    /** Turns kernels into nodes. A factor is dropped as soon as its spectrum is known. */
    record Factory(Data data, Options options, VariancePriors priors) {
        Factory with(Options other) {
            return new Factory(data, other, priors);
        }

        List<Node> factor(List<Kernel> kernels) {
            return Tasks.of(options, data.size())
                    .map("factoring the grid", kernels.size(), (i, workers) -> factor(kernels.get(i), workers));
        }

        private Node factor(Kernel kernel, Workers workers) {
            Decomposition decomposition = Decomposition.of(kernel, data, options, workers);
            var density = new RatioDensity(decomposition.spectrum(), priors);
            List<Cell> cells = Cell.cover(density, decomposition.level());
            double logEvidence = Categorical.of(cells, Cell::logMass).logTotal();
            return new Node(
                    kernel,
                    decomposition.rank(),
                    decomposition.missed(),
                    density,
                    cells,
                    logEvidence,
                    0,
                    decomposition.shortfall());
        }
    }
}
