package org.covsketch.mcmc.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.covsketch.Options;
import org.covsketch.execution.Threads;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;
import org.covsketch.lowrank.LowRank;

/**
 * Places a grid of lengths from the data: octaves over a wide range, then midpoints wherever the posterior is not yet
 * resolved. Each point's prior is the width that it stands for, so the grid is a quadrature of a log-uniform prior.
 */
final class Placement {
    private static final int OCTAVES_ABOVE = 6;
    private static final int MOST_OCTAVES_BELOW = 10;
    private static final int SCOUTING_RANK = 128;

    /** Under a tolerance each octave down costs a higher rank, so the scan stops this many nats below the best. */
    private static final double HOPELESS = 50;

    /** A gap is halved while it may hold more of the posterior than this. */
    private static final double LARGEST_SHARE = 0.08;

    /** A gap over which the log density changes by more than this is steep. */
    private static final double STEEP = 0.5;

    /** The tails set the ends of intervals, so a steep gap is halved while it may hold more than this. */
    private static final double LARGEST_STEEP_SHARE = 0.005;

    /** Stops the refinement where the evidence is not smooth, as when a tolerance changes the rank between lengths. */
    private static final int MOST_POINTS_A_FAMILY = 160;

    private final Node.Factory factory;
    private final List<String> notes = new ArrayList<>();

    /** The nodes of each family, shortest first. */
    private final List<List<Node>> rows;

    /** Places the lengths of each family, a kernel whose lengths scale together. */
    Placement(List<Kernel> families, Node.Factory given) {
        boolean holdsKnots =
                Factors.pivots(given.options()) && given.options().tolerance().isEmpty();
        factory = holdsKnots ? given.with(holdKnots(families, given)) : given;
        rows = families.stream().map(family -> scan(family, factory)).toList();
        refine();
        if (holdsKnots) {
            notes.add("the knots were chosen once, near the likeliest length, and serve the whole grid");
        }
        if (rows.stream().anyMatch(row -> row.size() >= MOST_POINTS_A_FAMILY)) {
            notes.add(
                    "the likelihood is rough in the length, so refining the grid was cut short; a rank or a tighter tolerance makes it smooth");
        }
    }

    /** Returns the nodes, each with a prior in proportion to the width that it stands for. */
    List<Node> nodes() {
        List<Node> nodes = new ArrayList<>();
        for (List<Node> row : rows) {
            for (int i = 0; i < row.size(); i++) {
                double span =
                        logLength(row.get(Math.min(i + 1, row.size() - 1))) - logLength(row.get(Math.max(i - 1, 0)));
                nodes.add(row.get(i).withPrior(span / 2));
            }
        }
        return nodes;
    }

    Options options() {
        return factory.options();
    }

    List<String> notes() {
        return notes;
    }

    private void refine() {
        for (boolean grew = true; grew; ) {
            double logTotal = Categorical.of(nodes(), node -> node.logPrior() + node.logEvidence())
                    .logTotal();
            grew = false;
            for (List<Node> row : rows) {
                if (row.size() < MOST_POINTS_A_FAMILY) {
                    grew |= row.addAll(factory.factor(midpoints(row, logTotal)));
                    row.sort(Comparator.comparingDouble(Placement::logLength));
                }
            }
        }
    }

    /** Chooses knots once for the whole grid. New knots at each length would add noise that hides the evidence's trend. */
    private static Options holdKnots(List<Kernel> families, Node.Factory factory) {
        Options options = factory.options();
        int rank = LowRank.rank(options, factory.data().size());
        Node.Factory scout = factory.with(options.withRank(Math.min(rank, SCOUTING_RANK)));
        Kernel best = families.stream()
                .flatMap(family -> scan(family, scout).stream())
                .max(Comparator.comparingDouble(Node::logEvidence))
                .orElseThrow()
                .kernel();
        // The full rank favours shorter lengths than the scouting rank does, and their knots also suit longer ones.
        Covariance k = factory.data().covariance(FreeParameters.withLength(best, FreeParameters.length(best) / 2));
        return Factors.hold(
                options, LowRank.find(k, options, Threads.of(options)).factor(), rank);
    }

    /** Returns a node for each octave, shortest first, in a list that may be added to. */
    private static List<Node> scan(Kernel family, Node.Factory factory) {
        double natural = FreeParameters.length(family) * factory.data().reach(family);
        int below = Math.clamp(Math.getExponent((double) factory.data().size()) + 1, OCTAVES_ABOVE, MOST_OCTAVES_BELOW);
        List<Kernel> kernels = IntStream.rangeClosed(-below, OCTAVES_ABOVE)
                .mapToObj(octave -> FreeParameters.withLength(family, Math.scalb(natural, octave)))
                .toList();
        if (factory.options().tolerance().isEmpty()) {
            return new ArrayList<>(factory.factor(kernels));
        }
        List<Node> nodes = new ArrayList<>();
        for (Kernel kernel : kernels.reversed()) {
            nodes.addAll(0, factory.factor(List.of(kernel)));
            if (FreeParameters.length(kernel) <= natural
                    && nodes.getFirst().logEvidence() < Node.bestEvidence(nodes.stream()) - HOPELESS) {
                break;
            }
        }
        return nodes;
    }

    private static List<Kernel> midpoints(List<Node> row, double logTotal) {
        List<Kernel> midpoints = new ArrayList<>();
        for (int i = 1; i < row.size(); i++) {
            Node left = row.get(i - 1), right = row.get(i);
            double width = logLength(right) - logLength(left);
            double share = width * Math.exp(Math.max(left.logEvidence(), right.logEvidence()) - logTotal);
            boolean steep = Math.abs(right.logEvidence() - left.logEvidence()) > STEEP;
            if (share > (steep ? LARGEST_STEEP_SHARE : LARGEST_SHARE)) {
                midpoints.add(FreeParameters.withLength(left.kernel(), Math.exp(logLength(left) + width / 2)));
            }
        }
        return midpoints;
    }

    private static double logLength(Node node) {
        return Math.log(FreeParameters.length(node.kernel()));
    }
}
