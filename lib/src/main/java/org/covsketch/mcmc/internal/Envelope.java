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
                .map(node -> new Categorical(node.cells().stream()
                        .mapToDouble(cell -> cell.bound() + Math.log(cell.width()))
                        .toArray()))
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
        RatioDensity.Value value = node.density().at(cell.left().u() + cell.width() * random.nextDouble());
        return new Trial(index, value, value.log() - cell.bound());
    }

    /** Returns the trial that would have landed on this value of a node's density. */
    Trial at(int index, RatioDensity.Value value) {
        List<Cell> cells = nodes.get(index).cells();
        int low = 0, high = cells.size() - 1;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (cells.get(middle).right().u() > value.u()) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return new Trial(index, value, value.log() - cells.get(low).bound());
    }

    /**
     * A grid point and a value of u.
     *
     * @param logRatio that of the density to the envelope
     */
    record Trial(int node, RatioDensity.Value value, double logRatio) {}
}
