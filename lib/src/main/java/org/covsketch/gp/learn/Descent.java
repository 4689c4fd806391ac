package org.covsketch.gp.learn;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.covsketch.matrix.Matrix;
import org.covsketch.optimize.FisherScoring;
import org.covsketch.optimize.Minimizer;
import org.covsketch.optimize.Minimum;
import org.covsketch.optimize.Objective;
import org.jspecify.annotations.Nullable;

/** The way to the best point of a space, for a regression, a family and a cluster alike. It minimises the loss plus the {@link Penalty}. */
record Descent(Evidence evidence) {
    private static final double FIRST_MOVE = 0.5;

    /** A longer step can make a length so long that its gradient vanishes, and the search cannot bring it back. */
    private static final double LONGEST_MOVE = 2;

    /** Returns the best of some points, at less than half the cost of a gradient each. */
    Start best(Space space, List<double[]> points) {
        return points.stream()
                .map(point -> start(space, space.bounds().clamp(point)))
                .min(Comparator.comparingDouble(Start::loss))
                .orElseThrow();
    }

    Start start(Space space, double[] point) {
        return new Start(space, point, evidence.loss(space, point) + space.penalty(point, new double[point.length]));
    }

    /** Returns a guess as a start, in a space like the given one. */
    Start start(Space like, Guess guess) {
        Space space = like.around(guess.kernel());
        return start(space, space.point(guess.noise()));
    }

    Candidate from(Space space, double[] start) {
        return towards(Double.POSITIVE_INFINITY, space, start);
    }

    /** Descends, but may give up once it is plain that the loss will stay above the goal. */
    Candidate towards(double goal, Space space, double[] start) {
        return descend(space, start, null, goal);
    }

    Candidate towards(double goal, Start start) {
        return towards(goal, start.space, start.point);
    }

    /** Continues on this evidence from the optimum of another, with more noise if its covariance needs it. */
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

    Objective objective(Space space) {
        return (point, gradient) -> {
            double[] byLogarithm = new double[point.length];
            double loss = evidence.loss(space, point, byLogarithm) + space.penalty(point, gradient);
            space.addSlopes(1, byLogarithm, gradient);
            return loss;
        };
    }

    /** Takes Fisher scoring's steps where the curvature is known, and otherwise limited-memory BFGS's. */
    private Candidate descend(Space space, double[] start, @Nullable Minimum earlier, double goal) {
        int evaluations = evidence.patience().evaluations();
        double perRow = evidence.patience().tolerance() / evidence.rows();
        Optional<Function<double[], Matrix>> curvature = evidence.curvature(space);
        if (curvature.isPresent()) {
            var scoring = new FisherScoring(evaluations, perRow, LONGEST_MOVE);
            return new Candidate(
                    space, scoring.minimize(objective(space), curvature.get(), start, space.bounds(), goal));
        }
        var minimizer = new Minimizer(evaluations, perRow / 10, perRow, FIRST_MOVE, LONGEST_MOVE);
        return new Candidate(
                space,
                earlier == null
                        ? minimizer.minimize(objective(space), start, space.bounds())
                        : minimizer.resume(objective(space), start, space.bounds(), earlier));
    }

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Start(Space space, double[] point, double loss) {}
}
