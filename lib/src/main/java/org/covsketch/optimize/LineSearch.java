package org.covsketch.optimize;

/** Looks for a step that meets the Wolfe conditions, along a ray that bends to follow the bounds it meets. */
final class LineSearch {
    private static final double SUFFICIENT_DECREASE = 1e-4;
    private static final double SUFFICIENT_FLATTENING = 0.9;
    private static final double GROWTH = 4;
    private static final int MOST_TRIALS = 20;

    private final Objective objective;
    private final Bounds bounds;
    private final TrialPoint origin;
    private final double[] direction;
    private int evaluations;

    LineSearch(Objective objective, Bounds bounds, TrialPoint origin, double[] direction) {
        this.objective = objective;
        this.bounds = bounds;
        this.origin = origin;
        this.direction = direction;
    }

    int evaluations() {
        return evaluations;
    }

    /** Returns a lower point, or the origin itself when none was found. */
    TrialPoint run(double firstStep, double longestStep, int budget) {
        Trial start = trial(0, origin);
        Trial low = start;
        Trial high = null;
        double step = Math.min(firstStep, longestStep);
        while (start.slope < 0 && evaluations < Math.min(budget, MOST_TRIALS)) {
            Trial trial = evaluate(step);
            double promised =
                    Curvature.dot(origin.gradient(), Curvature.difference(trial.probe.point(), origin.point()));
            if (trial.value() >= low.value() || trial.value() > origin.value() + SUFFICIENT_DECREASE * promised) {
                high = trial;
            } else if (trial.slope >= SUFFICIENT_FLATTENING * start.slope || step >= longestStep) {
                return trial.probe;
            } else {
                low = trial;
            }
            if (high != null && low.step > 0 && high.step < 2 * low.step) {
                break; // The value rises abruptly within a factor of 2 of the step, so narrowing further gains little.
            }
            step = high == null ? Math.min(GROWTH * step, longestStep) : between(low, high);
        }
        return low.probe;
    }

    private Trial evaluate(double step) {
        double[] point = origin.point().clone();
        Curvature.add(step, direction, point);
        evaluations++;
        return trial(step, TrialPoint.of(objective, bounds.clamp(point)));
    }

    private Trial trial(double step, TrialPoint probe) {
        double slope = 0;
        for (int i = 0; i < direction.length; i++) {
            slope += bounds.blocks(i, probe.point()[i], direction[i]) ? 0 : direction[i] * probe.gradient()[i];
        }
        return new Trial(step, probe, slope);
    }

    /** Returns the minimum of the cubic through both ends, kept away from them. */
    private static double between(Trial low, Trial high) {
        double width = high.step - low.step;
        double mixed = low.slope + high.slope - 3 * (high.value() - low.value()) / width;
        double root = Math.sqrt(mixed * mixed - low.slope * high.slope);
        double share = 1 - (high.slope + root - mixed) / (high.slope - low.slope + 2 * root);
        return low.step + width * (Double.isFinite(share) ? Math.clamp(share, 0.1, 0.7) : 0.3);
    }

    private record Trial(double step, TrialPoint probe, double slope) {
        double value() {
            return probe.value();
        }
    }
}
