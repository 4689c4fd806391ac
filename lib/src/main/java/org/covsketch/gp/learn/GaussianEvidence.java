package org.covsketch.gp.learn;

import java.util.Optional;
import java.util.function.Function;
import org.covsketch.gp.likelihood.Information;
import org.covsketch.gp.likelihood.MarginalLikelihood;
import org.covsketch.gp.likelihood.Sums;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.jspecify.annotations.Nullable;

/**
 * The marginal likelihood of a regression, on one machine or on many. Its mean, and any profiled scale, are at their best.
 *
 * @param information null where near rows would misjudge the curvature, or where a gradient costs less
 */
record GaussianEvidence(
        MarginalLikelihood likelihood, @Nullable Information information, Patience patience) implements Evidence {
    @Override
    public int rows() {
        return likelihood.rows();
    }

    @Override
    public double loss(Space space, double[] point) {
        return loss(space, sums(space, point));
    }

    /** At the best mean and scale the loss is stationary in both, so the gradient may treat them as constants. */
    @Override
    public double loss(Space space, double[] point, double[] gradient) {
        Sums sums = sums(space, point);
        double loss = loss(space, sums);
        if (Double.isFinite(loss)) {
            double[] ofAll =
                    likelihood.gradient(space.kernel(point), space.noise(point), sums.combinations(space.scale(sums)));
            Dense.add(1 / sums.rows(), Matrix.wrap(ofAll), Matrix.wrap(gradient));
        }
        return loss;
    }

    @Override
    public Optional<Function<double[], Matrix>> curvature(Space space) {
        return Optional.ofNullable(information).map(known -> point -> space.curvature(known, point));
    }

    Sums sums(Space space, double[] point) {
        return likelihood.factor(space.kernel(point), space.noise(point));
    }

    /** Returns a candidate in the data's units, with its best mean. */
    Hyperparameters values(Candidate candidate) {
        return candidate.values(sums(candidate.space(), candidate.point()));
    }

    static double loss(Space space, Sums sums) {
        double loss = sums.loss(space.scale(sums)) / sums.rows();
        return Double.isFinite(loss) ? loss : Double.POSITIVE_INFINITY;
    }
}
