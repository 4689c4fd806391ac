package org.covsketch.transform.internal;

import static org.covsketch.matrix.internal.BigMatrix.PANEL;

import org.covsketch.matrix.Matrix;

/** A fast linear map: a sparse map into a panel, a core that works on the panel, and a sparse map out of it. */
public final class Pipeline {
    /** How many signals make a full panel: two cache lines of each entry. */
    public static final int WIDTH = 16;

    private static final WorkArray PANEL = new WorkArray(), TRANSPOSED = new WorkArray();

    private final Mix in;
    private final Core core;
    private final Mix out;

    Pipeline(Mix in, Core core, Mix out) {
        this.in = in.inReadingOrder();
        this.core = core;
        this.out = out.inReadingOrder();
    }

    /** Returns the map that does {@code before}, this and {@code after}, in no more passes than this alone. */
    public Pipeline between(Mix before, Mix after) {
        return new Pipeline(before.then(in), core, out.then(after));
    }

    /** Maps one signal in place. */
    public void apply(double[] signal) {
        apply(signal, 0, 1, signal, 0, 1, 1);
    }

    /** Maps each row of x into that row of y, which may be x. */
    public void rowsToRows(Matrix x, Matrix y) {
        for (int first = 0; first < x.rows(); first += WIDTH) {
            int width = Math.min(WIDTH, x.rows() - first);
            apply(x.data(), x.index(first, 0), x.stride(), y.data(), y.index(first, 0), y.stride(), width);
        }
    }

    /** Maps each column of x into that row of y. */
    public void columnsToRows(Matrix x, Matrix y) {
        for (int first = 0; first < x.columns(); first += WIDTH) {
            int width = Math.min(WIDTH, x.columns() - first);
            double[] signals = TRANSPOSED.take(width * x.rows());
            PanelColumns.interleave(x, first, width, signals);
            apply(signals, 0, width, y.data(), y.index(first, 0), y.stride(), width);
        }
    }

    /** Maps each column of x into that column of y, which may be x. */
    public void columnsToColumns(Matrix x, Matrix y) {
        for (int first = 0; first < x.columns(); first += WIDTH) {
            int width = Math.min(WIDTH, x.columns() - first);
            double[] signals = TRANSPOSED.take(width * Math.max(x.rows(), y.rows()));
            PanelColumns.interleave(x, first, width, signals);
            apply(signals, 0, width, signals, 0, width, width);
            PanelColumns.separate(signals, y, first, width);
        }
    }

    private void apply(double[] x, int xAt, int xStride, double[] y, int yAt, int yStride, int width) {
        double[] panel = PANEL.take(width * in.outputs());
        in.apply(x, xAt, xStride, panel, 0, width, width);
        out.apply(core.transform(panel, width), 0, width, y, yAt, yStride, width);
    }

    /** The O(n log n) part. */
    @FunctionalInterface
    interface Core {
        /** Transforms a panel, which it may overwrite, and returns the panel that holds the result. */
        double[] transform(double[] panel, int width);
    }
}
