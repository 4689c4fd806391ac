package org.covsketch.gp.learn;

import java.util.stream.IntStream;
import org.covsketch.geometry.ScaledPoints;
import org.covsketch.gp.family.ObservationLaw;
import org.covsketch.gp.family.Observed;
import org.covsketch.gp.learn.GroupSample.Size;
import org.covsketch.kernel.Kernel;
import org.covsketch.optimize.FisherScoring;
import org.covsketch.optimize.Minimum;
import org.covsketch.optimize.Objective;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/** Fisher scoring on a family's evidence, for fixed groups of rows. Its optima compare with each other. */
final class FamilyDescent {
    private static final String STAGE = "learning the family";
    private static final int MOST_ROWS = 20_000;

    /** The pseudo-observations' noise is too large for a few neighbours to screen off the other rows, so each block has its own exact fit. */
    private static final Size BLOCKS = new Size(Integer.MAX_VALUE, 512, 0, 0);

    private static final double MODE_TOLERANCE = 0.02;

    /** A gain of log evidence that is not worth pursuing, for each row and in all. */
    private static final double ROW_TOLERANCE = 1e-4, LEAST_TOLERANCE = 0.01;

    private static final int EVALUATIONS = 40;
    private static final double LONGEST_MOVE = 2;

    private final Workers workers;
    private final Observed data;
    private final Information information;
    private final GroupLikelihood likelihood;

    /** The exact evidence is smooth to rounding and its rows are few, so it is followed this many times as closely. */
    private final int care;

    private int evaluations;

    /** Chooses the rows and their blocks under a first kernel. */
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
        var sample = new GroupSample(
                chosen,
                ScaledPoints.of(first, chosen.inputs()),
                BLOCKS,
                Seeds.stream(seed, "learning groups"),
                workers);
        data = joint.data();
        information = Information.of(chosen, sample, seed, workers);
        likelihood = new GroupLikelihood(chosen, exact ? Groups.whole(chosen.size()) : sample.groups(), workers);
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
