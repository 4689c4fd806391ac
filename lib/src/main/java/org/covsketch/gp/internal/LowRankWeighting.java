package org.covsketch.gp.internal;

import java.util.stream.IntStream;
import org.covsketch.KernelProduct;
import org.covsketch.Residual;
import org.covsketch.inverse.internal.Blueprint;
import org.covsketch.inverse.internal.Certificates;
import org.covsketch.inverse.internal.Factorization;
import org.covsketch.inverse.internal.LowRankFactorization;
import org.covsketch.inverse.internal.Sweep;
import org.covsketch.inverse.internal.WoodburyFit;
import org.covsketch.kernel.Kernel;
import org.covsketch.lowrank.Factor;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.operator.Problem;
import org.covsketch.support.Lazy;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/** Targets weighted by Woodbury's identity, in the sweep that also makes the factorisation. */
final class LowRankWeighting implements Weighting {
    /** A prediction is made once for each point and is cheap beside the fit, so it takes more neighbours. */
    private static final int PREDICTION_NEIGHBORS = 2;

    private final Problem problem;
    private final Matrix targets;
    private final LowRankFactorization factorization;
    private final WoodburyFit fit;
    private final Lazy<Matrix> alpha;

    /** How many training rows each prediction leans on. */
    private final int neighbors;

    LowRankWeighting(Blueprint blueprint, Matrix targets) {
        this.targets = targets;
        problem = blueprint.problem();
        Sweep sweep = blueprint.sweep(targets);
        factorization = new LowRankFactorization(blueprint, sweep);
        fit = sweep.fit();
        alpha = new Lazy<>(() -> factorization.solver().solve(targets, fit.weights()));
        neighbors = blueprint.plan().residual() == Residual.NEIGHBORS
                ? (int) Math.min(
                        problem.size(),
                        (long) PREDICTION_NEIGHBORS * problem.options().neighbors())
                : 0;
    }

    private LowRankWeighting(LowRankWeighting whole, Matrix b) {
        problem = whole.problem;
        targets = Gemm.product(Form.NN, whole.targets, b, Workers.SERIAL);
        factorization = whole.factorization;
        fit = whole.fit.combine(b);
        alpha = new Lazy<>(() -> Gemm.product(Form.NN, whole.alpha(), b, Workers.SERIAL));
        neighbors = whole.neighbors;
    }

    @Override
    public Matrix products() {
        return fit.quadratics();
    }

    @Override
    public Weighting combine(Matrix b) {
        return new LowRankWeighting(this, b);
    }

    @Override
    public Factorization factorization() {
        return factorization;
    }

    @Override
    public Matrix alpha() {
        return alpha.get();
    }

    @Override
    public double logLikelihood() {
        return fit.logLikelihood();
    }

    @Override
    public Predictor predictor(Kernel kernel, Matrix inputs, @Nullable Matrix refined) {
        Factor factor = factorization.factor();
        var lowRank = new LowRankPredictor(
                FeatureMap.of(kernel, inputs, factor),
                fit.core(),
                fit.weights(),
                LowRankPredictor.Remainder.CORRELATED);
        Predictor approximate = lowRank;
        if (neighbors > 0) {
            var local = NeighborPredictor.of(
                    lowRank,
                    new TrainingRows(inputs, targets, problem.noise()),
                    factor.features(),
                    neighbors,
                    neighbors);
            long seed = problem.options().seed();
            approximate = problem.options().hasNeighbors()
                    ? local
                    : local.withVarianceNeighbors(() -> PredictedSds.enoughNeighbors(local, seed));
        }
        if (refined == null) {
            return approximate;
        }
        boolean multipole = factorization.plan().product() == KernelProduct.MULTIPOLE;
        return RefinedPredictor.of(
                approximate,
                kernel,
                inputs,
                refined,
                multipole
                        ? RefinedPredictor.accuracyFor(
                                refined, targets, problem.rounding().scale())
                        : 0);
    }

    /**
     * With E = K − UUᵀ and z = y − Uw, the gap is fᵀ(w − Uᵀα) − eᵀα + aᵀz[N]. Cauchy–Schwarz bounds the three terms by
     * √k(x,x) times ‖w − Uᵀα‖, √(αᵀEα) and the length of z[N] over the noise.
     */
    @Override
    public double predictorGap(Matrix residual) {
        Matrix a = alpha(), projected = factorization.factor().transposeTimes(a, problem.workers());
        double throughNoise = Dense.dot(a, Dense.scaleRows(problem.noise(), a.copy()));
        double missed = Dense.dot(a, targets) - Dense.dot(a, residual) - throughNoise - Dense.dot(projected, projected);
        double rounding = 4 * Dense.norm(a) * new Certificates(factorization).productError(targets, a);
        Dense.add(-1, fit.weights(), projected);
        return Dense.norm(projected)
                + Math.sqrt(Math.max(0, missed) + rounding)
                + (neighbors == 0 ? 0 : worstNeighbors());
    }

    private double worstNeighbors() {
        Matrix z = factorization.factor().subtractFrom(targets, fit.weights(), problem.workers());
        return Math.sqrt(IntStream.range(0, z.rows())
                .mapToDouble(i -> z.get(i, 0) * z.get(i, 0) / problem.noise()[i])
                .sorted()
                .skip(z.rows() - neighbors)
                .sum());
    }
}
