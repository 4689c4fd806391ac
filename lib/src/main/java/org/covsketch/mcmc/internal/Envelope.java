package org.covsketch.mcmc.internal;

import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** A step function over grid points and u that lies above the posterior density, and is easy to draw from. */
final class Envelope {
    private final List<Node> nodes;
    private final Categorical ofNodes;
    private final List<Categorical> ofCells;

    Envelope(List<Node> nodes) {
        this.nodes = nodes;
        ofCells = nodes.stream()
                .map(node -> Categorical.of(node.cells(), cell -> cell.bound() + Math.log(cell.width())))
                .toList();
        ofNodes = new Categorical(IntStream.range(0, nodes.size())
                .mapToDouble(h -> nodes.get(h).logPrior() + ofCells.get(h).logTotal())
                .toArray());
    }

    /** Draws from the envelope, and evaluates the density there. */
    Trial draw(RandomGenerator random) {
        int index = ofNodes.draw(random);
        Node node = nodes.get(index);
        Cell cell = node.cells().get(ofCells.get(index).draw(random));
        VariancePriors.Value value = node.density().at(cell.left().u() + cell.width() * random.nextDouble());
        return new Trial(index, value, value.log() - cell.bound());
    }

    /** Returns the trial that would have landed on this value of a node's density. */
    Trial at(int index, VariancePriors.Value value) {
        List<Cell> cells = nodes.get(index).cells();
        int cell = Categorical.first(cells.size(), i -> cells.get(i).right().u() > value.u());
        return new Trial(index, value, value.log() - cells.get(cell).bound());
    }

    /**
     * A grid point and a value of u.
     *
     * @param logRatio the logarithm of the density over the envelope
     */
    record Trial(int node, VariancePriors.Value value, double logRatio) {}
}
