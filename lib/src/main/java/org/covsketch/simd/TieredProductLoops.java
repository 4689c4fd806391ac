package org.covsketch.simd;

import java.lang.foreign.MemorySegment;

/** Each loop runs as its {@link Tier} says. */
final class TieredProductLoops implements ProductLoops {
    private static final ProductLoops TWIN = new ScalarProductLoops();
    private static final Tier<ProductLoops> PACK_A =
            tier((loops, gear, round) -> loops.packA(gear.ones, 0, 0, 1 + round % 4, 12, gear.block));
    static final Tier<ProductLoops> MULTIPLY =
            tier((loops, gear, round) -> loops.multiply(round % 48, gear.zeros, 0, gear.ones, 0, gear.out, 0));
    private static final Tier<ProductLoops> SUBSTITUTE =
            tier((loops, gear, _) -> loops.substitute(gear.block, 0, 0, STRIP, gear.ones, 0, gear.ones));
    private static final Tier<ProductLoops> UNPACK_A =
            tier((loops, gear, round) -> loops.unpackA(gear.zeros, 1 + round % 4, 12, gear.out, 0, 0));
    private static final Tier<ProductLoops> DOTS =
            tier((loops, gear, round) -> loops.dots(gear.ones, 0, 0, 0, 64 * (1 + round % 2), gear.out));
    private static final Tier<ProductLoops> ELIMINATE_FOUR =
            tier((loops, gear, round) -> loops.eliminateFour(gear.out, 64, 4 * (round % 8), 40));
    private static final Tier<ProductLoops> FINISH_COLUMN =
            tier((loops, gear, round) -> loops.finishColumn(gear.out, 160, round % 8, 100, 0));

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

    private static Tier<ProductLoops> tier(Drill<ProductLoops> drill) {
        return new Tier<>(ProductLoops.class, TWIN, drill);
    }
}
