package org.covsketch.inverse;

import static org.covsketch.matrix.internal.BigMatrix.PANEL;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.covsketch.AccuracyException;
import org.covsketch.Options;
import org.covsketch.inverse.internal.Blueprint;
import org.covsketch.inverse.internal.Certificates;
import org.covsketch.inverse.internal.ConditionNumber;
import org.covsketch.inverse.internal.DenseFactorization;
import org.covsketch.inverse.internal.Factorization;
import org.covsketch.inverse.internal.LowRankFactorization;
import org.covsketch.inverse.internal.Planner;
import org.covsketch.inverse.internal.RefinedSolution;
import org.covsketch.inverse.internal.Refinement;
import org.covsketch.inverse.internal.WoodburyFit;
import org.covsketch.kernel.Covariance;
import org.covsketch.lowrank.Factor;
import org.covsketch.lowrank.LowRank;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.operator.Problem;
import org.covsketch.support.Check;
import org.covsketch.support.Lazy;
import org.covsketch.support.Memory;
import org.covsketch.support.Workers;

/**
 * The inverse of C = K + diag(noise), for a covariance matrix K that need never be formed.
 *
 * <p>It holds P = UUᵀ + R ≈ C in factored form, and refines solves on the true C. With rank m, factoring takes O(nm²)
 * and 8nm bytes, and applying P⁻¹ takes O(nm). Instances are immutable and thread-safe.
 *
 * {@snippet :
 * var inverse = Inverse.of(Covariance.of(Kernel.matern(1.5, 0.3), points), 0.01);
 * double[] x = inverse.solve(b).values();
 * }
 */
public final class Inverse {
    /** The right-hand sides that share a pass over K. More would save little, and each needs several vectors. */
    private static final int MOST_AT_ONCE = 96;

    private final Factorization factorization;
    private final Certificates errors;
    private final Lazy<Factor> factor;

    private Inverse(Factorization factorization) {
        this.factorization = factorization;
        errors = new Certificates(factorization);
        Problem problem = factorization.problem();
        boolean plannedNone = factorization.plan().rank() == 0
                && problem.options().rank().isEmpty()
                && problem.options().tolerance().isEmpty();
        factor = new Lazy<>(() -> plannedNone
                ? LowRank.find(problem.k(), problem.options(), problem.workers())
                        .factor()
                : factorization.factor());
    }

    /** Factors K + noise·I, leaving every choice to the planner. The noise is a variance. */
    public static Inverse of(Covariance covariance, double noise) {
        return of(covariance, noise, Options.defaults());
    }

    /**
     * Factors K + noise·I.
     *
     * @throws IllegalArgumentException if K is found not to be a covariance matrix, or the work would not fit in memory
     * @throws AccuracyException if a tolerance is not reached; it carries the best {@code Inverse}
     */
    public static Inverse of(Covariance covariance, double noise, Options options) {
        return of(Problem.of(covariance, noise, options));
    }

    /** Factors K + diag(noise), with one variance for each row. It throws as {@link #of(Covariance, double, Options)}. */
    public static Inverse of(Covariance covariance, double[] noise, Options options) {
        return of(Problem.of(covariance, noise, options));
    }

    private static Inverse of(Problem problem) {
        Blueprint blueprint = Planner.forSolves(problem);
        var inverse = new Inverse(
                blueprint.isDense()
                        ? DenseFactorization.of(problem, blueprint.plan())
                        : new LowRankFactorization(blueprint, blueprint.sweep(Matrix.zeros(problem.size(), 0))));
        return unlessShort(blueprint.shortfall().stream().toList(), inverse);
    }

    /** Returns n. */
    public int size() {
        return factorization.problem().size();
    }

    /** Returns the method, residual and rank in use. */
    public Plan plan() {
        return factorization.plan();
    }

    /** Returns the reports on this inverse's accuracy. */
    public ErrorBounds errors() {
        return errors;
    }

    /**
     * Solves Cx = b, refined as the {@link #plan} says.
     *
     * @throws AccuracyException if refinement stagnates; it carries the best {@code Solution}
     */
    public Solution solve(double[] b) {
        List<String> shortfalls = new ArrayList<>();
        Solution solution =
                solve(Matrix.wrap(Check.onePerRow("b", b, size())), shortfalls).getFirst();
        return unlessShort(shortfalls, solution);
    }

