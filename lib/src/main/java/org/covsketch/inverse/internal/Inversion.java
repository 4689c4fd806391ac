package org.covsketch.inverse.internal;

import java.util.Arrays;
import org.covsketch.InvalidInputException;
import org.covsketch.Method;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.internal.KernelCovariance;
import org.covsketch.kernel.internal.Multiplying;
import org.covsketch.kernel.internal.OperatorCovariance;
import org.covsketch.kernel.internal.RoundedCovariance;
import org.covsketch.lowrank.LowRank;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Eigen;
import org.covsketch.operator.Problem;
import org.covsketch.operator.Rounding;
import org.covsketch.support.Lazy;

/**
 * A planned and factored C, for an inverse.
 *
 * @param blueprint what another noise can reuse
 * @param spectrum K's eigendecomposition, which all noises share where the factorisation is dense
 */
public record Inversion(Covariance k, Blueprint blueprint, Factorization factorization, Lazy<Eigen> spectrum) {
    /** The coarsest rounding that entries are believed to have. */
    private static final double COARSEST = 1e-6;

    /** A plan is kept for a noise down to this share of its own. */
    private static final double LEAST_NOISE_SHARE = 0.1;

    /**
     * Entries that are not ours may be rounded more than they say, and then look indefinite to a factorisation that goes
     * down to that rounding. If a rounding far below the noise explains it, the work starts again and stops above that.
     */
    public static Inversion of(Covariance k, Problem problem) {
        try {
            return planned(k, problem);
        } catch (InvalidInputException refusal) {
            double hidden = Math.min(
                    COARSEST, problem.leastNoise() / (10 * problem.rounding().scale() * Math.sqrt(problem.size())));
            if (k instanceof KernelCovariance
                    || k instanceof Multiplying
                    || !Rounding.isIndefinite(refusal)
                    || !(hidden > problem.rounding().precision())) {
                throw refusal;
            }
            var rounded = new RoundedCovariance(k, hidden);
            return planned(rounded, Problem.of(rounded, problem.noise(), problem.options()));
        }
    }

    private static Inversion planned(Covariance k, Problem problem) {
        Blueprint blueprint = Planner.forSolves(problem);
        return new Inversion(
                k, blueprint, factor(blueprint), new Lazy<>(() -> SpectralFactorization.decompose(problem)));
    }

    private static Factorization factor(Blueprint blueprint) {
        Problem problem = blueprint.problem();
        LowRank found = blueprint.lowRank();
        if (found == null) {
            return DenseFactorization.of(problem, blueprint.plan());
        }
        return problem.k() instanceof OperatorCovariance
                ? new OperatorFactorization(problem, blueprint.plan(), found.factor(), found.missed())
                : new LowRankFactorization(blueprint, blueprint.sweep(Matrix.zeros(problem.size(), 0)));
    }

    /** Returns the same K with another noise. */
    public Inversion withNoise(double[] noise) {
        Problem old = blueprint.problem(), problem = Problem.of(k, noise, old.options());
        double least = problem.leastNoise();
        if (blueprint.isDense()
                && SpectralFactorization.fits(problem.size())
                && Arrays.stream(problem.noise()).allMatch(each -> each == least)) {
            var spectral = new SpectralFactorization(problem, blueprint.plan(), spectrum.get());
            if (spectral.isDefinite()) {
                return new Inversion(k, blueprint, spectral, spectrum);
            }
        }
        boolean anyNoise = blueprint.isDense()
                || (least > 0
                        && (blueprint.plan().method() == Method.EXACT || Planner.isApproximationAsked(old.options())));
        return anyNoise || (least > 0 && least >= LEAST_NOISE_SHARE * old.leastNoise())
                ? new Inversion(k, blueprint, factor(blueprint.withNoise(problem.noise())), spectrum)
                : of(k, problem);
    }
}
