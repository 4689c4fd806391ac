package org.covsketch.kernel.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;

/** A kernel on some points, as a sum of three parts: terms that single precision can compute, a low rank, and the rest. */
public final class KernelSplit {
    private static final double LN2 = Math.log(2);

    /** A category takes a coordinate for each label, so with many labels its term is quicker among the rest. */
    private static final int MOST_LABELS = 24;

    private final Matrix points;
    private final double largestCoordinate;
    private final List<Decay> decays = new ArrayList<>();
    private final List<Kernel> others = new ArrayList<>();
    private Matrix features;

    /** Splits the kernel. A term whose coordinates would be larger than the given size joins the rest. */
    public KernelSplit(Kernel kernel, Matrix points, double largestCoordinate) {
        this.points = points;
        this.largestCoordinate = largestCoordinate;
        features = Matrix.zeros(points.rows(), 0);
        add(Foreign.orTerm(kernel), 1);
    }

    public List<Decay> decays() {
        return decays;
    }

    /** Returns F, where FFᵀ is the sum of the constant and linear terms. */
    public Matrix features() {
        return features;
    }

    public Optional<Kernel> rest() {
        return others.stream().reduce(Terms::sum);
    }

    private void add(Term term, double scale) {
        Term leaf = term instanceof Selection selection ? selection.term : term;
        switch (leaf) {
            case Sum sum -> sum.parts.forEach(part -> add(part, scale));
            case Product product
            when product.varying.size() == 1 -> add(product.varying.getFirst(), scale * product.constant);
            case Constant constant -> addFeature(scale * constant.variance(), _ -> 1);
            case Linear linear -> {
                Matrix own = inputsOf(term);
                addFeature(scale * linear.setting(0), _ -> 1);
                IntStream.range(0, own.columns())
                        .forEach(k -> addFeature(scale, i -> linear.standard(own.get(i, k), k)));
            }
            case Matern matern ->
                decay(matern, inputsOf(term), scale).ifPresentOrElse(decays::add, () -> others.add(term.times(scale)));
            default -> others.add(term.times(scale));
        }
    }

    private Matrix inputsOf(Term term) {
        return term instanceof Selection selection
                ? Dense.selectColumns(
                        points,
                        selection.inputs.stream().mapToInt(input -> input).toArray())
                : points;
    }

    private void addFeature(double variance, IntToDoubleFunction value) {
        double[] column = IntStream.range(0, points.rows()).mapToDouble(value).toArray();
        features = Dense.beside(features, Dense.scale(Math.sqrt(variance), Matrix.wrap(column)));
    }

    private Optional<Decay> decay(Matern matern, Matrix own, double scale) {
        double nu = matern.nu;
        boolean gaussian = nu == Double.POSITIVE_INFINITY;
        if (!(gaussian || nu == 0.5 || nu == 1.5 || nu == 2.5)) {
            return Optional.empty();
        }
        return matern.distance
                .euclidean(own, MOST_LABELS)
                .map(coordinates -> Dense.scale(gaussian ? Math.sqrt(0.5 / LN2) : Math.sqrt(2 * nu) / LN2, coordinates))
                .filter(coordinates -> Dense.norm(coordinates) < largestCoordinate)
                .map(coordinates -> new Decay(
                        coordinates,
                        !gaussian,
                        scale,
                        gaussian || nu < 1 ? 0 : scale * LN2,
                        nu == 2.5 ? scale * LN2 * LN2 / 3 : 0));
    }

    /** The term (c0 + c1·u + c2·u²)·2⁻ᵘ, where u is the distance between two rows of coordinates, or without a root its square. */
    public record Decay(Matrix coordinates, boolean root, double c0, double c1, double c2) {}
}
