package org.covsketch.simd;

/** Each loop runs as its {@link Tier} says. */
final class TieredSearchLoops implements SearchLoops {
    private static final SearchLoops TWIN = new ScalarSearchLoops();
    private static final double[][] SCALES = {new double[2], new double[16]};
    private static final Tier<SearchLoops> TO_POINTS = tier((loops, gear, round) ->
            loops.toPoints(gear.ones, 0, gear.ones, SCALES[round % 2], round % 3 - 1, gear.out));
    private static final Tier<SearchLoops> TO_BOXES =
            tier((loops, gear, round) -> loops.toBoxes(gear.ones, 0, gear.ones, SCALES[round % 2], gear.out));

    @Override
    public int toPoints(double[] points, int at, double[] query, double[] scales, double limit, double[] distances) {
        try (var call = TO_POINTS.call()) {
            return call.loops.toPoints(points, at, query, scales, limit, distances);
        }
    }

    @Override
    public void toBoxes(double[] boxes, int at, double[] query, double[] scales, double[] distances) {
        try (var call = TO_BOXES.call()) {
            call.loops.toBoxes(boxes, at, query, scales, distances);
        }
    }

    private static Tier<SearchLoops> tier(Drill<SearchLoops> drill) {
        return new Tier<>(SearchLoops.class, TWIN, drill);
    }
}
