package org.covsketch.gp.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.covsketch.gp.learn.Descent.Start;
import org.covsketch.kernel.Parameter;

/** Finds the basin of a kernel's optimum. A descent from one start might treat a fast signal as noise. */
final class FirstFit {
    /** The logarithm of the ratio between lengths that are worth telling apart. */
    private static final double RUNG = Math.log(3);

    private static final double USUAL_NOISE = Math.log(0.1);

    private FirstFit() {}

    /** Descends from the best common scale of the lengths, and again if much noise, or one fast input, does better at once. */
    static Candidate fromData(Space space, Descent descent) {
        Candidate best = descent.from(
                space, descent.best(space, scales(space, USUAL_NOISE)).point());
        List<double[]> others = new ArrayList<>(scales(space, -USUAL_NOISE));
        if (space.lengthIndices().length > 1) {
            others.addAll(fastInputs(space, best.point()));
        }
        Start other = descent.best(space, others);
        return other.loss() < best.loss() ? descent.from(space, other.point()) : best;
    }

    /** Returns the template's own values, with the noise that was stated if there is any. */
    static double[] given(Space space, double noise) {
        double[] point = space.point(0);
        SearchAxis axis = space.noiseAxis();
        double unit = space.profiled() ? axis.unit() / space.scales().targetVariance() : 1;
        point[space.noiseIndex()] = noise > 0 ? axis.coordinate(noise * unit) : USUAL_NOISE;
        return point;
    }

    /** Returns points whose lengths fall together, from the extent of a cluster of the data to the distance between neighbours. */
    private static List<double[]> scales(Space space, double noise) {
        List<Parameter> parameters = space.parameters();
        double[] top = withBalancedVariances(space, given(space, 0));
        Map<Integer, Integer> lengthsByInput = new HashMap<>();
        for (int p : space.lengthIndices()) {
            Spread spread = space.scales().of(parameters.get(p));
            // Terms with equal starts get equal gradients, so each further length of an input starts shorter.
            top[p] = Math.log(spread.compact() / spread.deviation())
                    + RUNG * (2 - lengthsByInput.merge(parameters.get(p).input(), 1, Integer::sum));
        }
        // Data often fill fewer dimensions than they have inputs, so the scales reach as far as two would need.
        double depth =
                Math.log(space.scales().rows()) / Math.min(2, space.scales().dimensions());
        return IntStream.range(0, lengthsByInput.isEmpty() ? 1 : 2 + (int) (depth / RUNG))
                .mapToObj(rung -> {
                    double[] point = top.clone();
                    Arrays.stream(space.lengthIndices()).forEach(p -> point[p] -= rung * RUNG);
                    point[space.noiseIndex()] = noise;
                    return point;
                })
                .toList();
    }

    private static List<double[]> fastInputs(Space space, double[] optimum) {
        List<Parameter> parameters = space.parameters();
        double[] slow = withBalancedVariances(space, optimum);
        Arrays.stream(space.lengthIndices()).forEach(p -> slow[p] = Math.max(slow[p], RUNG));
        slow[space.noiseIndex()] = Math.min(slow[space.noiseIndex()], USUAL_NOISE);
        return Arrays.stream(space.lengthIndices())
                .mapToObj(p -> {
                    double[] point = slow.clone();
                    point[p] = space.axis(p)
                            .coordinate(space.scales().of(parameters.get(p)).compact() / 10);
                    return point;
                })
                .toList();
    }

    private static double[] withBalancedVariances(Space space, double[] point) {
        List<Parameter> parameters = space.parameters();
        Arrays.setAll(
                point,
                p -> p < parameters.size() && parameters.get(p).kind() == Parameter.Kind.VARIANCE ? 0 : point[p]);
        return point;
    }
}
