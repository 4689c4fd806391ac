package org.covsketch.kernel.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter;
import org.covsketch.support.Check;

/** Changes to the form of a kernel, as opposed to the values of its parameters. */
public final class Rewrites {
    private Rewrites() {}

    /** Returns the terms of a sum, or else the kernel alone. */
    public static List<Kernel> terms(Kernel kernel) {
        return kernel instanceof Sum sum ? List.copyOf(sum.parts) : List.of(kernel);
    }

    /**
     * Gives a variance to each term of a sum that has none, free or held, or else to the kernel as a whole. A sum that
     * is multiplied by a number keeps that one variance.
     */
    public static Kernel withVariances(Kernel kernel, double variance) {
        return switch (kernel) {
            case Sum sum -> sum.map(part -> Foreign.orTerm(withVariances(part, variance)));
            case Mapped mapped -> Terms.mapped(withVariances(mapped.term, variance), mapped.map);
            case Kernel any when !Kernels.needsVariance(any) -> kernel;
            case Product product
            when product.parts.stream().anyMatch(Sum.class::isInstance) ->
                product.map(part -> part instanceof Sum ? Foreign.orTerm(withVariances(part, variance)) : part);
            default -> Terms.product(Terms.constant(variance), kernel);
        };
    }

    /** Returns the kernel with every free parameter of one kind multiplied by a factor. */
    public static Kernel scaled(Kernel kernel, Parameter.Kind kind, double factor) {
        return kernel.withParameters(kernel.parameters().stream()
                .mapToDouble(p -> p.kind() == kind ? factor * p.value() : p.value())
                .toArray());
    }

    /** Returns the kernel with another ν in each of its Matérn terms. */
    public static Kernel withSmoothness(Kernel kernel, double nu) {
        return map(
                Foreign.orTerm(kernel),
                List.of(),
                (radial, _) -> radial instanceof Matern ? new Matern(nu, radial.distance) : radial);
    }

    public static Kernel rotated(Kernel kernel, double radians) {
        return map(
                requireLengths(kernel),
                List.of(),
                (radial, _) -> radial.withDistance(new Distance(
                        radial.distance.lengths(),
                        Setting.angle(radians, true),
                        radial.distance.categories(),
                        radial.distance.globe())));
    }

    public static Kernel categorical(Kernel kernel, int[] categories) {
        Check.that(Arrays.stream(categories).allMatch(input -> input >= 0), "categories must not be negative");
        return map(requireLengths(kernel), List.of(), (radial, inputs) -> {
            Distance old = radial.distance;
            Stream<Integer> own = Arrays.stream(categories)
                    .mapToObj(k -> inputs.isEmpty() ? k : inputs.indexOf(k))
                    .filter(k -> k >= 0);
            return radial.withDistance(new Distance(
                    old.lengths(),
                    old.angle(),
                    Stream.concat(old.categories().stream(), own).toList(),
                    old.globe()));
        });
    }

    /**
     * Puts a pair of inputs on a sphere in every radial term that sees both.
     *
     * @param count the number of inputs, or 0 if it is not known; a term on all of them may then not list two lengths for the pair
     */
    public static Kernel spherical(Kernel kernel, Globe globe, int count) {
        Term changed = map(requireLengths(kernel), List.of(), (radial, inputs) -> {
            if (inputs.isEmpty()) {
                return radial.withDistance(radial.distance.on(globe, count));
            }
            int longitude = inputs.indexOf(globe.longitude()), latitude = inputs.indexOf(globe.latitude());
            Check.that(
                    longitude < 0 || latitude >= 0,
                    "a term on the longitude without the latitude would have a seam; list both among its inputs");
            return longitude < 0
                    ? radial
                    : radial.withDistance(radial.distance.on(new Globe(longitude, latitude), inputs.size()));
        });
        Check.that(
                Kernels.leaves(changed)
                        .anyMatch(leaf -> leaf instanceof Radial radial && radial.distance.globe() != null),
                "kernel %s has no term se, matern or rq on both the longitude and the latitude",
                kernel);
        return changed;
    }

    private static Term requireLengths(Kernel kernel) {
        Term term = Foreign.orTerm(kernel);
        Check.that(
                Kernels.leaves(term).anyMatch(Radial.class::isInstance),
                "kernel %s has no term se, matern or rq",
                kernel);
        return term;
    }

    /** Changes each radial leaf, given the inputs that it sees, or none if it sees all. */
    private static Term map(Term term, List<Integer> inputs, BiFunction<Radial, List<Integer>, Term> change) {
        return switch (term) {
            case Composite composite -> composite.map(part -> map(part, inputs, change));
            case Selection selection -> Selection.of(map(selection.term, selection.inputs, change), selection.inputs);
            case Radial radial -> change.apply(radial, inputs);
            case Mapped mapped -> Foreign.orTerm(Terms.mapped(map(mapped.term, inputs, change), mapped.map));
            case Leaf _, Foreign _ -> term;
        };
    }
}