    /**
     * Solves for several right-hand sides, each an array of n entries. They share each pass over K.
     *
     * @throws AccuracyException if refinement stagnates for any; it carries the best {@code Solution[]}
     */
    public Solution[] solve(double[][] rightHandSides) {
        List<String> shortfalls = new ArrayList<>();
        List<Solution> solutions = new ArrayList<>();
        int atOnce = (int) Math.clamp(Memory.budget() / 40 / size(), 1, MOST_AT_ONCE);
        Workers.SERIAL.forRanges(rightHandSides.length, atOnce, (first, count) -> {
            Matrix b = Matrix.zeros(size(), count);
            for (int j = 0; j < count; j++) {
                b.columnRange(j, 1)
                        .assign(Matrix.wrap(Check.onePerRow(
                                "rightHandSides[" + (first + j) + "]", rightHandSides[first + j], size())));
            }
            solutions.addAll(solve(b, shortfalls));
        });
        return unlessShort(shortfalls, solutions.toArray(Solution[]::new));
    }

    /** Returns bᵀC⁻¹b, through {@link #solve(double[])}. */
    public double quadraticForm(double[] b) {
        return Dense.dot(b, solve(b).values());
    }

    /** Returns log det P. {@link ErrorBounds#logDet} bounds that of C. */
    public double logDet() {
        return factorization.solver().logDet();
    }

    /** Returns the log-density of b under N(0, C), from {@link #logDet} and {@link #quadraticForm}. */
    public double logDensity(double[] b) {
        return WoodburyFit.logDensity(size(), logDet(), quadraticForm(b));
    }

    /** Returns the diagonal of P⁻¹, in O(nm²); for {@code SDD} it takes n solves. */
    public double[] diagonal() {
        return factorization.solver().inverseDiagonal();
    }

    /** Returns P⁻¹ as a dense matrix, in O(n²m) and 8n² bytes. It is not refined. */
    public Matrix toDense() {
        Memory.require(
                (double) size() * size(),
                "the dense inverse of " + size() + " rows",
                "solve for right-hand sides, or take it by columns");
        Matrix dense = Matrix.zeros(size(), size());
        Workers.SERIAL.forRanges(
                size(), PANEL, (first, count) -> dense.columnRange(first, count).assign(columns(first, count)));
        return Dense.mirrorLower(dense);
    }

    /** Returns consecutive columns of P⁻¹, which are also its rows. They are not refined. */
    public Matrix columns(int first, int count) {
        Matrix identity = Matrix.zeros(size(), count);
        Dense.addToDiagonal(1, identity.rowRange(first, count));
        return factorization.solver().solve(identity);
    }

    /**
     * Returns consecutive rows of U. For {@code EXACT} the first call factors K to its numerical rank, and where the planner
     * chose rank 0 it finds a factor of the default rank.
     */
    public Matrix factorRows(int first, int count) {
        Objects.checkFromIndexSize(first, count, size());
        return factor.get().rows(first, count);
    }

    /** Returns the eigenpairs of UUᵀ, in O(nm²). */
    public Eigenpairs eigenpairs() {
        return new Eigenpairs(factor.get(), factorization.problem().workers());
    }

    /**
     * Estimates the condition number in the 2-norm, by Lanczos iterations. It is that of C, within a factor of 2, unless
     * {@link #isConditionOfApproximation}.
     */
    public double condition() {
        return ConditionNumber.of(factorization);
    }

    /** Returns whether {@link #condition} describes P and not C, as it does for a low-rank method beyond 5000 rows. */
    public boolean isConditionOfApproximation() {
        return ConditionNumber.isOfApproximation(factorization);
    }

    private List<Solution> solve(Matrix b, List<String> shortfalls) {
        if (plan().refinement().isEmpty()) {
            Matrix x = factorization.solver().solve(b);
            return IntStream.range(0, b.columns())
                    .mapToObj(j -> new Solution(x.column(j)))
                    .toList();
        }
        List<RefinedSolution> runs = Refinement.solve(factorization, b);
        runs.stream().filter(run -> !run.converged()).forEach(run -> shortfalls.add(run.shortfall()));
        return runs.stream().map(Solution::new).toList();
    }

    private static <T> T unlessShort(List<String> shortfalls, T result) {
        if (!shortfalls.isEmpty()) {
            throw new AccuracyException(shortfalls.getFirst(), result);
        }
        return result;
    }
}
