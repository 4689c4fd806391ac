package org.covsketch.simd;

/** Each loop runs as its {@link Tier} says. */
final class TieredSearchLoops implements SearchLoops {
    private static final SearchLoops TWIN = new ScalarSearchLoops();
    private static final Tier<SearchLoops> TO_POINTS = tier(), TO_BOXES = tier();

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

    private static Tier<SearchLoops> tier() {
        return new Tier<>(SearchLoops.class, TWIN);
    }
}
