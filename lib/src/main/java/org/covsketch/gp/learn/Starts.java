package org.covsketch.gp.learn;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.covsketch.kernel.Parameter;

/** Points from which a descent might begin. Several are needed, since a local optimum may treat fast signal as noise. */
final class Starts {
    /** The logarithm of the ratio between lengths that are worth telling apart. */
    private static final double RUNG = Math.log(3);

    private static final double USUAL_NOISE = Math.log(0.1);
    private static final int MOST_RUNGS = 14;

    private final Space space;
    private final Scales scales;
    private final List<Parameter> parameters;

    Starts(Space space, Scales scales) {
        this.space = space;
        this.scales = scales;
        parameters = space.template().parameters();
    }

    /** Returns the template's own values, with the noise that was stated if there is any. */
    double[] given(double noise) {
        double[] point = space.point(0);
        SearchAxis axis = space.axes().getLast();
        double unit = space.profiled() ? axis.unit() / scales.targetVariance() : 1;
        point[space.noiseIndex()] = noise > 0 ? axis.coordinate(noise * unit) : USUAL_NOISE;
        return point;
    }

    /** Returns starts whose lengths fall together, from the extent of the data to the distance between neighbours. */
    List<double[]> ladder(int rows) {
        double[] top = given(0);
        Map<Integer, Integer> lengthsByInput = new HashMap<>();
        for (int p = 0; p < parameters.size(); p++) {
            top[p] = parameters.get(p).kind() == Parameter.Kind.VARIANCE ? 0 : top[p];
        }
        for (int p : space.lengthIndices()) {
            // Terms with equal starts get equal gradients, so each further length of an input starts shorter.
            top[p] = RUNG * (2 - lengthsByInput.merge(parameters.get(p).input(), 1, Integer::sum));
        }
        double[] withinClusters = top.clone();
        boolean clustered = false;
        for (int p : space.lengthIndices()) {
            Spread spread = scales.of(parameters.get(p));
            withinClusters[p] += Math.log(spread.compact() / spread.deviation());
            clustered |= withinClusters[p] < top[p] - 2 * RUNG;
        }
        // Data often fill fewer dimensions than they have inputs, so the ladder reaches as far as two would need.
        double depth = Math.log(rows) / Math.min(2, scales.dimensions());
        int rungs = lengthsByInput.isEmpty() ? 1 : Math.min(MOST_RUNGS, 2 + (int) (depth / RUNG));
        List<double[]> ladder = new ArrayList<>();
        for (double[] first : clustered ? List.of(top, withinClusters) : List.of(top)) {
            for (int rung = 0; rung < rungs; rung++) {
                ladder.add(shifted(first, -rung * RUNG, 0));
            }
        }
        return ladder;
    }

    /** Returns starts in which one input alone varies fast, a signal that no common scaling of the lengths reveals. */
    List<double[]> fastInputs(double[] optimum) {
        double[] slow = optimum.clone();
        for (int p = 0; p < parameters.size(); p++) {
            Parameter.Kind kind = parameters.get(p).kind();
            slow[p] = kind == Parameter.Kind.LENGTH
                    ? Math.max(slow[p], RUNG)
                    : kind == Parameter.Kind.VARIANCE ? 0 : slow[p];
        }
        slow[space.noiseIndex()] = Math.min(slow[space.noiseIndex()], USUAL_NOISE);
        List<double[]> starts = new ArrayList<>();
        for (int p : space.lengthIndices()) {
            Spread spread = scales.of(parameters.get(p));
            for (double length : new double[] {spread.compact(), spread.compact() / 8, spread.compact() / 40}) {
                if (length > spread.spacing()) {
                    starts.add(slow.clone());
                    starts.getLast()[p] = space.axes().get(p).coordinate(length);
                }
            }
        }
        return starts;
    }

    /**
     * Returns starts for another smoothness. A smoother kernel needs shorter lengths and more noise to fit the same
     * data; without that correction its first steps are wild, and end in a poor optimum.
     */
    List<double[]> rescaled(double[] optimum, boolean smoother) {
        double sign = smoother ? 1 : -1;
        List<double[]> starts = new ArrayList<>();
        for (double shift : new double[] {0.3, 0.8, 1.6, 2.8}) {
            starts.add(shifted(optimum, -sign * shift, sign * shift));
        }
        starts.add(shifted(optimum, -sign * 0.5, 0));
        starts.add(shifted(optimum, -sign, sign * 6));
        return starts;
    }

    private double[] shifted(double[] point, double lengths, double noise) {
        double[] shifted = point.clone();
        for (int p : space.lengthIndices()) {
            shifted[p] += lengths;
        }
        shifted[space.noiseIndex()] += noise;
        return shifted;
    }
}
