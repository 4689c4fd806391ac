package org.covsketch.optimize;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.covsketch.optimize.Minimum.Stop;
import org.covsketch.support.Check;

/**
 * Limited-memory BFGS within bounds, at O(variables) a step beyond the objective's own cost.
 *
 * <p>Variables that the gradient presses against a bound are held, the others take a quasi-Newton step, and the line
 * search projects onto the bounds, so that one step can reach or leave many of them.
 *
 * @param evaluations the most evaluations of the objective
 * @param gradientTolerance stops when no free variable's derivative is larger
 * @param valueTolerance stops when three steps together lower the value by no more
 * @param firstMove how far the first trial moves the variable that moves most
 * @param longestMove how far any one step may move a variable
 */
public record Minimizer(
        int evaluations, double gradientTolerance, double valueTolerance, double firstMove, double longestMove) {
    public static final Minimizer DEFAULT = new Minimizer(1000, 1e-6, 0, 1, Double.POSITIVE_INFINITY);

    /** One short step is common in a curved valley, and no sign of the end. */
    private static final int PATIENCE = 3;

    public Minimizer {
        Check.atLeast("evaluations", evaluations, 1);
        Check.nonNegative("gradientTolerance", gradientTolerance);
        Check.nonNegative("valueTolerance", valueTolerance);
        Check.positive("firstMove", firstMove);
        Check.that(longestMove > 0, "longestMove must be positive, but is %s", longestMove);
    }

    public Minimizer withEvaluations(int evaluations) {
        return new Minimizer(evaluations, gradientTolerance, valueTolerance, firstMove, longestMove);
    }

    public Minimizer withTolerances(double gradient, double value) {
        return new Minimizer(evaluations, gradient, value, firstMove, longestMove);
    }

    public Minimizer withMoves(double first, double longest) {
        return new Minimizer(evaluations, gradientTolerance, valueTolerance, first, longest);
    }

    /** Descends from the point within the bounds that is nearest to the start. */
    public Minimum minimize(Objective objective, double[] start, Bounds bounds) {
        return descend(objective, start, bounds, Curvature.UNKNOWN);
    }

    /** Descends with the curvature that was learned on the way to the minimum of a similar objective. */
    public Minimum resume(Objective objective, double[] start, Bounds bounds, Minimum earlier) {
        return descend(objective, start, bounds, earlier.curvature());
    }

    private Minimum descend(Objective objective, double[] start, Bounds bounds, Curvature curvature) {
        Check.that(start.length == bounds.size(), "start has %s entries for %s bounds", start.length, bounds.size());
        TrialPoint here = TrialPoint.of(objective, bounds.clamp(Check.finite("start", start)));
        int used = 1;
        var recentValues = new ArrayDeque<Double>();
        while (Double.isFinite(here.value())) {
            int[] held = heldVariables(here, bounds);
            if (largest(Curvature.UNKNOWN.direction(here.gradient(), held)) <= gradientTolerance) {
                return new Minimum(here, curvature, used, Stop.SMALL_GRADIENT);
            }
            if (recentValues.size() == PATIENCE && recentValues.remove() - here.value() <= valueTolerance) {
                return new Minimum(here, curvature, used, Stop.SMALL_DECREASE);
            }
            if (used >= evaluations) {
                return new Minimum(here, curvature, used, Stop.EVALUATION_LIMIT);
            }
            double[] direction = curvature.direction(here.gradient(), held);
            double reach = largest(direction);
            var search = new LineSearch(objective, bounds, here, direction);
            TrialPoint next =
                    search.run(curvature.isUnknown() ? firstMove / reach : 1, longestMove / reach, evaluations - used);
            used += search.evaluations();
            if (next.value() < here.value()) {
                recentValues.add(here.value());
                curvature = curvature.after(here, next);
                here = next;
            } else if (used < evaluations) {
                if (curvature.isUnknown()) {
                    return new Minimum(here, curvature, used, Stop.NO_DESCENT);
                }
                curvature = Curvature.UNKNOWN;
            }
        }
        return new Minimum(here, curvature, used, Stop.NOT_FINITE);
    }

    private static int[] heldVariables(TrialPoint at, Bounds bounds) {
        return IntStream.range(0, bounds.size())
                .filter(i -> bounds.blocks(i, at.point()[i], -at.gradient()[i]))
                .toArray();
    }

    private static double largest(double[] values) {
        return Arrays.stream(values).map(Math::abs).max().orElse(0);
    }
}
