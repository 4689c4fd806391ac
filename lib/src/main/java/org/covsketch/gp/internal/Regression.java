package org.covsketch.gp.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.covsketch.Residual;
import org.covsketch.inverse.internal.Certificates;
import org.covsketch.inverse.internal.ConjugateGradients;
import org.covsketch.inverse.internal.DenseSolver;
import org.covsketch.inverse.internal.Factorization;
import org.covsketch.inverse.internal.WoodburySolver;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.BigMatrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.operator.Problem;
import org.covsketch.support.Lazy;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/** A process with known hyperparameters, conditioned on its data. */
public final class Regression {
    /** A prediction is made once for each point and is cheap beside the fit, so it takes more neighbours. */
    private static final int PREDICTION_NEIGHBORS = 2;

    private final Kernel kernel;
    private final Matrix inputs;
    private final Matrix targets;
    private final Factorization factorization;
    private final ConjugateGradients.@Nullable Run refined;
    private final List<String> warnings = new ArrayList<>();
    private final Lazy<Matrix> alpha = new Lazy<>(this::solve);

    /** The targets have had the mean taken out. */
    public Regression(Kernel kernel, Matrix inputs, Matrix targets, Factorization factorization) {
        this.kernel = kernel;
        this.inputs = inputs;
        this.targets = targets;
        this.factorization = factorization;
        refined = refine(factorization, targets, warnings);
    }

    public Factorization factorization() {
        return factorization;
    }

    public Matrix targets() {
        return targets;
    }

    /** Returns the refinement whose solution the predictions use, if there is one. */
    public Optional<ConjugateGradients.Run> refined() {
        return Optional.ofNullable(refined);
    }

    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** Says which accuracy that was asked for was not reached. */
    public Optional<String> shortfall() {
        return Optional.ofNullable(factorization.shortfall())
                .or(() -> refined().filter(run -> !run.converged()).map(ConjugateGradients.Run::shortfall));
    }

    /** Returns P⁻¹y, or C⁻¹y where refined. */
    public Matrix alpha() {
        return alpha.get();
    }

    /** Returns the log marginal likelihood under P. */
    public double logLikelihood() {
        double quadratic = factorization.solver() instanceof WoodburySolver solver
                ? solver.summary().quadratic()
                : Dense.dot(targets, alpha());
        return Certificates.logDensity(targets.rows(), factorization.solver().logDet(), quadratic);
    }

    public Predictor predictor() {
        return switch (factorization.solver()) {
            case DenseSolver dense -> new ExactPredictor(kernel, inputs, BigMatrix.of(dense.lower()), alpha());
            case WoodburySolver solver ->
                refined == null
                        ? approximate(solver)
                        : new RefinedPredictor(approximate(solver), kernel, inputs, alpha());
        };
    }

    /** Returns how many training rows each prediction leans on. */
    int predictionNeighbors() {
        Problem problem = factorization.problem();
        return factorization.plan().residual() == Residual.NEIGHBORS
                ? (int) Math.min(
                        problem.size(),
                        (long) PREDICTION_NEIGHBORS * problem.options().neighbors())
                : 0;
    }

    private Predictor approximate(WoodburySolver solver) {
        var lowRank = new LowRankPredictor(
                FeatureMap.of(kernel, inputs, solver.factor()),
                solver.summary().core(),
                solver.summary().weights(),
                true);
        return predictionNeighbors() == 0
                ? lowRank
                : NeighborPredictor.of(
                        lowRank,
                        inputs,
                        solver.factor().features(),
                        targets.column(0),
                        factorization.problem().noise(),
                        predictionNeighbors());
    }

    private Matrix solve() {
        if (refined != null) {
            return refined.solution();
        }
        Workers workers = factorization.problem().workers();
        return factorization.solver() instanceof WoodburySolver solver
                ? solver.residual()
                        .solve(solver.unexplained(targets, solver.summary().weights(), workers), workers)
                : factorization.solve(targets);
    }

    private static ConjugateGradients.@Nullable Run refine(
            Factorization factorization, Matrix targets, List<String> warnings) {
        OptionalDouble tolerance = factorization.plan().refinement();
        if (tolerance.isEmpty()) {
            return null;
        }
        if (factorization.problem().options().refinement().isPresent()) {
            return factorization.refine(targets, tolerance.getAsDouble()).getFirst();
        }
        ConjugateGradients.Run run =
                factorization.refineUnasked(targets, tolerance.getAsDouble()).getFirst();
        if (run.converged()) {
            return run;
        }
        warnings.add("refinement, which the planner chose, did not converge in " + run.iterations()
                + " iterations; predictions use the approximation");
        return null;
    }
}
