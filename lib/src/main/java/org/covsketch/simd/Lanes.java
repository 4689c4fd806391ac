package org.covsketch.simd;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The one species that every vector loop uses. C2 compiles vector code well only when it is a constant.
 *
 * <p>The loops call the Vector API directly. C2 always inlines that, but once a method is large it stops inlining helpers
 * of ours, however short, and boxes the vectors that they take or return.
 */
final class Lanes {
    static final VectorSpecies<Double> SPECIES = VectorSpecies.of(double.class, VectorShape.forBitSize(Simd.bits()));
    static final int LANES = SPECIES.length();

    private Lanes() {}

    /** Adds the lanes in one order. That of reduceLanes changes when C2 compiles it, so results would not repeat. */
    static double sum(DoubleVector v) {
        double sum = v.lane(0) + v.lane(1);
        if (LANES > 2) {
            sum += v.lane(2) + v.lane(3);
        }
        if (LANES > 4) {
            sum += (v.lane(4) + v.lane(5)) + (v.lane(6) + v.lane(7));
        }
        return sum;
    }
}
