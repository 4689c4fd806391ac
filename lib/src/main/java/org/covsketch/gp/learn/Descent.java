package org.covsketch.gp.learn;

import java.util.Comparator;
import java.util.List;
import org.covsketch.kernel.Parameter;
import org.covsketch.kernel.internal.Rewrites;
import org.covsketch.optimize.Bounds;
import org.covsketch.optimize.FisherScoring;
import org.covsketch.optimize.Minimizer;
import org.covsketch.optimize.Minimum;
import org.covsketch.optimize.Objective;
import org.jspecify.annotations.Nullable;

/**
 * One likelihood, and how closely to maximise it.
 *
 * @param information lets the descent take Fisher scoring's steps; without it, it takes limited-memory BFGS's
 * @param tolerance a gain in the log likelihood of its rows that is not worth pursuing
 * @param evaluations the most evaluations in one descent
 */
record Descent(MarginalLikelihood likelihood, @Nullable Information information, double tolerance, int evaluations) {
    private static final double FIRST_MOVE = 0.5;

    /** A longer step can make a length so long that its gradient vanishes, and the search cannot bring it back. */
    private static final double LONGEST_MOVE = 2;

    /** Returns the best of some points, at less than half the cost of a gradient each. */
    Start best(Space space, List<double[]> points) {
        Bounds bounds = space.bounds();
        return points.stream()
                .map(point -> start(space, bounds.clamp(point)))
                .min(Comparator.comparingDouble(Start::loss))
                .orElseThrow();
    }

    Start start(Space space, double[] point) {
        return new Start(space, point, space.loss(likelihood, point));
    }

    /** Returns a guess as a start, in a space like the given one. */
    Start start(Space like, Guess guess) {
        Space space = like.around(guess.kernel());
        return start(space, space.point(guess.noise()));
    }

    Candidate from(Space space, double[] start) {
        return descend(space, start, null, Double.POSITIVE_INFINITY);
    }

    /** Descends, but may give up once it is plain that the loss will stay above the goal. */
    Candidate towards(double goal, Start start) {
        return descend(start.space, start.point, null, goal);
    }

    /** Continues on this likelihood from the optimum of another, with more noise if its covariance needs it. */
    Candidate refine(Candidate earlier) {
        return refine(earlier.space(), earlier.point(), earlier.minimum());
    }

    /** Does the same from a point, which it may change, and with any curvature that is known. */
    Candidate refine(Space space, double[] start, @Nullable Minimum earlier) {
        Candidate refined = descend(space, start, earlier, Double.POSITIVE_INFINITY);
        while (!Double.isFinite(refined.loss()) && start[space.noiseIndex()] < 0) {
            start[space.noiseIndex()] += 2 * LONGEST_MOVE;
            refined = from(space, start);
        }
        return refined;
    }

    /** Returns a candidate in the data's units, with its best mean. */
    Hyperparameters values(Candidate candidate) {
        return values(candidate, sums(candidate));
    }

    Sums sums(Candidate candidate) {
        return likelihood.factor(candidate.kernel(), candidate.space().noise(candidate.point()));
    }

    /** Does the same where the candidate's sums are known. */
    Hyperparameters values(Candidate candidate, Sums sums) {
        double noise = candidate.space().noise(candidate.point());
        double scale = candidate.space().scale(sums);
        return new Hyperparameters(
                Rewrites.scaled(candidate.kernel(), Parameter.Kind.VARIANCE, scale),
                noise * scale,
                sums.bestMean(),
                List.of());
    }

    private Candidate descend(Space space, double[] start, @Nullable Minimum earlier, double goal) {
        double perRow = tolerance / likelihood.rows();
        Objective objective = space.objective(likelihood);
        Information known = information;
        if (known != null) {
            var scoring = new FisherScoring(evaluations, perRow, LONGEST_MOVE);
            return new Candidate(
                    space,
                    scoring.minimize(objective, point -> space.curvature(known, point), start, space.bounds(), goal));
        }
        var minimizer = new Minimizer(evaluations, perRow / 10, perRow, FIRST_MOVE, LONGEST_MOVE);
        return new Candidate(
                space,
                earlier == null
                        ? minimizer.minimize(objective, start, space.bounds())
                        : minimizer.resume(objective, start, space.bounds(), earlier));
    }

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Start(Space space, double[] point, double loss) {}
}
