package org.covsketch.gp.learn;

import java.util.Comparator;
import java.util.List;
import org.covsketch.optimize.Bounds;
import org.covsketch.optimize.Minimizer;

/** One likelihood, and how closely to maximise it. */
final class Descent {
    private static final double FIRST_MOVE = 0.5;

    /** A longer step can make a length so long that its gradient vanishes, and the search cannot bring it back. */
    private static final double LONGEST_MOVE = 2;

    private final MarginalLikelihood evidence;
    private final Minimizer minimizer;

    /** The tolerance is a gain in the log likelihood of all the rows that is not worth pursuing. */
    Descent(MarginalLikelihood evidence, double tolerance, int evaluations) {
        this.evidence = evidence;
        double perRow = tolerance / evidence.rows();
        minimizer = new Minimizer(evaluations, perRow / 10, perRow, FIRST_MOVE, LONGEST_MOVE);
    }

    MarginalLikelihood evidence() {
        return evidence;
    }

    /** Returns the starts with their losses, best first, at a third of the cost of a gradient each. */
    List<Start> rank(Space space, List<double[]> starts) {
        Bounds bounds = space.bounds();
        return starts.stream()
                .map(bounds::clamp)
                .map(point -> new Start(point, space.loss(evidence, point)))
                .sorted(Comparator.comparingDouble(Start::loss))
                .toList();
    }

    Candidate from(Space space, double[] start) {
        return new Candidate(space, minimizer.minimize(space.objective(evidence), start, space.bounds()));
    }

    /** Descends with the curvature that was learned on the way to an earlier candidate. */
    Candidate from(Space space, double[] start, Candidate earlier) {
        return new Candidate(
                space, minimizer.resume(space.objective(evidence), start, space.bounds(), earlier.minimum()));
    }

    /** Continues on this likelihood from the optimum of another, with more noise if its covariance needs it. */
    Candidate refine(Candidate earlier) {
        Space space = earlier.space();
        double[] start = earlier.point();
        Candidate refined = from(space, start, earlier);
        while (!Double.isFinite(refined.loss()) && start[space.noiseIndex()] < 0) {
            start[space.noiseIndex()] += 2 * LONGEST_MOVE;
            refined = from(space, start);
        }
        return refined;
    }

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Start(double[] point, double loss) {}
}
