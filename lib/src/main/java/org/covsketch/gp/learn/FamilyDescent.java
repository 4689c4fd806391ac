package org.covsketch.gp.learn;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.covsketch.geometry.ScaledPoints;
import org.covsketch.gp.family.ObservationLaw;
import org.covsketch.gp.family.Observed;
import org.covsketch.kernel.Kernel;
import org.covsketch.optimize.FisherScoring;
import org.covsketch.optimize.Minimum;
import org.covsketch.optimize.Objective;
import org.covsketch.support.Workers;

/** Fisher scoring on a family's evidence, for fixed rows, knots and neighbours. Its optima compare with each other. */
final class FamilyDescent {
    private static final String STAGE = "learning the family";
    private static final int MOST_ROWS = 20_000;

    /** The stand-ins' noise is large and hides much from neighbours, so there are more knots than a regression learns with. */
    private static final int NEIGHBORS = 20, KNOTS = 128;

    private static final double MODE_TOLERANCE = 0.02;

    /** A gain of log evidence that is not worth pursuing, for each row and in all. */
    private static final double ROW_TOLERANCE = 1e-4, LEAST_TOLERANCE = 0.01;

    private static final int EVALUATIONS = 40;
    private static final double LONGEST_MOVE = 2;

    private final Workers workers;
    private final Observed data;
    private final Information information;
    private final RowNoiseLikelihood likelihood;

    /** The exact evidence is smooth to rounding and its rows are few, so it is followed this many times as closely. */
    private final int care;

    private int evaluations;

    /** Chooses the rows and their neighbours under a first kernel. */
    FamilyDescent(
            Observations all,
            Observed outcomes,
            boolean twoClasses,
            Kernel first,
            boolean exact,
            long seed,
            Workers workers) {
        this.workers = workers;
        var joint = JointRows.of(
                outcomes,
                twoClasses,
                ScaledPoints.of(first, all.inputs()),
                exact ? all.size() : MOST_ROWS,
                seed,
                workers);
        Observations chosen = all.select(joint.rows());
        var sample = Conditionals.of(
                new Observations(chosen.inputs(), chosen.targets(), chosen.knownNoise()),
                ScaledPoints.of(first, chosen.inputs()),
                new Conditionals.Size(chosen.size(), NEIGHBORS, KNOTS),
                seed,
                workers);
        data = joint.data()
                .select(Arrays.stream(sample.data().numbers())
                        .mapToInt(number -> (int) number - 1)
                        .toArray());
        information = new Information(sample, seed, workers);
        Workers quiet = workers.withListener((_, _) -> {});
        likelihood = exact ? new ExactLikelihood(sample.data(), quiet) : new NeighborLikelihood(sample, quiet);
        care = exact ? 10 : 1;
    }

    /** Descends from the space's start, but may give up once it is plain that the loss will stay above the goal. */
    Optimum towards(double goal, FamilySpace space) {
        var evidence = new FamilyEvidence(likelihood, data, MODE_TOLERANCE / care);
        Objective loss = space.objective(evidence);
        Objective reporting = (point, gradient) -> {
            workers.report(STAGE, 1 - Math.pow(0.9, evaluations++));
            return loss.evaluate(point, gradient);
        };
        var scoring = new FisherScoring(
                care * EVALUATIONS, Math.max(LEAST_TOLERANCE, ROW_TOLERANCE * data.size() / care), LONGEST_MOVE);
        return new Optimum(
                space,
                evidence,
                scoring.minimize(
                        reporting,
                        point -> space.curvature(information, evidence.best(), point),
                        space.start(),
                        space.bounds(),
                        goal));
    }

    /** Returns the log evidence of a latent function that is constant. */
    double evidenceOf(double level, ObservationLaw law) {
        return IntStream.range(0, data.size())
                .mapToDouble(i -> law.logDensity(data.values()[i], level + data.offsets()[i]))
                .sum();
    }

    record Optimum(FamilySpace space, FamilyEvidence evidence, Minimum minimum) {
        Kernel kernel() {
            return space.space().kernel(minimum.point());
        }

        ObservationLaw law() {
            return space.law(minimum.point());
        }

        double mean() {
            return space.mean(minimum.point());
        }

        double loss() {
            return minimum.value();
        }
    }
}
