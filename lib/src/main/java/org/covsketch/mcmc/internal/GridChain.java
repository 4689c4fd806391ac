package org.covsketch.mcmc.internal;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;

/** One chain on the grid model. Nothing here reads the data: an iteration costs a few values of a density. */
final class GridChain {
    /** The neighbouring grid points that one Gibbs step chooses among. */
    private static final int BLOCK = 8;

    /** Rounding may put a log density above its bound by this share of its size. */
    private static final double ROUNDING = 1e-11;

    private final List<Node> nodes;
    private final Envelope envelope;
    private final RandomGenerator random;
    private final DoubleUnaryOperator noiseAtRate;
    private Envelope.Trial state;
    private long proposed;
    private long accepted;

    GridChain(List<Node> nodes, Envelope envelope, RandomGenerator random) {
        this.nodes = nodes;
        this.envelope = envelope;
        this.random = random;
        noiseAtRate = nodes.getFirst().density().priors().noiseSampler(random);
        state = envelope.draw(random);
    }

    /**
     * Makes one Gibbs sweep. Length and variance are so strongly correlated that moving one at a time mixes slowly, so
     * the sweep first moves both at once, by a Metropolis–Hastings step from the envelope.
     */
    Draw sweep() {
        Envelope.Trial trial = envelope.draw(random);
        if (accepts(trial.logRatio() - state.logRatio())) {
            state = trial;
        }
        redrawKernel();
        return drawNoise();
    }

    /** Makes one independent draw, by rejection. */
    Draw independent() {
        do {
            state = envelope.draw(random);
            if (!(state.logRatio()
                    <= ROUNDING
                            * (1 + Math.abs(state.value().fit()) + state.value().halfLogDet()))) {
                throw new IllegalStateException(
                        "the posterior density exceeds its envelope by " + state.logRatio() + " nats");
            }
        } while (!accepts(state.logRatio()));
        return drawNoise();
    }

    void forgetProposals() {
        proposed = 0;
        accepted = 0;
    }

    double acceptance() {
        return (double) accepted / proposed;
    }

    private boolean accepts(double logProbability) {
        boolean accepts = -random.nextExponential() <= logProbability;
        proposed++;
        accepted += accepts ? 1 : 0;
        return accepts;
    }

    /** Draws the kernel given u, within a block whose place is random so that the step is reversible. */
    private void redrawKernel() {
        int start = state.node() - random.nextInt(BLOCK), first = Math.max(0, start);
        var values = new VariancePriors.Value[Math.min(nodes.size(), start + BLOCK) - first];
        double[] logWeights = new double[values.length];
        for (int i = 0; i < values.length; i++) {
            Node node = nodes.get(first + i);
            values[i] = node.density().at(state.value().u());
            logWeights[i] = node.logPrior() + values[i].log();
        }
        int chosen = new Categorical(logWeights).draw(random);
        state = envelope.at(first + chosen, values[chosen]);
    }

    private Draw drawNoise() {
        double noise = noiseAtRate.applyAsDouble(state.value().rate());
        return new Draw(state.node(), noise * Math.exp(state.value().u()), noise);
    }

    record Draw(int node, double variance, double noise) {
        double ratio() {
            return variance / noise;
        }
    }
}
