package org.covsketch.kernel.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.covsketch.InvalidInputException;
import org.covsketch.kernel.Parameter;
import org.covsketch.kernel.internal.InputMap.Part;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;
import org.jspecify.annotations.Nullable;

/** s(x) s(y) k(z(x), z(y)), for the coordinates z and the signal's factor s of an {@link InputMap}. */
final class Mapped extends Term {
    final Term term;
    final InputMap map;

    private Mapped(Term term, InputMap map) {
        this.term = term;
        this.map = map;
    }

    static Term of(Term term, InputMap map) {
        if (map.inputs() == 0) {
            return term;
        }
        term.checkInputs(map.inputs());
        Check.that(term.whiteVariance() == 0, "white noise cannot be mapped; add it after the closing bracket");
        Check.that(term.inputMap().inputs() == 0, "a mapped kernel cannot be mapped again");

        return new Mapped(term, map);
    }

    @Override
    InputMap inputMap() {
        return map;
    }

    @Override
    double valueAt(double[] x, double[] y) {
        Matrix both = Matrix.ofRows(new double[][] {x, y}), coordinates = map.coordinates(both);
        double[] factors = map.factors(Part.SIGNAL, both);
        return factors[0] * factors[1] * term.valueAt(coordinates.row(0), coordinates.row(1));
    }

    @Override
    public double[] diagonal(Matrix points) {
        checkInputs(points.columns());
        double[] diagonal = term.diagonal(map.coordinates(points)), factors = map.factors(Part.SIGNAL, points);
        Arrays.setAll(diagonal, i -> factors[i] * factors[i] * diagonal[i]);
        return diagonal;
    }

    /** Maps each point once, and not once for each block. */
    @Override
    void fillTile(Matrix rows, Matrix columns, Matrix tile) {
        Matrix x = map.coordinates(rows);
        term.fillTile(x, Tiles.areSame(rows, columns) ? x : map.coordinates(columns), tile);
        scale(rows, columns, tile);
    }

    @Override
    void fillBlock(double scale, Matrix rows, Matrix columns, Matrix tile) {
        fillTile(rows, columns, tile);
        Tiles.scale(scale, tile);
    }

    @Override
    double addBlockGradient(double scale, Matrix rows, Matrix columns, Matrix weights, double[] gradient, int at) {
        return term.addBlockGradient(
                scale,
                map.coordinates(rows),
                map.coordinates(columns),
                scale(rows, columns, weights.copy()),
                gradient,
                at);
    }

    /** Multiplies each entry by the signal's factors at its two points, and returns the tile. */
    Matrix scale(Matrix rows, Matrix columns, Matrix tile) {
        if (map.has(Part.SIGNAL)) {
            double[] factors = map.factors(Part.SIGNAL, rows);
            Tiles.scale(factors, 0, Tiles.areSame(rows, columns) ? factors : map.factors(Part.SIGNAL, columns), tile);
        }
        return tile;
    }

    @Override
    public List<Parameter> parameters() {
        return term.parameters();
    }

    @Override
    int freeCount() {
        return term.freeCount();
    }

    @Override
    Term with(double[] values, int at) {
        return new Mapped(term.with(values, at), map);
    }

    @Override
    Term hold(Predicate<String> names) {
        return new Mapped(term.hold(names), map);
    }

    @Override
    void checkInputs(int inputs) {
        if (inputs != map.inputs()) {
            throw new InvalidInputException(
                    "kernel has a map of " + map.inputs() + " inputs, but the points have " + inputs);
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Mapped that && term.equals(that.term) && map.equals(that.map);
    }

    @Override
    public int hashCode() {
        return Objects.hash(term, map);
    }

    @Override
    public String toString() {
        return "mapped(" + term + map + ")";
    }
}
