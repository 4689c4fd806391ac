package org.covsketch.simd;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.FloatVector.fromMemorySegment;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** Floats that are not negative are compared as integers, whose minimum is one instruction and not five. */
final class PanamaSingleTileLoops extends Drilled implements SingleTileLoops {
    private static final VectorSpecies<Float> FLOATS = Lanes.SPECIES.withLanes(float.class);
    private static final VectorSpecies<Integer> INTS = Lanes.SPECIES.withLanes(int.class);
    private static final VectorSpecies<Float> HALF =
            VectorSpecies.of(float.class, VectorShape.forBitSize(FLOATS.vectorBitSize() / 2));
    private static final int WIDTH = FLOATS.length();
    private static final int PANEL = 4 * WIDTH;
    private static final long VECTOR = FLOATS.vectorByteSize();
    private static final long COLUMN = 4 * VECTOR;
    private static final ByteOrder ORDER = ByteOrder.nativeOrder();

    /** A cast to this spares each load a virtual call. */
    private static final Class<? extends MemorySegment> OFF_HEAP = MemorySegment.NULL.getClass();

    private static final MemorySegment ZEROS = Arena.ofAuto().allocate(COLUMNS * COLUMN, 64);

    /** Subtracting u from this rounds it, and leaves the exponent of 2⁻ᵘ in the low bits. */
    private static final float ROUNDER = 0x1.8p23f + Float.MAX_EXPONENT;

    // (2ʳ − 1)/r for |r| ≤ 1/2, with the least relative error in 2ʳ: 9e-8.
    private static final float E1 = 0.693147f,
            E2 = 0.24022242f,
            E3 = 0.05550734f,
            E4 = 0.009671513f,
            E5 = 0.0013264716f;

    @Override
    public int panel() {
        return PANEL;
    }

    @Override
    public int lanes() {
        return WIDTH;
    }

    /** Eight sums stay in registers across the inputs. Their roots run on the divider while the next eight start. */
    @Override
    public void distances(float[] x, float[] y, int inputs, boolean root, MemorySegment target) {
        if (idle) {
            return;
        }
        MemorySegment out = OFF_HEAP.cast(target);
        for (int j = 0; j < COLUMNS; j += 2) {
            FloatVector a0 = broadcast(FLOATS, 0f), a1 = a0, a2 = a0, a3 = a0, b0 = a0, b1 = a0, b2 = a0, b3 = a0;
            for (int from = 0; from < inputs * PANEL; from += PANEL) {
                FloatVector ya = broadcast(FLOATS, y[from * (COLUMNS / PANEL) + j]),
                        yb = broadcast(FLOATS, y[from * (COLUMNS / PANEL) + j + 1]);
                FloatVector xs = fromArray(FLOATS, x, from), a = xs.sub(ya), b = xs.sub(yb);
                a0 = a.fma(a, a0);
                b0 = b.fma(b, b0);
                xs = fromArray(FLOATS, x, from + WIDTH);
                a = xs.sub(ya);
                b = xs.sub(yb);
                a1 = a.fma(a, a1);
                b1 = b.fma(b, b1);
                xs = fromArray(FLOATS, x, from + 2 * WIDTH);
                a = xs.sub(ya);
                b = xs.sub(yb);
                a2 = a.fma(a, a2);
                b2 = b.fma(b, b2);
                xs = fromArray(FLOATS, x, from + 3 * WIDTH);
                a = xs.sub(ya);
                b = xs.sub(yb);
                a3 = a.fma(a, a3);
                b3 = b.fma(b, b3);
            }
            if (root) {
                a0 = a0.sqrt();
                a1 = a1.sqrt();
                a2 = a2.sqrt();
                a3 = a3.sqrt();
                b0 = b0.sqrt();
                b1 = b1.sqrt();
                b2 = b2.sqrt();
                b3 = b3.sqrt();
            }
            long at = j * COLUMN;
            a0.intoMemorySegment(out, at, ORDER);
            a1.intoMemorySegment(out, at + VECTOR, ORDER);
            a2.intoMemorySegment(out, at + 2 * VECTOR, ORDER);
            a3.intoMemorySegment(out, at + 3 * VECTOR, ORDER);
            b0.intoMemorySegment(out, at + 4 * VECTOR, ORDER);
            b1.intoMemorySegment(out, at + 5 * VECTOR, ORDER);
            b2.intoMemorySegment(out, at + 6 * VECTOR, ORDER);
            b3.intoMemorySegment(out, at + 7 * VECTOR, ORDER);
        }
    }

