package org.covsketch.kernel.internal;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;
import org.jspecify.annotations.Nullable;

/** A user's kernel as a term, with the names of those of its parameters that are held. */
final class Foreign extends Term {
    private final Kernel kernel;
    private final Set<String> held;
    private final List<Parameter> all;
    private final int[] free;

    private Foreign(Kernel kernel, Set<String> held) {
        this.kernel = kernel;
        this.held = Set.copyOf(held);
        this.all = List.copyOf(kernel.parameters());
        this.free = IntStream.range(0, all.size())
                .filter(p -> !held.contains(all.get(p).name()))
                .toArray();
    }

    /** Returns a built-in kernel as it is, and wraps any other. */
    static Term orTerm(Kernel kernel) {
        return kernel instanceof Term term ? term : new Foreign(Objects.requireNonNull(kernel, "kernel"), Set.of());
    }

    @Override
    double valueAt(double[] x, double[] y) {
        return kernel.value(x, y);
    }

    @Override
    public boolean isStationary() {
        return kernel.isStationary();
    }

    @Override
    public double[] diagonal(Matrix points) {
        return kernel.diagonal(points).clone();
    }

    @Override
    void fillBlock(double scale, Matrix rows, Matrix columns, Matrix tile) {
        kernel.fill(rows, columns, tile);
        Tiles.scale(scale, tile);
    }

    @Override
    double addBlockGradient(double scale, Matrix rows, Matrix columns, Matrix weights, double[] gradient, int at) {
        if (free.length > 0) {
            double[] derivatives = new double[all.size()];
            kernel.addGradient(rows, columns, weights, derivatives);
            for (int p = 0; p < free.length; p++) {
                gradient[at + p] += scale * derivatives[free[p]];
            }
        }
        return scale * Tiles.weightedSum(kernel, rows, columns, weights);
    }

    @Override
    public List<Parameter> parameters() {
        return Arrays.stream(free).mapToObj(all::get).toList();
    }

    @Override
    int freeCount() {
        return free.length;
    }

    @Override
    Term with(double[] values, int at) {
        double[] merged = Pointwise.values(kernel);
        for (int p = 0; p < free.length; p++) {
            merged[free[p]] = values[at + p];
        }
        return new Foreign(kernel.withParameters(merged), held);
    }

    @Override
    Term hold(Predicate<String> names) {
        Set<String> more = new HashSet<>(held);
        all.stream().map(Parameter::name).filter(names).forEach(more::add);
        return new Foreign(kernel, more);
    }

    @Override
    void checkInputs(int inputs) {
        for (Parameter p : all) {
            Check.that(
                    p.input() < inputs, "%s belongs to input %s, but the points have %s", p.name(), p.input(), inputs);
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Foreign that && kernel.equals(that.kernel) && held.equals(that.held);
    }

    @Override
    public int hashCode() {
        return Objects.hash(kernel, held);
    }

    @Override
    public String toString() {
        return kernel.toString();
    }
}
