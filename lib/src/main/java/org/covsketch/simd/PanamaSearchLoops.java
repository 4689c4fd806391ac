package org.covsketch.simd;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.LE;
import static org.covsketch.simd.Lanes.LANES;
import static org.covsketch.simd.Lanes.SPECIES;

import jdk.incubator.vector.DoubleVector;

final class PanamaSearchLoops extends Drilled implements SearchLoops {
    @Override
    public int toPoints(double[] points, int at, double[] query, double[] scales, double limit, double[] distances) {
        for (int i = 0; i < POINTS; i += 4 * LANES) {
            toFourVectors(points, at + i, query, scales, distances, i);
        }
        return atMost(distances, limit);
    }

    private void toFourVectors(double[] points, int at, double[] query, double[] scales, double[] distances, int to) {
        if (idle) {
            return;
        }
        DoubleVector s0 = broadcast(SPECIES, 0), s1 = s0, s2 = s0, s3 = s0;
        for (int d = 0; d < scales.length; d++) {
            DoubleVector q = broadcast(SPECIES, query[d]), scale = broadcast(SPECIES, scales[d]);
            int first = at + d * POINTS;
            DoubleVector g0 = fromArray(SPECIES, points, first).sub(q).mul(scale);
            DoubleVector g1 = fromArray(SPECIES, points, first + LANES).sub(q).mul(scale);
            DoubleVector g2 =
                    fromArray(SPECIES, points, first + 2 * LANES).sub(q).mul(scale);
            DoubleVector g3 =
                    fromArray(SPECIES, points, first + 3 * LANES).sub(q).mul(scale);
            s0 = g0.fma(g0, s0);
            s1 = g1.fma(g1, s1);
            s2 = g2.fma(g2, s2);
            s3 = g3.fma(g3, s3);
        }
        s0.intoArray(distances, to);
        s1.intoArray(distances, to + LANES);
        s2.intoArray(distances, to + 2 * LANES);
        s3.intoArray(distances, to + 3 * LANES);
    }

    private int atMost(double[] distances, double limit) {
        if (idle) {
            return 0;
        }
        DoubleVector bound = broadcast(SPECIES, limit);
        int near = 0;
        for (int i = 0; i < POINTS; i += LANES) {
            near |= (int) fromArray(SPECIES, distances, i).compare(LE, bound).toLong() << i;
        }
        return near;
    }

    @Override
    public void toBoxes(double[] boxes, int at, double[] query, double[] scales, double[] distances) {
        if (idle) {
            return;
        }
        for (int i = 0; i < BOXES; i += LANES) {
            DoubleVector sum = broadcast(SPECIES, 0);
            for (int d = 0; d < scales.length; d++) {
                DoubleVector q = broadcast(SPECIES, query[d]);
                DoubleVector below =
                        fromArray(SPECIES, boxes, at + 2 * d * BOXES + i).sub(q);
                DoubleVector above = q.sub(fromArray(SPECIES, boxes, at + (2 * d + 1) * BOXES + i));
                // |x| + x is exactly 2·max(x, 0), and much cheaper than a max that must honour NaN.
                DoubleVector gap =
                        below.abs().add(below).add(above.abs().add(above)).mul(broadcast(SPECIES, scales[d] / 2));
                sum = gap.fma(gap, sum);
            }
            sum.intoArray(distances, i);
        }
    }
}