    @Override
    public void decay(
            float c0, float c1, float c2, MemorySegment exponents, boolean add, MemorySegment target, long at) {
        if (idle) {
            return;
        }
        MemorySegment in = OFF_HEAP.cast(exponents), block = OFF_HEAP.cast(target);
        // A branch in the loop would keep C2 from unrolling it.
        MemorySegment before = OFF_HEAP.cast(add ? target : ZEROS);
        long from = add ? at : 0;
        IntVector farthest = broadcast(FLOATS, FARTHEST).reinterpretAsInts();
        FloatVector rounder = broadcast(FLOATS, ROUNDER), one = broadcast(FLOATS, 1f);
        FloatVector e1 = broadcast(FLOATS, E1),
                e2 = broadcast(FLOATS, E2),
                e3 = broadcast(FLOATS, E3),
                e4 = broadcast(FLOATS, E4),
                e5 = broadcast(FLOATS, E5);
        FloatVector constant = broadcast(FLOATS, c0), linear = broadcast(FLOATS, c1), quadratic = broadcast(FLOATS, c2);
        for (int i = 0; i < 4 * COLUMNS; i++) {
            FloatVector u = fromMemorySegment(FLOATS, in, i * VECTOR, ORDER)
                    .reinterpretAsInts()
                    .min(farthest)
                    .reinterpretAsFloats();
            FloatVector rounded = rounder.sub(u), r = rounder.sub(rounded).sub(u);
            FloatVector power = rounded.reinterpretAsInts()
                    .lanewise(VectorOperators.LSHL, 23)
                    .reinterpretAsFloats();
            FloatVector entry = r.fma(e5, e4)
                    .fma(r, e3)
                    .fma(r, e2)
                    .fma(r, e1)
                    .fma(r, one)
                    .mul(u.fma(quadratic, linear).fma(u, constant).mul(power));
            entry.add(fromMemorySegment(FLOATS, before, from + i * VECTOR, ORDER))
                    .intoMemorySegment(block, at + i * VECTOR, ORDER);
        }
    }

    @Override
    public void round(double scale, double[] entries, int from, int stride, MemorySegment target, long at) {
        MemorySegment block = OFF_HEAP.cast(target);
        for (int i = 0; i < PANEL; i += Lanes.LANES) {
            for (int j = 0; j < COLUMNS; j++) {
                DoubleVector scaled = DoubleVector.fromArray(Lanes.SPECIES, entries, from + j * stride + i)
                        .mul(scale);
                scaled.blend(0, scaled.abs().lt(SMALLEST))
                        .convertShape(VectorOperators.D2F, HALF, 0)
                        .intoMemorySegment(block, at + 4L * i + j * COLUMN, ORDER);
            }
        }
    }

    @Override
    public void multiply(
            MemorySegment source,
            long start,
            float[] x,
            int rowsAt,
            int columnsAt,
            float[] rowSums,
            int sumsAt,
            MemorySegment columnSums) {
        if (idle) {
            return;
        }
        MemorySegment block = OFF_HEAP.cast(source), sums = OFF_HEAP.cast(columnSums);
        FloatVector x0 = fromArray(FLOATS, x, rowsAt), x1 = fromArray(FLOATS, x, rowsAt + WIDTH);
        FloatVector x2 = fromArray(FLOATS, x, rowsAt + 2 * WIDTH), x3 = fromArray(FLOATS, x, rowsAt + 3 * WIDTH);
        FloatVector y0 = broadcast(FLOATS, 0f), y1 = y0, y2 = y0, y3 = y0;
        for (int j = 0; j < COLUMNS; j++) {
            long at = start + j * COLUMN;
            FloatVector weight = broadcast(FLOATS, x[columnsAt + j]),
                    sum = fromMemorySegment(FLOATS, sums, j * VECTOR, ORDER);
            FloatVector k0 = fromMemorySegment(FLOATS, block, at, ORDER);
            y0 = k0.fma(weight, y0);
            sum = k0.fma(x0, sum);
            FloatVector k1 = fromMemorySegment(FLOATS, block, at + VECTOR, ORDER);
            y1 = k1.fma(weight, y1);
            sum = k1.fma(x1, sum);
            FloatVector k2 = fromMemorySegment(FLOATS, block, at + 2 * VECTOR, ORDER);
            y2 = k2.fma(weight, y2);
            sum = k2.fma(x2, sum);
            FloatVector k3 = fromMemorySegment(FLOATS, block, at + 3 * VECTOR, ORDER);
            y3 = k3.fma(weight, y3);
            k3.fma(x3, sum).intoMemorySegment(sums, j * VECTOR, ORDER);
        }
        y0.intoArray(rowSums, sumsAt);
        y1.intoArray(rowSums, sumsAt + WIDTH);
        y2.intoArray(rowSums, sumsAt + 2 * WIDTH);
        y3.intoArray(rowSums, sumsAt + 3 * WIDTH);
    }

    @Override
    public void lower(MemorySegment source, MemorySegment target) {
        if (idle) {
            return;
        }
        MemorySegment block = OFF_HEAP.cast(source), lowest = OFF_HEAP.cast(target);
        for (int i = 0; i < 4 * COLUMNS; i++) {
            IntVector.fromMemorySegment(INTS, block, i * VECTOR, ORDER)
                    .min(IntVector.fromMemorySegment(INTS, lowest, i * VECTOR, ORDER))
                    .intoMemorySegment(lowest, i * VECTOR, ORDER);
        }
    }

    @Override
    public void least(MemorySegment source, float[] weights, float[] out, int at) {
        if (idle) {
            return;
        }
        MemorySegment block = OFF_HEAP.cast(source);
        for (int part = 0; part < 4; part++) {
            IntVector least = IntVector.broadcast(INTS, Float.floatToRawIntBits(Float.POSITIVE_INFINITY));
            for (int j = 0; j < COLUMNS; j++) {
                least = fromMemorySegment(FLOATS, block, part * VECTOR + j * COLUMN, ORDER)
                        .mul(broadcast(FLOATS, weights[j]))
                        .reinterpretAsInts()
                        .min(least);
            }
            least.reinterpretAsFloats().intoArray(out, at + part * WIDTH);
        }
    }
}
