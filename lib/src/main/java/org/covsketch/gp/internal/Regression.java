package org.covsketch.gp.internal;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.covsketch.AccuracyException;
import org.covsketch.KernelProduct;
import org.covsketch.inverse.Estimate;
import org.covsketch.inverse.Interval;
import org.covsketch.inverse.Plan;
import org.covsketch.inverse.internal.Blueprint;
import org.covsketch.inverse.internal.Certificates;
import org.covsketch.inverse.internal.CostModel;
import org.covsketch.inverse.internal.Factorization;
import org.covsketch.inverse.internal.PcgSolution;
import org.covsketch.inverse.internal.PcgSolver;
import org.covsketch.inverse.internal.RelativeResidual;
import org.covsketch.inverse.internal.Solver;
import org.covsketch.inverse.internal.WoodburyFit;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.operator.Problem;
import org.covsketch.support.Lazy;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/** Conditions a kernel's own process: factors as planned, weights the targets, and refines where the plan says so. */
public final class Regression implements ConditionedProcess {
    private final Matrix targets;
    private final Weighting weighting;
    private final Factorization factorization;
    private final @Nullable RefinedWeights refined;
    private final List<String> warnings;
    private final Optional<String> shortfall;
    private final Predictor predictor;
    private final Duration refiningTime;

    /** y − Cα, from all of K. */
    private final Lazy<Matrix> residual;

    public Regression(Kernel kernel, Matrix inputs, Blueprint blueprint, Matrix targets) {
        this.targets = targets;
        weighting =
                blueprint.isDense() ? DenseWeighting.of(blueprint, targets) : new LowRankWeighting(blueprint, targets);
        factorization = weighting.factorization();
        long start = System.nanoTime();
        boolean asked = problem().options().refinement().isPresent();
        List<PcgSolution> runs = plan().refinement().isEmpty()
                ? List.of()
                : asked ? PcgSolver.solve(factorization, targets) : PcgSolver.solveUnasked(factorization, targets);
        refiningTime = Duration.ofNanos(System.nanoTime() - start);
        Optional<PcgSolution> failed =
                runs.stream().filter(run -> !run.converged()).findFirst();
        refined = !runs.isEmpty() && (asked || failed.isEmpty()) ? RefinedWeights.of(runs, targets) : null;
        warnings = failed
                .filter(_ -> !asked)
                .map(run -> "refinement, which the planner chose, did not converge in "
                        + run.run().iterations() + " iterations; predictions use the approximation")
                .stream()
                .toList();
        shortfall = blueprint.shortfall().or(() -> failed.filter(_ -> asked).map(PcgSolution::shortfall));
        predictor = weighting.predictor(kernel, inputs, refined == null ? null : refined.alpha());
        residual = new Lazy<>(() ->
                refined == null || refined.isEstimated() ? problem().residual(targets, alpha()) : refined.residual());
    }

    private Regression(Regression whole, Matrix b) {
        targets = Gemm.product(Form.NN, whole.targets, b, Workers.SERIAL);
        weighting = whole.weighting.combine(b);
        factorization = whole.factorization;
        refined = whole.refined == null ? null : whole.refined.combine(b);
        warnings = whole.warnings;
        shortfall = whole.shortfall;
        predictor = whole.predictor.combine(b);
        refiningTime = whole.refiningTime;
        residual = new Lazy<>(() -> Gemm.product(Form.NN, whole.residual.get(), b, Workers.SERIAL));
    }

    @Override
    public Regression combine(Matrix b) {
        return new Regression(this, b);
    }

    @Override
    public Matrix products() {
        return weighting.products();
    }

    /** YᵀΑ + Αᵀ(Y − CΑ) errs by the square of the residual. */
    @Override
    public Matrix refinedProducts() {
        if (refined == null) {
            return products();
        }
        Matrix products = Gemm.product(Form.TN, targets, refined.alpha(), Workers.SERIAL);
        Gemm.multiply(Form.TN, 1, refined.alpha(), refined.residual(), 1, products, Workers.SERIAL);
        return products;
    }

    @Override
    public Problem problem() {
        return factorization.problem();
    }

    @Override
    public Plan plan() {
        return factorization.plan();
    }

    @Override
    public Matrix targets() {
        return targets;
    }

    @Override
    public Solver solver() {
        return factorization.solver();
    }

    @Override
    public Predictor predictor() {
        return predictor;
    }

    @Override
    public double logLikelihood() {
        return weighting.logLikelihood();
    }

    @Override
    public OptionalDouble sdError() {
        return predictor.approximate() instanceof NeighborPredictor local
                ? PredictedSds.error(local, factorization)
                : OptionalDouble.empty();
    }

    @Override
    public Audit audit() {
        if (refined != null) {
            return audit(refined);
        }
        if (!new CostModel(problem()).affordsPass(plan())) {
            return Audit.unrefined(RelativeResidual.sampled(problem(), targets, alpha()), OptionalDouble.empty());
        }
        double error = new Certificates(factorization).energyError(targets, alpha(), residual.get());
        return Audit.unrefined(
                RelativeResidual.measured(targets, residual.get()),
                OptionalDouble.of(error + weighting.predictorGap(residual.get())));
    }

    private Audit audit(RefinedWeights solution) {
        double error = new Certificates(factorization).energyError(targets, alpha(), solution.residual());
        if (solution.isEstimated()) {
            error += solution.productErrors()[0] / Math.sqrt(problem().leastNoise());
        }
        if (predictor instanceof RefinedPredictor sums) {
            error += sums.errorOfSums() * Math.sqrt(problem().rounding().scale());
        }
        return new Audit(
                solution.relativeResidual(Dense.scaledNorm(targets)),
                solution.iterations(),
                solution.converged(),
                solution.isEstimated() ? OptionalDouble.empty() : OptionalDouble.of(error),
                plan().product() == KernelProduct.MULTIPOLE ? OptionalDouble.of(error) : OptionalDouble.empty());
    }

    @Override
    public Optional<Interval> logLikelihoodBounds() {
        var certificates = new Certificates(factorization);
        return Optional.of(certificates.logDensity(certificates.quadraticForm(targets, alpha(), residual.get())));
    }

    /** The quadratic form is taken as 2yᵀα − αᵀCα, whose error is of second order, and its bounds widen the standard error. */
    @Override
    public Optional<Estimate> logLikelihoodEstimate() {
        Interval quadratic = new Certificates(factorization)
                .quadraticForm(targets, alpha(), refined == null ? residual.get() : refined.residual());
        Estimate logDet;
        try {
            logDet = factorization.logDetEstimate();
        } catch (AccuracyException e) {
            throw new AccuracyException(
                    String.valueOf(e.getMessage()), logLikelihood(e.best(Estimate.class), quadratic));
        }
        return Optional.of(logLikelihood(logDet, quadratic));
    }

    @Override
    public List<String> warnings() {
        return warnings;
    }

    /** Says which accuracy that was asked for was not reached. */
    public Optional<String> shortfall() {
        return shortfall;
    }

    public Duration refiningTime() {
        return refiningTime;
    }

    /** Returns the weights that the means come from: C⁻¹Y if they were refined, and otherwise P⁻¹Y. */
    public Matrix alpha() {
        return refined == null ? weighting.alpha() : refined.alpha();
    }

    private Estimate logLikelihood(Estimate logDet, Interval quadratic) {
        return new Estimate(
                WoodburyFit.logDensity(targets.rows(), logDet.value(), quadratic.lower()),
                logDet.isExact() ? 0 : Math.hypot(logDet.standardError(), quadratic.width()) / 2);
    }
}
