package org.covsketch.kernel.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.covsketch.kernel.Parameter;
import org.covsketch.matrix.Matrix;
import org.jspecify.annotations.Nullable;

/** A sum or product of two or more terms, whose parameters follow one another. */
abstract sealed class Composite extends Term permits Sum, Product {
    final List<Term> parts;
    private final int freeCount;

    Composite(List<Term> parts) {
        this.parts = List.copyOf(parts);
        this.freeCount = parts.stream().mapToInt(Term::freeCount).sum();
    }

    abstract Term withParts(List<Term> newParts);

    abstract double combine(double a, double b);

    final Term map(UnaryOperator<Term> change) {
        return withParts(parts.stream().map(change).toList());
    }

    @Override
    final double valueAt(double[] x, double[] y) {
        return parts.stream()
                .mapToDouble(part -> part.valueAt(x, y))
                .reduce(this::combine)
                .orElseThrow();
    }

    @Override
    public final boolean isStationary() {
        return parts.stream().allMatch(Term::isStationary);
    }

    @Override
    public final double[] diagonal(Matrix points) {
        double[] diagonal = parts.getFirst().diagonal(points);
        for (Term part : parts.subList(1, parts.size())) {
            double[] next = part.diagonal(points);
            Arrays.setAll(diagonal, i -> combine(diagonal[i], next[i]));
        }
        return diagonal;
    }

    @Override
    public final List<Parameter> parameters() {
        return parts.stream().flatMap(part -> part.parameters().stream()).toList();
    }

    @Override
    final int freeCount() {
        return freeCount;
    }

    @Override
    final Term with(double[] values, int at) {
        List<Term> changed = new ArrayList<>();
        for (Term part : parts) {
            changed.add(part.with(values, at));
            at += part.freeCount();
        }
        return withParts(changed);
    }

    @Override
    final Term hold(Predicate<String> names) {
        return map(part -> part.hold(names));
    }

    @Override
    final void checkInputs(int inputs) {
        for (Term part : parts) {
            part.checkInputs(inputs);
        }
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof Composite that && getClass() == that.getClass() && parts.equals(that.parts);
    }

    @Override
    public final int hashCode() {
        return parts.hashCode();
    }
}
