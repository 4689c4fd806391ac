package org.covsketch.simd;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.FloatVector.fromMemorySegment;
import static org.covsketch.simd.Lanes.LANES;
import static org.covsketch.simd.Lanes.SPECIES;

import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The micro-kernel is written as the 2 × 6 one of {@link PanamaProductLoops} is, and for the same reasons. */
final class PanamaSingleProductLoops implements SingleProductLoops {
    private static final VectorSpecies<Float> FLOATS = SPECIES.withLanes(float.class);
    private static final VectorSpecies<Float> HALF = FLOATS.withShape(VectorShape.forBitSize(LANES * Float.SIZE));
    private static final int WIDTH = FLOATS.length();
    private static final long VECTOR = FLOATS.vectorByteSize();
    private static final long SLIVER = 2 * VECTOR * DEPTH;
    private static final ByteOrder ORDER = ByteOrder.nativeOrder();
    private static final Class<? extends MemorySegment> OFF_HEAP = MemorySegment.NULL.getClass();

    @Override
    public void round(double scale, double[] from, int at, float[] to, int count) {
        int i = 0;
        for (; i <= count - LANES; i += LANES) {
            DoubleVector flushed = DoubleVector.fromArray(SPECIES, from, at + i)
                    .mul(scale)
                    .add(FLUSH)
                    .sub(FLUSH);
            ((FloatVector) flushed.convertShape(VectorOperators.D2F, HALF, 0)).intoArray(to, i);
        }
        for (; i < count; i++) {
            to[i] = (float) (scale * from[at + i] + FLUSH - FLUSH);
        }
    }

    @Override
    public void add(double scale, float[] from, int fromAt, double[] to, int toAt, int count) {
        int i = 0;
        for (; i <= count - LANES; i += LANES) {
            var wide = (DoubleVector) fromArray(HALF, from, fromAt + i).convertShape(VectorOperators.F2D, SPECIES, 0);
            wide.mul(scale).add(DoubleVector.fromArray(SPECIES, to, toAt + i)).intoArray(to, toAt + i);
        }
        for (; i < count; i++) {
            to[toAt + i] += scale * from[fromAt + i];
        }
    }

    @Override
    public int mr() {
        return 2 * WIDTH;
    }

    @Override
    public void pack(float[] column, int slivers, int p, MemorySegment target) {
        MemorySegment packed = OFF_HEAP.cast(target);
        for (int s = 0; s < slivers; s++) {
            long to = s * SLIVER + p * (2 * VECTOR);
            fromArray(FLOATS, column, 2 * s * WIDTH).intoMemorySegment(packed, to, ORDER);
            fromArray(FLOATS, column, 2 * s * WIDTH + WIDTH).intoMemorySegment(packed, to + VECTOR, ORDER);
        }
    }

    @Override
    public void multiply(int depth, MemorySegment packed, int sliver, float[] b, int bAt, float[] strip) {
        MemorySegment a = OFF_HEAP.cast(packed);
        long aAt = sliver * SLIVER;
        FloatVector zero = broadcast(FLOATS, 0f);
        FloatVector c00 = zero, c01 = zero, c02 = zero, c03 = zero, c04 = zero, c05 = zero;
        FloatVector c10 = zero, c11 = zero, c12 = zero, c13 = zero, c14 = zero, c15 = zero;
        for (int p = 0; p < depth; p++) {
            long column = aAt + p * (2 * VECTOR);
            int row = bAt + p * ProductLoops.B_RUN;
            FloatVector a0 = fromMemorySegment(FLOATS, a, column, ORDER);
            FloatVector a1 = fromMemorySegment(FLOATS, a, column + VECTOR, ORDER);
            FloatVector b0 = broadcast(FLOATS, b[row]);
            c00 = b0.fma(a0, c00);
            c10 = b0.fma(a1, c10);
            FloatVector b1 = broadcast(FLOATS, b[row + 1]);
            c01 = b1.fma(a0, c01);
            c11 = b1.fma(a1, c11);
            FloatVector b2 = broadcast(FLOATS, b[row + 2]);
            c02 = b2.fma(a0, c02);
            c12 = b2.fma(a1, c12);
            FloatVector b3 = broadcast(FLOATS, b[row + 3]);
            c03 = b3.fma(a0, c03);
            c13 = b3.fma(a1, c13);
            FloatVector b4 = broadcast(FLOATS, b[row + 4]);
            c04 = b4.fma(a0, c04);
            c14 = b4.fma(a1, c14);
            FloatVector b5 = broadcast(FLOATS, b[row + 5]);
            c05 = b5.fma(a0, c05);
            c15 = b5.fma(a1, c15);
        }
        int at = 2 * WIDTH * sliver;
        c00.intoArray(strip, at);
        c10.intoArray(strip, at + WIDTH);
        c01.intoArray(strip, at + ROWS);
        c11.intoArray(strip, at + ROWS + WIDTH);
        c02.intoArray(strip, at + 2 * ROWS);
        c12.intoArray(strip, at + 2 * ROWS + WIDTH);
        c03.intoArray(strip, at + 3 * ROWS);
        c13.intoArray(strip, at + 3 * ROWS + WIDTH);
        c04.intoArray(strip, at + 4 * ROWS);
        c14.intoArray(strip, at + 4 * ROWS + WIDTH);
        c05.intoArray(strip, at + 5 * ROWS);
        c15.intoArray(strip, at + 5 * ROWS + WIDTH);
    }
}
