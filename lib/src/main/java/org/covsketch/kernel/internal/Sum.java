package org.covsketch.kernel.internal;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;

/** a + b + …, none of them a sum. */
final class Sum extends Composite {
    private Sum(List<Term> terms) {
        super(terms);
        Check.that(
                terms.stream().noneMatch(term -> term.inputMap().has(InputMap.Part.NOISE))
                        || terms.stream().filter(term -> !term.isWhite()).count() == 1,
                "a map that varies the noise must hold the whole kernel; move the other terms inside it");
    }

    static Term of(List<Term> terms) {
        List<Term> flat = terms.stream()
                .flatMap(term -> term instanceof Sum sum ? sum.parts.stream() : Stream.of(term))
                .toList();
        return flat.size() == 1 ? flat.getFirst() : new Sum(flat);
    }

    @Override
    Term withParts(List<Term> newParts) {
        return of(newParts);
    }

    @Override
    double combine(double a, double b) {
        return a + b;
    }

    @Override
    double whiteVariance() {
        return parts.stream().mapToDouble(Term::whiteVariance).sum();
    }

    @Override
    boolean isWhite() {
        return parts.stream().allMatch(Term::isWhite);
    }

    @Override
    InputMap inputMap() {
        List<Term> signal = parts.stream().filter(part -> !part.isWhite()).toList();
        return signal.size() == 1 ? signal.getFirst().inputMap() : InputMap.NONE;
    }

    @Override
    void fillBlock(double scale, Matrix rows, Matrix columns, Matrix tile) {
        parts.getFirst().fillBlock(scale, rows, columns, tile);
        try (Scratch scratch = Scratch.open()) {
            Matrix next = scratch.matrix(tile.rows(), tile.columns());
            for (int t = 1; t < parts.size(); t++) {
                parts.get(t).fillBlock(scale, rows, columns, next);
                Tiles.add(next, tile);
            }
        }
    }

    @Override
    double addBlockGradient(double scale, Matrix rows, Matrix columns, Matrix weights, double[] gradient, int at) {
        double sum = 0;
        for (Term term : parts) {
            sum += term.addBlockGradient(scale, rows, columns, weights, gradient, at);
            at += term.freeCount();
        }
        return sum;
    }

    @Override
    public String toString() {
        return parts.stream().map(Term::toString).collect(Collectors.joining(" + "));
    }
}
