package org.covsketch.simd;

import java.lang.foreign.MemorySegment;

/** Each loop runs as its {@link Tier} says. */
final class TieredProductLoops implements ProductLoops {
    private static final ProductLoops TWIN = new ScalarProductLoops();
    private static final Tier<ProductLoops> PACK_A = tier(),
            MULTIPLY = tier(),
            SUBSTITUTE = tier(),
            UNPACK_A = tier(),
            DOTS = tier(),
            ELIMINATE_FOUR = tier(),
            FINISH_COLUMN = tier();

    @Override
    public int mr() {
        return TWIN.mr();
    }

    @Override
    public void packA(double[] source, int at, int stride, int slivers, int depth, MemorySegment packed) {
        try (var call = PACK_A.call()) {
            call.loops.packA(source, at, stride, slivers, depth, packed);
        }
    }

    @Override
    public void multiply(int depth, MemorySegment a, long aAt, double[] b, int bAt, double[] strip, int at) {
        try (var call = MULTIPLY.call()) {
            call.loops.multiply(depth, a, aAt, b, bAt, strip, at);
        }
    }

    @Override
    public void substitute(
            MemorySegment x, long at, long pitch, int rows, double[] corner, int cornerAt, double[] strip) {
        try (var call = SUBSTITUTE.call()) {
            call.loops.substitute(x, at, pitch, rows, corner, cornerAt, strip);
        }
    }

    @Override
    public void unpackA(MemorySegment packed, int slivers, int depth, double[] target, int at, int stride) {
        try (var call = UNPACK_A.call()) {
            call.loops.unpackA(packed, slivers, depth, target, at, stride);
        }
    }

    @Override
    public void dots(double[] x, int fourAt, int threeAt, int xStride, int length, double[] sums) {
        try (var call = DOTS.call()) {
            call.loops.dots(x, fourAt, threeAt, xStride, length, sums);
        }
    }

    @Override
    public void eliminateFour(double[] a, int stride, int j, int rows) {
        try (var call = ELIMINATE_FOUR.call()) {
            call.loops.eliminateFour(a, stride, j, rows);
        }
    }

    @Override
    public void finishColumn(double[] a, int stride, int j, int rows, double scale) {
        try (var call = FINISH_COLUMN.call()) {
            call.loops.finishColumn(a, stride, j, rows, scale);
        }
    }

    private static Tier<ProductLoops> tier() {
        return new Tier<>(ProductLoops.class, TWIN);
    }
}
