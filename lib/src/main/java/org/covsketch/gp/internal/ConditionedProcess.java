package org.covsketch.gp.internal;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.covsketch.inverse.Estimate;
import org.covsketch.inverse.Interval;
import org.covsketch.inverse.Plan;
import org.covsketch.inverse.internal.Solver;
import org.covsketch.matrix.Matrix;
import org.covsketch.operator.Problem;

/** The third stage: a process with known hyperparameters, conditioned on targets that have had their mean taken out. Its reports are for a lone target, such as a {@link #combine combination}. */
public interface ConditionedProcess {
    Problem problem();

    Plan plan();

    Matrix targets();

    /** Returns the inverse of the matrix P that the likelihood and the variances come from. */
    Solver solver();

    Predictor predictor();

    /** Returns YᵀP⁻¹Y. */
    Matrix products();

    /** Returns YᵀC⁻¹Y where the weights were refined, and otherwise YᵀP⁻¹Y. */
    default Matrix refinedProducts() {
        return products();
    }

    /** Returns the process of the one target Yb. */
    ConditionedProcess combine(Matrix b);

    /** Returns the log marginal likelihood under P. */
    double logLikelihood();

    /** Measures the distance from the exact process, in at most one pass over K. */
    Audit audit();

    /** Measures the largest relative error of some predicted sds, if they come from neighbours and that is quick. */
    default OptionalDouble sdError() {
        return OptionalDouble.empty();
    }

    /** Returns bounds on the exact process's log marginal likelihood, where there are any. */
    default Optional<Interval> logLikelihoodBounds() {
        return Optional.empty();
    }

    /** Returns an estimate of the exact process's log marginal likelihood, where there is one. */
    default Optional<Estimate> logLikelihoodEstimate() {
        return Optional.empty();
    }

    default List<String> warnings() {
        return List.of();
    }
}
