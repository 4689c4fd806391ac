package org.covsketch.transform.internal;

import org.covsketch.matrix.Matrix;
import org.covsketch.support.Pool;
import org.covsketch.support.WorkArray;

/** A fast linear map: a sparse map into a panel, a core that works on the panel, and a sparse map out of it. */
public final class Pipeline {
    /** How many signals make a full panel: two cache lines of each entry. */
    public static final int WIDTH = 16;

    private static final Pool<Panels> POOL = new Pool<>(Panels::new);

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

    /** Maps so many signals, which lie side by side, in place. */
    public void apply(double[] signals, int width) {
        try (var lease = POOL.lease()) {
            apply(signals, 0, width, signals, 0, width, width, lease.get());
        }
    }

    /** Maps each row of x into that row of y, which may be x. */
    public void rowsToRows(Matrix x, Matrix y) {
        try (var lease = POOL.lease()) {
            Panels panels = lease.get();
            for (int first = 0; first < x.rows(); first += WIDTH) {
                int width = Math.min(WIDTH, x.rows() - first);
                apply(x.data(), x.index(first, 0), x.stride(), y.data(), y.index(first, 0), y.stride(), width, panels);
            }
        }
    }

    /** Maps each column of x into that row of y. */
    public void columnsToRows(Matrix x, Matrix y) {
        try (var lease = POOL.lease()) {
            Panels panels = lease.get();
            for (int first = 0; first < x.columns(); first += WIDTH) {
                int width = Math.min(WIDTH, x.columns() - first);
                double[] signals = panels.transposed.atLeast(width * x.rows());
                PanelColumns.interleave(x, first, width, signals);
                apply(signals, 0, width, y.data(), y.index(first, 0), y.stride(), width, panels);
            }
        }
    }

    /** Maps each column of x into that column of y, which may be x. */
    public void columnsToColumns(Matrix x, Matrix y) {
        try (var lease = POOL.lease()) {
            Panels panels = lease.get();
            for (int first = 0; first < x.columns(); first += WIDTH) {
                int width = Math.min(WIDTH, x.columns() - first);
                double[] signals = panels.transposed.atLeast(width * Math.max(x.rows(), y.rows()));
                PanelColumns.interleave(x, first, width, signals);
                apply(signals, 0, width, signals, 0, width, width, panels);
                PanelColumns.separate(signals, y, first, width);
            }
        }
    }

    private void apply(double[] x, int xAt, int xStride, double[] y, int yAt, int yStride, int width, Panels panels) {
        double[] panel = panels.main.atLeast(width * in.outputs());
        in.apply(x, xAt, xStride, panel, 0, width, width);
        out.apply(core.transform(panel, width, panels.spare), 0, width, y, yAt, yStride, width);
    }

    /** The O(n log n) part. */
    @FunctionalInterface
    interface Core {
        /** Transforms a panel, which it may overwrite, and returns the panel that holds the result: it or the spare. */
        double[] transform(double[] panel, int width, WorkArray spare);
    }

    private static final class Panels {
        final WorkArray transposed = new WorkArray(), main = new WorkArray(), spare = new WorkArray();
    }
}
