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
import org.covsketch.support.Check;

/**
 * The factored kernels of the grid model.
 *
 * @param options give the same factors again
 * @param notes what a person should know of how the kernels were chosen
 */
record Grid(List<Node> nodes, Options options, List<String> notes) {
    /** Of a longer list of lengths, about this many are factored first, to show where the rest matter. */
    private static final int SCREENED = 32;

    /** A length this many nats below the best is a billion times less likely. */
    private static final double NEGLIGIBLE = 21;

    /** Factors the caller's kernels or lengths, or places lengths from the data. */
    static Grid of(Data data, Settings settings, Options options) {
        settings.grid.forEach(
                kernel -> Kernels.checkInputs(kernel, data.inputs().columns()));
        List<Kernel> given = settings.grid.stream().map(Kernels::withoutWhite).toList();
        Kernel template = given.isEmpty() ? Names.unit(settings.kernel(data)) : given.getFirst();
        var factory = new Node.Factory(data, options, settings.noisePrior(data), settings.signalPrior(data, template));
        if (!given.isEmpty()) {
            List<Node> nodes = factory.factor(given);
            return new Grid(
                    IntStream.range(0, nodes.size())
                            .mapToObj(i -> nodes.get(i).withPrior(settings.gridWeights.get(i)))
                            .toList(),
                    options,
                    List.of());
        }
        List<Kernel> families = families(template, settings.smoothness);
        if (Names.ofKind(template, Parameter.Kind.LENGTH).isEmpty()) {
            Check.that(settings.lengths.isEmpty(), "kernel %s has no free length for a grid to vary", template);
            return new Grid(factory.factor(families), options, List.of());
        }
        return settings.lengths.isEmpty()
                ? Placement.place(families, factory)
                : screen(families, settings.lengths, factory);
    }

    /** Returns the kernel's first free length, or NaN. */
    static double length(Kernel kernel) {
        return Names.ofKind(kernel, Parameter.Kind.LENGTH).stream()
                .mapToDouble(Parameter::value)
                .findFirst()
                .orElse(Double.NaN);
    }

    /** Scales all the free lengths so that the first has the given value. */
    static Kernel withLength(Kernel kernel, double length) {
        double first = length(kernel);
        return Names.change(kernel, Parameter.Kind.LENGTH, value -> value / first * length);
    }

    private static List<Kernel> families(Kernel template, List<Double> smoothness) {
        if (smoothness.isEmpty()) {
            return List.of(template);
        }
        double[] lengths = Names.ofKind(template, Parameter.Kind.LENGTH).stream()
                .mapToDouble(Parameter::value)
                .toArray();
        OptionalDouble nu = Kernels.smoothness(template);
        Check.that(
                nu.isPresent() && lengths.length > 0,
                "a grid over nu needs one se or matern kernel with free lengths, but the kernel is %s",
                template);
        return smoothness.stream().map(value -> Kernel.matern(value, lengths)).toList();
    }

    /** The evidence is smooth in the length, so of a fine grid the stretches between negligible points are left out. */
    private static Grid screen(List<Kernel> families, List<Double> given, Node.Factory factory) {
        List<Double> lengths = given.stream().sorted().toList();
        int count = lengths.size(), stride = count > 4 * SCREENED ? count / SCREENED : 1;
        List<Kernel> kernels = families.stream()
                .flatMap(family -> lengths.stream().map(length -> withLength(family, length)))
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
