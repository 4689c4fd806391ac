package org.covsketch.gp.eigen;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.covsketch.Options;
import org.covsketch.gp.eigen.Coordinates.Freedom;
import org.covsketch.optimize.Bounds;
import org.covsketch.optimize.Minimizer;
import org.covsketch.optimize.Minimum;
import org.covsketch.optimize.Objective;

/** Maximises the evidence from several starts, within a number of evaluations that the sizes fix. */
final class Training {
    private static final String STAGE = "learning the basis";

    /**
     * The budget of evaluations is this over the square root of the flops in one: 80 evaluations of 2.6·10¹⁰ flops.
     */
    private static final double EFFORT = 1.3e7;

    private static final int FEWEST_EVALUATIONS = 40;
    private static final int MOST_EVALUATIONS = 600;

    /** Up to this many flops an evaluation, every start is run to its end. Beyond, only the best after a short race is. */
    private static final double CHEAP = 2e7;

    /** In the race, each start gets the budget divided by this. */
    private static final int RACE_DIVISOR = 10;

    private static final int WEIGHT_EVALUATIONS = 100;

    /** The tolerances are in units of the log evidence. */
    private static final Minimizer MINIMIZER = new Minimizer(1, 1e-3, 1e-4, 0.1, 2);

    private final BasisData data;

    /** The mean is held while the basis moves. A free mean would act as one more basis point, and mislead the search. */
    private final BasisData atFirstMean;

    private final Freedom freedom;
    private final boolean joint;
    private final boolean races;
    private final int budget;
    private int done;

    Training(BasisData data, int rank, Freedom freedom, Options options) {
        this.data = data;
        atFirstMean = data.withHeldMean();
        this.freedom = freedom;
        joint = options.isJointLearning();
        races = data.flops(rank) > CHEAP;
        budget = options.maxIterations()
                .orElse(Math.clamp(
                        (long) (EFFORT / Math.sqrt(data.flops(rank))), FEWEST_EVALUATIONS, MOST_EVALUATIONS));
    }

    /** Returns the setting of the highest evidence. */
    Outcome from(List<BasisParameters> starts) {
        int sprint = races ? Math.ceilDiv(budget, RACE_DIVISOR) : budget;
        double total = races ? budget : (double) budget * starts.size();
        List<Run> runs =
                starts.stream().map(start -> begin(start, sprint, total)).toList();
        if (races) {
            Run leader = Collections.min(runs, Comparator.comparingDouble(run -> run.minimum.value()));
            runs = List.of(resume(leader, total));
        }
        Outcome best = runs.stream()
                .map(this::finish)
                .max(Comparator.comparingDouble(Outcome::logEvidence))
                .orElseThrow();
        data.workers().report(STAGE, 1);
        return best;
    }

    private Run begin(BasisParameters start, int evaluations, double total) {
        var coordinates = new Coordinates(start, data.inputs(), freedom, joint);
        Bounds bounds = coordinates.bounds();
        Objective objective = reported(coordinates.objective(atFirstMean), total);
        Minimizer minimizer = MINIMIZER.withEvaluations(evaluations);
        return new Run(coordinates, minimizer.minimize(objective, new double[bounds.size()], bounds));
    }

    private Run resume(Run run, double total) {
        Objective objective = reported(run.coordinates.objective(atFirstMean), total);
        return new Run(
                run.coordinates,
                MINIMIZER
                        .withEvaluations(Math.max(1, budget - done))
                        .resume(objective, run.minimum.point(), run.coordinates.bounds(), run.minimum));
    }

    /** Fits the weights alone: the second step of the sequential method, and the end of the joint one. */
    private Outcome finish(Run run) {
        BasisParameters setting = run.coordinates.setting(run.minimum.point());
        double[] start = Objects.requireNonNullElse(setting.logWeights(), new double[setting.rank()]);
        double[] lower = new double[start.length], upper = new double[start.length];
        Arrays.fill(lower, -Coordinates.REACH);
        Arrays.fill(upper, Coordinates.REACH);
        int evaluations = data.corrected() && races ? Math.ceilDiv(budget, RACE_DIVISOR) : WEIGHT_EVALUATIONS;
        Minimum weights = MINIMIZER
                .withEvaluations(evaluations)
                .withMoves(1, 2)
                .minimize(Weights.objective(data, setting), start, new Bounds(lower, upper));
        return new Outcome(setting.withLogWeights(weights.point()), -weights.value(), run.minimum.stop(), budget);
    }

    private Objective reported(Objective objective, double total) {
        return (point, gradient) -> {
            data.workers().report(STAGE, done++ / Math.max(total, done));
            return objective.evaluate(point, gradient);
        };
    }

    /**
     * The end of a search.
     *
     * @param stop why the basis points were moved no further
     * @param budget the evaluations that were allowed for that
     */
    record Outcome(BasisParameters setting, double logEvidence, Minimum.Stop stop, int budget) {}

    private record Run(Coordinates coordinates, Minimum minimum) {}
}
