package org.covsketch.operator.multipole;

import java.util.Arrays;
import org.covsketch.matrix.Matrix;
import org.covsketch.simd.SmallProductLoops;

/** Turns moments into local expansions, for all pairs of boxes that share a level and an offset. */
final class Translation {
    private final Matrix matrix;
    private final int[][] degrees;

    /** M acts from the second box of a pair to the first. Its transpose, for the way back, is M between these signs. */
    private final double[] signs;

    private final BoxPairs forward;
    private final BoxPairs backward = new BoxPairs();

    Translation(Matrix matrix, int[][] degrees, BoxPairs pairs) {
        this.matrix = matrix;
        this.degrees = degrees;
        signs = new double[rank()];
        Arrays.setAll(
                signs, term -> Arrays.stream(degrees).mapToInt(of -> of[term]).sum() % 2 == 0 ? 1 : -1);
        forward = pairs.sort();
        for (int i = 0; i < pairs.size(); i++) {
            if (pairs.first(i) != pairs.second(i)) {
                backward.add(pairs.second(i), pairs.first(i));
            }
        }
        backward.sort();
    }

    /** Returns what a pair of boxes costs, both ways, counted in entries of the near field. */
    static double cost(int rank) {
        return 35 + 1.7 * rank + 0.08 * rank * rank;
    }

    int rank() {
        return matrix.rows();
    }

    BoxPairs pairs() {
        return forward;
    }

    int order(int axis) {
        return Arrays.stream(degrees[axis]).max().orElseThrow() + 1;
    }

    /** Returns where its terms lie in an expansion of the given orders. */
    int[] placesIn(int[] orders) {
        int[] places = new int[rank()];
        for (int axis = orders.length - 1; axis >= 0; axis--) {
            for (int term = 0; term < places.length; term++) {
                places[term] = places[term] * orders[axis] + degrees[axis][term];
            }
        }
        return places;
    }

    /**
     * Adds to the local expansions of the boxes numbered from {@code first} up to {@code end}, by one product.
     *
     * @param in and {@code out} have room for twice the rank for each of those boxes
     */
    void apply(int first, int end, int[] places, double[][] moments, double[][] locals, double[] in, double[] out) {
        int rank = rank(), forwardStart = forward.startOf(first), backwardStart = backward.startOf(first);
        int forwards = forward.startOf(end) - forwardStart, backwards = backward.startOf(end) - backwardStart;
        for (int j = 0; j < forwards; j++) {
            double[] source = moments[forward.second(forwardStart + j)];
            for (int term = 0, at = j * rank; term < rank; term++) {
                in[at + term] = source[places[term]];
            }
        }
        for (int j = 0; j < backwards; j++) {
            double[] source = moments[backward.second(backwardStart + j)];
            for (int term = 0, at = (forwards + j) * rank; term < rank; term++) {
                in[at + term] = signs[term] * source[places[term]];
            }
        }
        SmallProductLoops.INSTANCE.multiply(rank, forwards + backwards, rank, matrix.data(), in, 1, rank, out);
        for (int j = 0; j < forwards; j++) {
            double[] target = locals[forward.first(forwardStart + j)];
            for (int term = 0, at = j * rank; term < rank; term++) {
                target[places[term]] += out[at + term];
            }
        }
        for (int j = 0; j < backwards; j++) {
            double[] target = locals[backward.first(backwardStart + j)];
            for (int term = 0, at = (forwards + j) * rank; term < rank; term++) {
                target[places[term]] += signs[term] * out[at + term];
            }
        }
    }
}
