package org.covsketch.simd;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.FloatVector.fromMemorySegment;

import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

final class PanamaHeldTileLoops implements HeldTileLoops {
    private static final VectorSpecies<Float> FLOATS = Lanes.SPECIES.withLanes(float.class);
    private static final VectorSpecies<Float> HALF =
            VectorSpecies.of(float.class, VectorShape.forBitSize(FLOATS.vectorBitSize() / 2));
    private static final int WIDTH = FLOATS.length();
    private static final int PANEL = 4 * WIDTH;
    private static final long VECTOR = FLOATS.vectorByteSize();
    private static final ByteOrder ORDER = ByteOrder.nativeOrder();

    /** A cast to this spares each load a virtual call. */
    private static final Class<? extends MemorySegment> OFF_HEAP = MemorySegment.NULL.getClass();

    @Override
    public int lanes() {
        return WIDTH;
    }

    @Override
    public void store(double scale, double[] columns, int first, int count, MemorySegment target) {
        MemorySegment tile = OFF_HEAP.cast(target);
        for (int i = 0; i < TILE; i += Lanes.LANES) {
            long at = (long) Float.BYTES * ((i & -PANEL) * TILE + first * PANEL + (i & (PANEL - 1)));
            for (int j = 0; j < count; j++) {
                DoubleVector entries = DoubleVector.fromArray(Lanes.SPECIES, columns, j * TILE + i)
                        .mul(scale);
                entries.blend(0, entries.abs().lt(SMALLEST))
                        .convertShape(VectorOperators.D2F, HALF, 0)
                        .intoMemorySegment(tile, at + j * (4 * VECTOR), ORDER);
            }
        }
    }

    @Override
    public void multiply(
            MemorySegment tile, float[] x, int rowsAt, int columnsAt, float[] rowSums, float[] columnSums) {
        Arrays.fill(columnSums, 0);
        for (int i = 0; i < TILE; i += PANEL) {
            multiplyPanel(tile, i, x, rowsAt, columnsAt, rowSums, columnSums);
        }
    }

    private static void multiplyPanel(
            MemorySegment source, int i, float[] x, int rowsAt, int columnsAt, float[] rowSums, float[] columnSums) {
        MemorySegment tile = OFF_HEAP.cast(source);
        FloatVector x0 = fromArray(FLOATS, x, rowsAt + i), x1 = fromArray(FLOATS, x, rowsAt + i + WIDTH);
        FloatVector x2 = fromArray(FLOATS, x, rowsAt + i + 2 * WIDTH),
                x3 = fromArray(FLOATS, x, rowsAt + i + 3 * WIDTH);
        FloatVector y0 = broadcast(FLOATS, 0f), y1 = y0, y2 = y0, y3 = y0;
        long start = (long) Float.BYTES * TILE * i;
        for (int j = 0; j < TILE; j++) {
            long at = start + j * (4 * VECTOR);
            FloatVector weight = broadcast(FLOATS, x[columnsAt + j]), sum = fromArray(FLOATS, columnSums, j * WIDTH);
            FloatVector k0 = fromMemorySegment(FLOATS, tile, at, ORDER);
            y0 = k0.fma(weight, y0);
            sum = k0.fma(x0, sum);
            FloatVector k1 = fromMemorySegment(FLOATS, tile, at + VECTOR, ORDER);
            y1 = k1.fma(weight, y1);
            sum = k1.fma(x1, sum);
            FloatVector k2 = fromMemorySegment(FLOATS, tile, at + 2 * VECTOR, ORDER);
            y2 = k2.fma(weight, y2);
            sum = k2.fma(x2, sum);
            FloatVector k3 = fromMemorySegment(FLOATS, tile, at + 3 * VECTOR, ORDER);
            y3 = k3.fma(weight, y3);
            k3.fma(x3, sum).intoArray(columnSums, j * WIDTH);
        }
        y0.intoArray(rowSums, i);
        y1.intoArray(rowSums, i + WIDTH);
        y2.intoArray(rowSums, i + 2 * WIDTH);
        y3.intoArray(rowSums, i + 3 * WIDTH);
    }
}
