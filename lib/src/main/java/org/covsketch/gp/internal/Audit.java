package org.covsketch.gp.internal;

import java.util.stream.IntStream;
import org.covsketch.inverse.Estimate;
import org.covsketch.inverse.Interval;
import org.covsketch.inverse.internal.Certificates;
import org.covsketch.inverse.internal.ConjugateGradients;
import org.covsketch.inverse.internal.WoodburySolver;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.operator.Problem;
import org.covsketch.support.Lazy;

/** Holds a regression to the exact one, from one pass over K. */
public final class Audit {
    private final Regression regression;
    private final Problem problem;
    private final Certificates certificates;
    private final Lazy<Matrix> residual;

    public Audit(Regression regression) {
        this.regression = regression;
        problem = regression.factorization().problem();
        certificates = new Certificates(regression.factorization());
        residual = new Lazy<>(() -> regression
                .refined()
                .map(ConjugateGradients.Run::residual)
                .orElseGet(() -> problem.residual(regression.targets(), regression.alpha())));
    }

    public Certificates certificates() {
        return certificates;
    }

    /** Returns whether the pass has been made, or would not dominate the run. */
    public boolean isAffordable() {
        return regression.refined().isPresent() || regression.factorization().affordsPass();
    }

    public Estimate relativeResidual() {
        return isAffordable()
                ? new Estimate(
                        Dense.norm(residual.get()) / Math.max(Dense.norm(regression.targets()), Double.MIN_NORMAL), 0)
                : certificates.relativeResidual(
                        regression.targets().column(0), regression.alpha().column(0));
    }

    public Interval logLikelihood() {
        return certificates.logDensity(
                certificates.quadraticForm(regression.targets(), regression.alpha(), residual.get()));
    }

    /** Bounds the distance of a predicted mean from the exact one, per unit of the prior's standard deviation there. */
    public double meanError() {
        double fromAlpha = certificates.energyError(regression.targets(), regression.alpha(), residual.get());
        return regression.refined().isEmpty() && regression.factorization().solver() instanceof WoodburySolver solver
                ? fromAlpha + predictorGap(solver)
                : fromAlpha;
    }

    /**
     * Bounds the distance of the approximate mean from kᵀα. With E = K − UUᵀ and z = y − Uw, that distance is
     * fᵀ(w − Uᵀα) − eᵀα + aᵀz[N]; Cauchy–Schwarz bounds the three terms by √k(x,x) times ‖w − Uᵀα‖, √(αᵀEα) and the
     * length of z[N] over the noise.
     */
    private double predictorGap(WoodburySolver solver) {
        Matrix y = regression.targets(),
                alpha = regression.alpha(),
                weights = solver.summary().weights();
        Matrix projected = solver.factor().transposeTimes(alpha, problem.workers());
        double throughNoise = Dense.dot(alpha, Dense.scaleRows(problem.noise(), alpha.copy()));
        double missed =
                Dense.dot(alpha, y) - Dense.dot(alpha, residual.get()) - throughNoise - Dense.dot(projected, projected);
        double rounding = 4 * Dense.norm(alpha) * certificates.productError(y, alpha);
        Dense.add(-1, weights, projected);
        return Dense.norm(projected) + Math.sqrt(Math.max(0, missed) + rounding) + worstNeighbors(solver);
    }

    private double worstNeighbors(WoodburySolver solver) {
        int count = regression.predictionNeighbors();
        if (count == 0) {
            return 0;
        }
        Matrix z = solver.unexplained(regression.targets(), solver.summary().weights(), problem.workers());
        return Math.sqrt(IntStream.range(0, z.rows())
                .mapToDouble(i -> z.get(i, 0) * z.get(i, 0) / problem.noise()[i])
                .sorted()
                .skip(z.rows() - count)
                .sum());
    }
}
