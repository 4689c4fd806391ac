package org.covsketch.simd;

import static org.covsketch.simd.Twins.fma;

import java.util.Arrays;

final class ScalarSearchLoops implements SearchLoops {
    @Override
    public int toPoints(double[] points, int at, double[] query, double[] scales, double limit, double[] distances) {
        Arrays.fill(distances, 0, POINTS, 0);
        for (int d = 0; d < scales.length; d++) {
            for (int i = 0; i < POINTS; i++) {
                double gap = (points[at + d * POINTS + i] - query[d]) * scales[d];
                distances[i] = fma(gap, gap, distances[i]);
            }
        }
        int near = 0;
        for (int i = 0; i < POINTS; i++) {
            near |= distances[i] <= limit ? 1 << i : 0;
        }
        return near;
    }

    @Override
    public void toBoxes(double[] boxes, int at, double[] query, double[] scales, double[] distances) {
        Arrays.fill(distances, 0, BOXES, 0);
        for (int d = 0; d < scales.length; d++) {
            for (int i = 0; i < BOXES; i++) {
                int lower = at + 2 * d * BOXES + i;
                double gap = Math.max(0, Math.max(boxes[lower] - query[d], query[d] - boxes[lower + BOXES]));
                distances[i] = fma(gap * scales[d], gap * scales[d], distances[i]);
            }
        }
    }
}
