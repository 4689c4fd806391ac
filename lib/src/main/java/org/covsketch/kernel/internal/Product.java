package org.covsketch.kernel.internal;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;
import org.jspecify.annotations.Nullable;

/** a · b · …, none of them a product. The constant factors are folded into the scale of another factor. */
final class Product extends Composite {
    /** The product of the constant factors. */
    final double constant;

    /** The other factors. */
    final List<Term> varying;

    private final @Nullable FadingCycle season;

    private Product(List<Term> factors) {
        super(factors);
        constant = Check.positive(
                "the product of the constant factors",
                factors.stream()
                        .mapToDouble(factor -> factor instanceof Constant c ? c.variance() : 1)
                        .reduce(1, (a, b) -> a * b));
        varying =
                factors.stream().filter(factor -> !(factor instanceof Constant)).toList();
        Check.that(
                varying.size() <= 1 || varying.stream().allMatch(factor -> factor.whiteVariance() == 0),
                "white noise can be multiplied only by a number; add it after the product");
        Check.that(
                varying.stream().noneMatch(factor -> factor.inputMap().has(InputMap.Part.NOISE)),
                "a map that varies the noise must hold the whole kernel; move the other factors inside it");
        season = asSeason(varying);
    }

    static Term of(List<Term> factors) {
        List<Term> flat = factors.stream()
                .flatMap(factor -> factor instanceof Product product ? product.parts.stream() : Stream.of(factor))
                .toList();
        List<Term> varying =
                flat.stream().filter(factor -> !(factor instanceof Constant)).toList();
        // Numbers move inside a map, so that it stays outermost and is applied once.
        if (varying.size() == 1 && varying.getFirst() instanceof Mapped mapped) {
            return Mapped.of(
                    of(flat.stream()
                            .map(factor -> factor instanceof Constant ? factor : mapped.term)
                            .toList()),
                    mapped.map);
        }
        return flat.size() == 1 ? flat.getFirst() : new Product(flat);
    }

    @Override
    Term withParts(List<Term> newParts) {
        return of(newParts);
    }

    @Override
    double combine(double a, double b) {
        return a * b;
    }

    @Override
    double whiteVariance() {
        return varying.size() == 1 ? constant * varying.getFirst().whiteVariance() : 0;
    }

    @Override
    boolean isWhite() {
        return parts.stream().anyMatch(Term::isWhite);
    }

    @Override
    void fillBlock(double scale, Matrix rows, Matrix columns, Matrix tile) {
        if (varying.size() == 1) {
            varying.getFirst().fillBlock(scale * constant, rows, columns, tile);
            return;
        }
        if (season != null && season.suits(rows, columns)) {
            season.fill(scale * constant, rows, columns, tile);
            return;
        }
        try (Scratch scratch = Scratch.open()) {
            Matrix product = scratch.matrix(tile.rows(), tile.columns()).fill(scale * constant);
            tile.assign(multiplyByOthers(-1, rows, columns, product));
        }
    }

    @Override
    double addBlockGradient(double scale, Matrix rows, Matrix columns, Matrix weights, double[] gradient, int at) {
        if (season == null || !season.holdsPeriod() || !season.suits(rows, columns)) {
            return addProductRule(scale, rows, columns, weights, gradient, at);
        }
        double[] sums = season.differentiate(rows, columns, weights);
        for (int f = 0, v = 0; f < parts.size(); at += parts.get(f++).freeCount()) {
            double derivative = sums[parts.get(f) instanceof Constant ? 0 : ++v];
            if (parts.get(f).freeCount() == 1) {
                gradient[at] += scale * constant * derivative;
            }
        }
        return scale * constant * sums[0];
    }

    /** Returns the factors as one season, if they have its form. */
    private static @Nullable FadingCycle asSeason(List<Term> factors) {
        if (factors.size() != 2) {
            return null;
        }
        Term first = factors.getFirst(), second = factors.getLast();
        int input = -1;
        if (first instanceof Selection a
                && second instanceof Selection b
                && a.inputs.size() == 1
                && a.inputs.equals(b.inputs)) {
            first = a.term;
            second = b.term;
            input = a.inputs.getFirst();
        }
        return first instanceof Periodic cycle
                        && cycle.setting(0) >= FadingCycle.NARROWEST
                        && second instanceof Matern fading
                        && (fading.nu == Double.POSITIVE_INFINITY || fading.nu == 0.5)
                        && fading.isStationary()
                ? new FadingCycle(
                        cycle.setting(0),
                        cycle.period,
                        !cycle.settings.getLast().free(),
                        cycle::clock,
                        fading.setting(0),
                        fading.nu == 0.5,
                        input)
                : null;
    }

    /** Each factor is differentiated under the weights times the other factors. */
    private double addProductRule(
            double scale, Matrix rows, Matrix columns, Matrix weights, double[] gradient, int at) {
        double sum = varying.isEmpty() ? scale * Tiles.weightedSum(this, rows, columns, weights) : 0;
        for (int f = 0, v = 0, p = at; f < parts.size(); p += parts.get(f++).freeCount()) {
            if (!(parts.get(f) instanceof Constant)) {
                try (Scratch scratch = Scratch.open()) {
                    Matrix own = weights;
                    if (varying.size() > 1) {
                        own = scratch.matrix(weights.rows(), weights.columns()).assign(weights);
                        multiplyByOthers(v++, rows, columns, own);
                    }
                    sum = parts.get(f).addBlockGradient(scale * constant, rows, columns, own, gradient, p);
                }
            }
        }
        for (Term factor : parts) {
            if (factor instanceof Constant && factor.freeCount() == 1) {
                gradient[at] += sum;
            }
            at += factor.freeCount();
        }
        return sum;
    }

    private Matrix multiplyByOthers(int skipped, Matrix rows, Matrix columns, Matrix product) {
        try (Scratch scratch = Scratch.open()) {
            Matrix factor = scratch.matrix(product.rows(), product.columns());
            for (int v = 0; v < varying.size(); v++) {
                if (v != skipped) {
                    varying.get(v).fillBlock(1, rows, columns, factor);
                    Tiles.multiply(factor, product);
                }
            }
            return product;
        }
    }

    @Override
    public String toString() {
        return parts.stream()
                .map(factor -> factor instanceof Sum ? "(" + factor + ")" : factor.toString())
                .collect(Collectors.joining(" * "));
    }
}
