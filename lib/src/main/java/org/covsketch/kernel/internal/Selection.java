package org.covsketch.kernel.internal;

import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.covsketch.InvalidInputException;
import org.covsketch.kernel.Parameter;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;
import org.jspecify.annotations.Nullable;

/** A leaf, or a user's kernel, that sees only some of the inputs. */
final class Selection extends Term {
    final Term term;
    final List<Integer> inputs;
    private final int highest;

    private Selection(Term term, List<Integer> inputs) {
        this.term = term;
        this.inputs = List.copyOf(inputs);
        this.highest = Collections.max(inputs);
    }

    /** Moves the selection down to the leaves, where an expression can state it. */
    static Term of(Term term, List<Integer> inputs) {
        Check.that(!inputs.isEmpty(), "inputs must not be empty");
        Check.that(Collections.min(inputs) >= 0, "inputs must not be negative, but are %s", inputs);
        Check.that(Set.copyOf(inputs).size() == inputs.size(), "inputs lists the same input twice");
        term.checkInputs(inputs.size());
        return switch (term) {
            case Constant _, White _ -> term;
            case Composite composite -> composite.map(part -> of(part, inputs));
            case Selection inner ->
                new Selection(inner.term, inner.inputs.stream().map(inputs::get).toList());
            case Leaf _, Foreign _ -> new Selection(term, inputs);
            case Mapped _ ->
                throw new InvalidInputException("a mapped kernel sees all the inputs, so it takes no choice of them");
        };
    }

    /** Returns the chosen inputs of the points, valid until the scratch is closed. */
    Matrix select(Matrix points, Scratch scratch) {
        Matrix chosen = scratch.matrix(points.rows(), inputs.size());
        for (int k = 0; k < inputs.size(); k++) {
            chosen.columnRange(k, 1).assign(points.columnRange(inputs.get(k), 1));
        }
        return chosen;
    }

    private double[] select(double[] point) {
        return inputs.stream().mapToDouble(input -> point[input]).toArray();
    }

    @Override
    double valueAt(double[] x, double[] y) {
        return term.valueAt(select(x), select(y));
    }

    @Override
    public boolean isStationary() {
        return term.isStationary();
    }

    @Override
    public double[] diagonal(Matrix points) {
        checkInputs(points.columns());
        try (Scratch scratch = Scratch.open()) {
            return term.diagonal(select(points, scratch));
        }
    }

    @Override
    void fillBlock(double scale, Matrix rows, Matrix columns, Matrix tile) {
        try (Scratch scratch = Scratch.open()) {
            term.fillBlock(scale, select(rows, scratch), select(columns, scratch), tile);
        }
    }

    @Override
    double addBlockGradient(double scale, Matrix rows, Matrix columns, Matrix weights, double[] gradient, int at) {
        try (Scratch scratch = Scratch.open()) {
            return term.addBlockGradient(scale, select(rows, scratch), select(columns, scratch), weights, gradient, at);
        }
    }

    @Override
    public List<Parameter> parameters() {
        return term.parameters().stream()
                .map(p -> new Parameter(p.name(), p.value(), p.kind(), dataColumn(p)))
                .toList();
    }

    private int dataColumn(Parameter parameter) {
        if (parameter.input() >= 0) {
            return inputs.get(parameter.input());
        }
        boolean isDistance = parameter.kind() == Parameter.Kind.LENGTH || parameter.kind() == Parameter.Kind.PERIOD;
        return isDistance && inputs.size() == 1 ? inputs.getFirst() : -1;
    }

    @Override
    int freeCount() {
        return term.freeCount();
    }

    @Override
    Term with(double[] values, int at) {
        return of(term.with(values, at), inputs);
    }

    @Override
    Term hold(Predicate<String> names) {
        return of(term.hold(names), inputs);
    }

    @Override
    void checkInputs(int count) {
        if (highest >= count) {
            throw new InvalidInputException("kernel " + this + " uses input " + (highest + 1L)
                    + " (counting from 1), but the points have " + count);
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Selection that && term.equals(that.term) && inputs.equals(that.inputs);
    }

    @Override
    public int hashCode() {
        return Objects.hash(term, inputs);
    }

    @Override
    public String toString() {
        return term instanceof Leaf leaf ? leaf.text(inputs) : term + "(" + Leaf.inputsText(inputs) + ")";
    }
}
