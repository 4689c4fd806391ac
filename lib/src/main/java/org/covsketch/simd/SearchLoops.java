package org.covsketch.simd;

/**
 * Squared distances from one query to a group of points or of boxes, one in each lane.
 *
 * <p>Both loops round alike, so the distance to a box never exceeds that to a point inside it, and equals it when the
 * box is that point. Differences are taken before scaling, which keeps inputs with a large offset exact.
 */
public interface SearchLoops {
    SearchLoops INSTANCE = Simd.bits() == 0 ? new ScalarSearchLoops() : new TieredSearchLoops();

    /** The points in a group: one for each bit of an int. */
    int POINTS = 32;

    /** The boxes in a group. */
    int BOXES = 8;

    /**
     * Writes the distances to a group of points, stored input by input, and returns a mask of those at most the limit.
     */
    int toPoints(double[] points, int at, double[] query, double[] scales, double limit, double[] distances);

    /** Writes the distances to a group of boxes, stored input by input as the lower ends and then the upper ends. */
    void toBoxes(double[] boxes, int at, double[] query, double[] scales, double[] distances);
}
