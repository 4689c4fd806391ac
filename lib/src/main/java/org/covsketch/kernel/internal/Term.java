package org.covsketch.kernel.internal;

import java.util.function.Predicate;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;

/**
 * A node in a kernel's expression. The public methods check their arguments once and cut the work into blocks that stay
 * in cache; the nodes see only those blocks, and a scale that they fold into their last pass.
 */
abstract sealed class Term implements Kernel permits Leaf, Composite, Selection, Mapped, Foreign {
    static final int BLOCK = 128;

    /** Overwrites the tile with scale·k. */
    abstract void fillBlock(double scale, Matrix rows, Matrix columns, Matrix tile);

    /** Adds the gradient of Σ weights·scale·k, from entry {@code at} on, and returns that sum. */
    abstract double addBlockGradient(
            double scale, Matrix rows, Matrix columns, Matrix weights, double[] gradient, int at);

    /** Returns the number of free parameters. */
    abstract int freeCount();

    /** Returns this term with the values from entry {@code at} on. */
    abstract Term with(double[] values, int at);

    /** Returns this term with the parameters held whose names pass the test. The test is called for every name. */
    abstract Term hold(Predicate<String> names);

    /** Throws unless this term suits points with so many inputs. */
    abstract void checkInputs(int inputs);

    abstract double valueAt(double[] x, double[] y);

    /** Returns the total variance of the white terms, which the values leave out. */
    double whiteVariance() {
        return 0;
    }

    /** Returns whether this term is nothing but white noise. */
    boolean isWhite() {
        return false;
    }

    /** Returns the map that all of this term lies behind, apart from white noise. */
    InputMap inputMap() {
        return InputMap.NONE;
    }

    @Override
    public final double value(double[] x, double[] y) {
        Tiles.checkSameInputs(x.length, y.length);
        checkInputs(x.length);
        return valueAt(x, y);
    }

    @Override
    public final void fill(Matrix rows, Matrix columns, Matrix tile) {
        Tiles.checkShape(rows, columns, "tile", tile);
        checkInputs(rows.columns());
        fillTile(rows, columns, tile);
    }

    /** Overwrites a tile of any size, whose arguments have been checked. */
    void fillTile(Matrix rows, Matrix columns, Matrix tile) {
        forEachBlock(rows, columns, tile, (x, y, block) -> fillBlock(1, x, y, block));
    }

    @Override
    public final void addGradient(Matrix rows, Matrix columns, Matrix weights, double[] gradient) {
        Tiles.checkGradient(rows, columns, weights, gradient, freeCount());
        checkInputs(rows.columns());
        forEachBlock(rows, columns, weights, (x, y, block) -> addBlockGradient(1, x, y, block, gradient, 0));
    }

    @Override
    public final Kernel withParameters(double[] values) {
        Check.that(values.length == freeCount(), "values has %s entries for %s parameters", values.length, freeCount());
        return with(values, 0);
    }

    static void forEachBlock(Matrix rows, Matrix columns, Matrix tile, BlockAction action) {
        for (int j = 0; j < tile.columns(); j += BLOCK) {
            int width = Math.min(BLOCK, tile.columns() - j);
            for (int i = 0; i < tile.rows(); i += BLOCK) {
                int height = Math.min(BLOCK, tile.rows() - i);
                action.apply(rows.rowRange(i, height), columns.rowRange(j, width), tile.block(i, j, height, width));
            }
        }
    }

    interface BlockAction {
        void apply(Matrix rows, Matrix columns, Matrix block);
    }
}
