package org.covsketch.simd;

import java.lang.foreign.MemorySegment;

/** Each loop runs as its {@link Tier} says. None has a twin. */
final class TieredSingleTileLoops implements SingleTileLoops {
    private static final SingleTileLoops VECTORS = Simd.vector(SingleTileLoops.class);
    private static final Tier<SingleTileLoops> DISTANCES = tier((loops, gear, round) ->
            loops.distances(gear.singles, gear.singles, round % 16 == 0 ? 8 : 1, round % 3 == 0, gear.block));
    private static final Tier<SingleTileLoops> DECAY =
            tier((loops, gear, round) -> loops.decay(1, 1, 1, gear.zeros, round % 2 == 0, gear.block, 0));
    private static final Tier<SingleTileLoops> MULTIPLY =
            tier((loops, gear, _) -> loops.multiply(gear.zeros, 0, gear.singles, 0, 0, gear.singlesOut, 0, gear.block));
    private static final Tier<SingleTileLoops> LOWER = tier((loops, gear, _) -> loops.lower(gear.zeros, gear.block));
    private static final Tier<SingleTileLoops> LEAST =
            tier((loops, gear, _) -> loops.least(gear.zeros, gear.singles, gear.singlesOut, 0));

    @Override
    public int panel() {
        return VECTORS.panel();
    }

    @Override
    public int lanes() {
        return VECTORS.lanes();
    }

    @Override
    public void distances(float[] x, float[] y, int inputs, boolean root, MemorySegment out) {
        try (var call = DISTANCES.call()) {
            call.loops.distances(x, y, inputs, root, out);
        }
    }

    @Override
    public void decay(float c0, float c1, float c2, MemorySegment u, boolean add, MemorySegment block, long at) {
        try (var call = DECAY.call()) {
            call.loops.decay(c0, c1, c2, u, add, block, at);
        }
    }

    @Override
    public void round(double scale, double[] entries, int from, int stride, MemorySegment block, long at) {
        VECTORS.round(scale, entries, from, stride, block, at);
    }

    @Override
    public void multiply(
            MemorySegment block,
            long at,
            float[] x,
            int rowsAt,
            int columnsAt,
            float[] rowSums,
            int sumsAt,
            MemorySegment columnSums) {
        try (var call = MULTIPLY.call()) {
            call.loops.multiply(block, at, x, rowsAt, columnsAt, rowSums, sumsAt, columnSums);
        }
    }

    @Override
    public void lower(MemorySegment block, MemorySegment lowest) {
        try (var call = LOWER.call()) {
            call.loops.lower(block, lowest);
        }
    }

    @Override
    public void least(MemorySegment block, float[] weights, float[] out, int at) {
        try (var call = LEAST.call()) {
            call.loops.least(block, weights, out, at);
        }
    }

    private static Tier<SingleTileLoops> tier(Drill<SingleTileLoops> drill) {
        return new Tier<>(SingleTileLoops.class, null, drill);
    }
}
