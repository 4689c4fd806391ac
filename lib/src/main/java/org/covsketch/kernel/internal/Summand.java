package org.covsketch.kernel.internal;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.kernel.Kernel;
import org.covsketch.support.Check;

/**
 * One term of a kernel that is multiplied out: a number times factors that are neither sums nor products.
 *
 * @param factors none for a constant term
 */
public record Summand(double scale, List<Multiplicand> factors) {
    private static final int MOST_TERMS = 64;

    /** Returns the terms of a kernel on points with so many inputs, leaving out white noise. */
    public static List<Summand> of(Kernel kernel, int inputs) {
        Kernels.checkInputs(kernel, inputs);
        return expand(Foreign.orTerm(kernel), IntStream.range(0, inputs).boxed().toList());
    }

    private static List<Summand> expand(Term term, List<Integer> inputs) {
        return switch (term) {
            case White _ -> List.of();
            case Constant constant -> List.of(new Summand(constant.variance(), List.of()));
            case Selection selection -> expand(selection.term, selection.inputs);
            case Sum sum ->
                sum.parts.stream()
                        .flatMap(part -> expand(part, inputs).stream())
                        .toList();
            case Product product ->
                product.parts.stream()
                        .map(part -> expand(part, inputs))
                        .reduce(Summand::distribute)
                        .orElseThrow();
            case Linear linear -> alone(new DotProduct(linear.setting(0), inputs, linear::standard));
            case Periodic periodic ->
                alone(new Cycle(periodic, periodic.setting(0), periodic.period, periodic::clock, inputs));
            default -> alone(new Opaque(term, inputs));
        };
    }

    private static List<Summand> alone(Multiplicand factor) {
        return List.of(new Summand(1, List.of(factor)));
    }

    private static List<Summand> distribute(List<Summand> left, List<Summand> right) {
        Check.that(
                (long) left.size() * right.size() <= Math.max(MOST_TERMS, Math.max(left.size(), right.size())),
                "the multipole product does not suit a kernel that multiplies out to over %s terms; choose another product",
                MOST_TERMS);
        return left.stream().flatMap(a -> right.stream().map(a::times)).toList();
    }

    private Summand times(Summand other) {
        return new Summand(
                scale * other.scale,
                Stream.concat(factors.stream(), other.factors.stream()).toList());
    }

    /** A factor, which sees the given columns of the points in the given order. */
    public sealed interface Multiplicand {}

    /** Centres and scales the value of a factor's k-th input. */
    public interface Standardiser {
        double apply(double value, int k);
    }

    /** offset + x·y, for standardised x and y. */
    public record DotProduct(double offset, List<Integer> inputs, Standardiser standard) implements Multiplicand {}

    /** The periodic kernel, which repeats evenly in the time that its clock makes of an input. */
    public record Cycle(Kernel kernel, double length, double period, DoubleUnaryOperator clock, List<Integer> inputs)
            implements Multiplicand {}

    /** A kernel that is known only by its values. */
    public record Opaque(Kernel kernel, List<Integer> inputs) implements Multiplicand {}
}
