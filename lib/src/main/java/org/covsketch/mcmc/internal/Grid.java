package org.covsketch.mcmc.internal;

import java.util.List;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.Options;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.kernel.internal.Rewrites;
import org.covsketch.support.Check;

/**
 * The factored kernels of the grid model.
 *
 * @param options reproduce the factors, for predictions
 * @param notes what a person should know of how the kernels were chosen
 */
record Grid(List<Node> nodes, Options options, List<String> notes) {
    /** About this many of a long list of lengths are factored first, to show which of the rest matter. */
    private static final int SCREENED = 32;

    /** A length this many nats below the best is a billion times less likely. */
    private static final double NEGLIGIBLE = 21;

    /** Factors the caller's kernels or lengths, or places lengths from the data. */
    static Grid of(Data data, Settings settings, Options options) {
        settings.grid.forEach(
                kernel -> Kernels.checkInputs(kernel, data.inputs().columns()));
        List<Kernel> given = settings.grid.stream().map(Kernels::withoutWhite).toList();
        Kernel template = given.isEmpty() ? FreeParameters.unit(settings.kernel(data)) : given.getFirst();
        var factory = new Node.Factory(data, options, VariancePriors.of(data, settings, template));
        if (!given.isEmpty()) {
            List<Node> nodes = factory.factor(given);
            return new Grid(
                    IntStream.range(0, nodes.size())
                            .mapToObj(i -> nodes.get(i).withPrior(settings.gridWeights.get(i)))
                            .toList(),
                    options,
                    List.of());
        }
        List<Kernel> families = families(template, settings.smoothness, data);
        if (FreeParameters.ofKind(template, Parameter.Kind.LENGTH).isEmpty()) {
            Check.that(settings.lengths.isEmpty(), "kernel %s has no free length for a grid to vary", template);
            return new Grid(factory.factor(families), options, List.of());
        }
        if (!settings.lengths.isEmpty()) {
            return screen(families, settings.lengths, factory);
        }
        var placed = new Placement(families, factory);
        return new Grid(placed.nodes(), placed.options(), placed.notes());
    }

    private static List<Kernel> families(Kernel template, List<Double> smoothness, Data data) {
        if (smoothness.isEmpty()) {
            return List.of(template);
        }
        double[] lengths = FreeParameters.lengths(template);
        OptionalDouble nu = Kernels.smoothness(template);
        // The families are built from the free lengths alone, so a fixed one would be lost.
        boolean allFree = lengths.length == 1
                ? FreeParameters.ofKind(template, Parameter.Kind.LENGTH)
                                        .getFirst()
                                        .input()
                                < 0
                        || data.inputs().columns() == 1
                : lengths.length == data.inputs().columns();
        Check.that(
                nu.isPresent() && allFree,
                "a grid over nu needs one se or matern kernel whose lengths are all free, but the kernel is %s",
                template);
        return smoothness.stream()
                .map(value ->
                        Kernels.hasAngleOrCategories(template, data.inputs().columns())
                                ? Rewrites.withSmoothness(template, value)
                                : Kernel.matern(value, lengths))
                .toList();
    }

    /** Skips the lengths of a fine grid that lie between two negligible ones, since the evidence is smooth in the length. */
    private static Grid screen(List<Kernel> families, List<Double> given, Node.Factory factory) {
        List<Double> lengths = given.stream().sorted().toList();
        int count = lengths.size(), stride = count > 4 * SCREENED ? count / SCREENED : 1;
        List<Kernel> kernels = families.stream()
                .flatMap(family -> lengths.stream().map(length -> FreeParameters.withLength(family, length)))
                .toList();
        var nodes = new TreeMap<Integer, Node>();
        Consumer<IntStream> factor = chosen -> {
            List<Integer> indices = chosen.boxed().toList();
            List<Node> found = factory.factor(indices.stream().map(kernels::get).toList());
            IntStream.range(0, found.size()).forEach(i -> nodes.put(indices.get(i), found.get(i)));
        };
        factor.accept(
                IntStream.range(0, kernels.size()).filter(i -> i % count % stride == 0 || i % count == count - 1));
        double least = Node.bestEvidence(nodes.values().stream()) - NEGLIGIBLE;
        factor.accept(IntStream.range(0, kernels.size())
                .filter(i -> !nodes.containsKey(i)
                        && Node.bestEvidence(Stream.of(
                                        nodes.floorEntry(i).getValue(),
                                        nodes.ceilingEntry(i).getValue()))
                                > least));
        List<String> notes = nodes.size() == kernels.size()
                ? List.of()
                : List.of(
                        (kernels.size() - nodes.size()) + " of the " + kernels.size()
                                + " grid points lie between points a billion times less likely than the best, and were left out");
        return new Grid(List.copyOf(nodes.values()), factory.options(), notes);
    }
}
