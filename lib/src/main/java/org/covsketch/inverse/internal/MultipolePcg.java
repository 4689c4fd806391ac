package org.covsketch.inverse.internal;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.covsketch.inverse.Estimate;
import org.covsketch.kernel.internal.KernelCovariance;
import org.covsketch.krylov.CgRun;
import org.covsketch.krylov.ConjugateGradients;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.operator.Problem;
import org.covsketch.operator.Rounding;
import org.covsketch.operator.multipole.MultipoleOperator;

/**
 * Refines on the multipole product, at an accuracy that follows from the residual asked for. The result is checked
 * against all of K where that is affordable, and otherwise against some of its rows.
 */
final class MultipolePcg {
    /** A product with a solution x errs by about this much times √n·‖x‖ times the largest error of an entry. */
    private static final double TYPICAL_ERROR = 0.007;

    /** The share of the tolerance that the product's error is meant to take, and the share that the iteration may. */
    private static final double FOR_PRODUCT = 0.1, FOR_ITERATION = 0.9;

    /** A sample's correlation that is no smaller than this is not chance. */
    private static final double CORRELATED = 0.5;

    private final Problem problem;
    private final UnaryOperator<Matrix> preconditioner;
    private final Matrix b;
    private final double tolerance;
    private final int mostIterations;

    private MultipolePcg(Factorization factorization, Matrix b, double tolerance, int mostIterations) {
        problem = factorization.problem();
        preconditioner = factorization.preconditioner();
        this.b = b;
        this.tolerance = tolerance;
        this.mostIterations = mostIterations;
    }

    static List<PcgSolution> solve(Factorization factorization, Matrix b, double tolerance, int mostIterations) {
        var refinement = new MultipolePcg(factorization, b, tolerance, mostIterations);
        double accuracy = refinement.accuracyFor(factorization.solver().solve(b));
        return new CostModel(refinement.problem).affordsPass(factorization.plan())
                ? refinement.checkedByAllRows(accuracy)
                : refinement.checkedBySomeRows(accuracy);
    }

    static MultipoleOperator operator(Problem problem, double accuracy) {
        var k = (KernelCovariance) problem.k();
        return MultipoleOperator.of(k.kernel(), k.points(), accuracy, problem.workers());
    }

    /** Returns the accuracy at which no errors in the entries can outweigh the noise, and make the matrix indefinite. */
    static double definiteAccuracy(Problem problem) {
        return problem.leastNoise() / (problem.rounding().scale() * problem.size());
    }

    /** The errors of the entries have mixed signs, so they stay far below the noise at ten times the safe accuracy. */
    private double accuracyFor(Matrix roughSolution) {
        double growth = IntStream.range(0, b.columns())
                .mapToDouble(j -> shareOfB(length(roughSolution, j), j))
                .max()
                .orElse(0);
        double error =
                TYPICAL_ERROR * Math.sqrt(problem.size()) * problem.rounding().scale() * growth;
        double accuracy = Math.min(FOR_PRODUCT * tolerance / error, 10 * definiteAccuracy(problem));
        return Double.isNaN(accuracy) ? 0 : accuracy;
    }

    private List<PcgSolution> checkedByAllRows(double accuracy) {
        MultipoleOperator operator = operator(problem, accuracy);
        // A product that is as fine as wanted needs one round and one exact pass. A coarser one needs short rounds.
        double error = operator.error() <= accuracy ? Rounding.EPSILON : operator.error() / definiteAccuracy(problem);
        return ConjugateGradients.solve(
                        problem::times,
                        x -> problem.times(operator, x),
                        error,
                        preconditioner,
                        b,
                        tolerance,
                        mostIterations)
                .stream()
                .map(run -> PcgSolution.measured(run, tolerance))
                .toList();
    }

    /** Starts again with a finer product for as long as its error alone keeps a column from the tolerance. */
    private List<PcgSolution> checkedBySomeRows(double accuracy) {
        while (true) {
            MultipoleOperator operator = operator(problem, accuracy);
            List<PcgSolution> solutions = solveWith(operator);
            double worst = solutions.stream()
                    .filter(solution -> solution.run().converged() && !solution.converged())
                    .mapToDouble(PcgSolution::productError)
                    .max()
                    .orElse(0);
            if (worst == 0 || operator.error() == MultipoleOperator.FINEST) {
                return solutions;
            }
            accuracy = operator.error() * Math.min(0.5, FOR_PRODUCT * tolerance / worst);
        }
    }

    private List<PcgSolution> solveWith(MultipoleOperator operator) {
        List<CgRun> runs = ConjugateGradients.solve(
                x -> problem.times(operator, x), preconditioner, b, FOR_ITERATION * tolerance, mostIterations);
        Matrix x = Matrix.zeros(b.rows(), b.columns()), product = b.copy();
        for (int j = 0; j < runs.size(); j++) {
            x.columnRange(j, 1).assign(runs.get(j).solution());
            Dense.add(-1, runs.get(j).residual(), product.columnRange(j, 1));
        }
        Dense.add(-1, Dense.scaleRows(problem.noise(), x.copy()), product);
        Matrix errors = operator.sampleErrors(product, x);
        return IntStream.range(0, runs.size())
                .mapToObj(
                        j -> checked(runs.get(j), operator.sample(runs.get(j).residual()), errors.columnRange(j, 1), j))
                .toList();
    }

    /**
     * The true residual is the run's minus the product's error. As a rule the two are unrelated, and their squares add.
     * But after a step or two of a nearly exact preconditioner the run's residual is mostly that error, and they cancel.
     */
    private PcgSolution checked(CgRun run, Matrix sampledResidual, Matrix sampledError, int column) {
        Matrix residual = Dense.scale(shareOfB(1, column), sampledResidual),
                error = Dense.scale(shareOfB(1, column), sampledError);
        double productError = Math.max(Double.MIN_NORMAL, Dense.norm(error)), shared = Dense.dot(residual, error);
        double slope = Math.abs(shared) > CORRELATED * productError * Dense.norm(residual)
                ? shared / Dense.dot(residual, residual)
                : 0;
        Dense.add(-slope, residual, error);
        double estimate = Math.hypot((1 - slope) * run.relativeResidual(), Dense.norm(error));
        return new PcgSolution(run, new Estimate(estimate, productError), tolerance);
    }

    private double shareOfB(double length, int column) {
        return length / Math.max(Double.MIN_NORMAL, length(b, column));
    }

    private static double length(Matrix columns, int j) {
        return Dense.scaledNorm(columns.columnRange(j, 1));
    }
}
