package org.covsketch.geometry;

import static org.covsketch.simd.SingleTileLoops.COLUMNS;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.covsketch.matrix.Matrix;
import org.covsketch.simd.SingleTileLoops;

/**
 * Points packed for distances in single precision. Each tile of rows is rounded about its own centre, and so are the
 * points that it is paired with. In a spatial order, near points then keep their digits however far the others lie.
 */
public final class SinglePoints {
    public static final int TILE = 512;

    /** The largest coordinate whose squared distances fit a float. */
    public static final double LARGEST = 1e15;

    private static final SingleTileLoops LOOPS = SingleTileLoops.INSTANCE;
    private static final int PANEL = LOOPS.panel();

    private final Matrix points;
    private final Matrix centres;
    private final float[][] panels;
    private final double radius;

    /** Keeps the points, which are a row each, in the units of their distances. */
    public SinglePoints(Matrix points) {
        this.points = points;
        int n = points.rows(), inputs = points.columns(), tiles = Math.ceilDiv(n, TILE);
        centres = Matrix.zeros(inputs, tiles);
        panels = new float[Math.ceilDiv(n, PANEL)][PANEL * inputs];
        double squares = 0;
        for (int first = 0; first < n; first += TILE) {
            int count = Math.min(TILE, n - first);
            for (int k = 0; k < inputs; k++) {
                int at = points.index(first, k);
                double centre = 0;
                for (int i = 0; i < count; i++) {
                    centre += points.data()[at + i] / count;
                }
                centres.set(k, first / TILE, centre);
                for (int i = 0; i < count; i++) {
                    double offset = points.data()[at + i] - centre;
                    squares += offset * offset;
                    panels[(first + i) / PANEL][k * PANEL + i % PANEL] = (float) offset;
                }
            }
        }
        radius = Math.sqrt(squares / n);
    }

    /** Returns space for one block of distances. */
    public static MemorySegment newBlock(Arena arena) {
        return arena.allocate(4L * PANEL * COLUMNS, 64);
    }

    /** Returns space for {@link #place}. */
    public float[] newColumns() {
        return new float[COLUMNS * points.columns()];
    }

    /** Returns the root mean square distance of a point from its centre. Distances err by its rounding. */
    public double radius() {
        return radius;
    }

    /** Rounds a block's worth of points, from the given one on, about the centre of a row's tile. The first pads them. */
    public void place(int row, int firstColumn, float[] columns) {
        int count = Math.min(COLUMNS, points.rows() - firstColumn);
        double[] data = points.data();
        for (int k = 0; k < points.columns(); k++) {
            double centre = centres.get(k, row / TILE);
            for (int j = 0, from = points.index(firstColumn, k), to = k * COLUMNS; j < count; j++) {
                columns[to + j] = (float) (data[from + j] - centre);
            }
            Arrays.fill(columns, k * COLUMNS + count, (k + 1) * COLUMNS, columns[k * COLUMNS]);
        }
    }

    /** Writes the distances, or their squares, from the panel that starts at a row to the columns placed for it. */
    public void distances(int row, float[] columns, boolean root, MemorySegment block) {
        LOOPS.distances(panels[row / PANEL], columns, points.columns(), root, block);
    }
}
