package org.covsketch.gp.internal;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.covsketch.AccuracyException;
import org.covsketch.inverse.Estimate;
import org.covsketch.inverse.Interval;
import org.covsketch.inverse.Plan;
import org.covsketch.inverse.internal.Blueprint;
import org.covsketch.inverse.internal.Certificates;
import org.covsketch.inverse.internal.CostModel;
import org.covsketch.inverse.internal.Factorization;
import org.covsketch.inverse.internal.Refinement;
import org.covsketch.inverse.internal.RelativeResidual;
import org.covsketch.inverse.internal.Solver;
import org.covsketch.inverse.internal.WoodburyFit;
import org.covsketch.kernel.Kernel;
import org.covsketch.krylov.CgRun;
import org.covsketch.matrix.Matrix;
import org.covsketch.operator.Problem;
import org.covsketch.support.Lazy;
import org.jspecify.annotations.Nullable;

/** Conditions a kernel's own process: factors as planned, weights the targets, and refines where the plan says so. */
public final class Regression implements ConditionedProcess {
    private final Matrix targets;
    private final Weighting weighting;
    private final Factorization factorization;
    private final @Nullable CgRun refined;
    private final List<String> warnings;
    private final Optional<String> shortfall;
    private final Predictor predictor;
    private final Duration refiningTime;

    /** y − Cα. */
    private final Lazy<Matrix> residual;

    public Regression(Kernel kernel, Matrix inputs, Blueprint blueprint, Matrix targets) {
        this.targets = targets;
        weighting =
                blueprint.isDense() ? DenseWeighting.of(blueprint, targets) : new LowRankWeighting(blueprint, targets);
        factorization = weighting.factorization();
        long start = System.nanoTime();
        boolean asked = problem().options().refinement().isPresent();
        CgRun run = plan().refinement().isEmpty()
                ? null
                : (asked ? Refinement.solve(factorization, targets) : Refinement.solveUnasked(factorization, targets))
                        .getFirst();
        refiningTime = Duration.ofNanos(System.nanoTime() - start);
        refined = run != null && (asked || run.converged()) ? run : null;
        warnings = run == null || refined != null
                ? List.of()
                : List.of("refinement, which the planner chose, did not converge in " + run.iterations()
                        + " iterations; predictions use the approximation");
        shortfall = blueprint
                .shortfall()
                .or(() ->
                        Optional.ofNullable(refined).filter(r -> !r.converged()).map(CgRun::shortfall));
        predictor = weighting.predictor(kernel, inputs, refined == null ? null : refined.solution());
        residual = new Lazy<>(() -> refined == null ? problem().residual(targets, alpha()) : refined.residual());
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
    public Audit audit() {
        if (refined == null && !new CostModel(problem()).affordsPass(plan())) {
            return new Audit(RelativeResidual.sampled(problem(), targets, alpha()), 0, false, OptionalDouble.empty());
        }
        Estimate measured = RelativeResidual.measured(targets, residual.get());
        double error = new Certificates(factorization).energyError(targets, alpha(), residual.get());
        return refined == null
                ? new Audit(measured, 0, false, OptionalDouble.of(error + weighting.predictorGap(residual.get())))
                : new Audit(measured, refined.iterations(), refined.converged(), OptionalDouble.of(error));
    }

    @Override
    public Optional<Interval> logLikelihoodBounds() {
        var certificates = new Certificates(factorization);
        return Optional.of(certificates.logDensity(certificates.quadraticForm(targets, alpha(), residual.get())));
    }

    /** The quadratic form is taken as 2yᵀα − αᵀCα, whose error is of second order, and its bounds widen the standard error. */
    @Override
    public Optional<Estimate> logLikelihoodEstimate() {
        Interval quadratic = new Certificates(factorization).quadraticForm(targets, alpha(), residual.get());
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

    private Matrix alpha() {
        return refined == null ? weighting.alpha() : refined.solution();
    }

    private Estimate logLikelihood(Estimate logDet, Interval quadratic) {
        return new Estimate(
                WoodburyFit.logDensity(targets.rows(), logDet.value(), quadratic.lower()),
                logDet.isExact() ? 0 : Math.hypot(logDet.standardError(), quadratic.width()) / 2);
    }
}
