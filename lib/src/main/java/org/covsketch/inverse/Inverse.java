package org.covsketch.inverse;

import static org.covsketch.matrix.internal.BigMatrix.PANEL;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;
import org.covsketch.AccuracyException;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.inverse.internal.Certificates;
import org.covsketch.inverse.internal.Choices;
import org.covsketch.inverse.internal.ConditionNumber;
import org.covsketch.inverse.internal.Factorization;
import org.covsketch.inverse.internal.Inversion;
import org.covsketch.inverse.internal.LowRankFactorization;
import org.covsketch.inverse.internal.PcgSolution;
import org.covsketch.inverse.internal.PcgSolver;
import org.covsketch.inverse.internal.Planner;
import org.covsketch.inverse.internal.Traces;
import org.covsketch.inverse.internal.TrueInverse;
import org.covsketch.inverse.internal.TrueRoot;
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
import org.jspecify.annotations.Nullable;

/**
 * The inverse of C = K + diag(noise), for a covariance matrix K that need never be formed.
 *
 * <p>It holds P = UUᵀ + R ≈ C in factored form, and refines solves on the true C. With rank m, factoring takes O(nm²)
 * and 8nm bytes, and applying P⁻¹ takes O(nm). Instances are immutable and thread-safe.
 *
 * <p>With the default options every answer is about C, and is computed when it is first asked for. Options that set a method,
 * a rank, knots or a tolerance, or turn refinement off, ask for the approximation: {@link #logDet}, {@link #diagonal}, {@link #columns},
 * {@link #toDense} and {@link #eigenpairs} then describe P, and the {@link #plan} has a note if P is far from C.
 *
 * {@snippet :
 * var inverse = Inverse.of(Covariance.of(Kernel.matern(1.5, 0.3), points), 0.01);
 * double[] x = inverse.solve(b).values();
 * }
 */
public final class Inverse {
    /** The share of the noise that a factor may miss, on average, before an approximation gets a note. */
    private static final double FAR = 1;

    private final Inversion inversion;
    private final Factorization factorization;
    private final boolean refines;
    private final Plan plan;

    /** Null where the factorisation's own answers are the ones wanted, or are exact. */
    private final @Nullable TrueInverse truth;

    private final Certificates errors;
    private final Lazy<Factor> factor;
    private final Lazy<Eigenpairs> eigenpairs = new Lazy<>(this::findEigenpairs);

    private Inverse(Inversion inversion, boolean refines) {
        this.inversion = inversion;
        this.refines = refines;
        factorization = inversion.factorization();
        Problem problem = factorization.problem();
        var choices = (Choices) factorization.plan();
        boolean exact = choices.method() == Method.EXACT,
                ofC = refines && !Planner.isApproximationAsked(problem.options());
        truth = ofC && !exact ? new TrueInverse(factorization) : null;
        plan = (refines ? choices : choices.unrefined()).noting(ofC || exact ? List.of() : notesOnDistance());
        errors = truth == null ? new Certificates(factorization) : new Certificates(factorization, truth::logDet);
        boolean plannedNone = plan.rank() == 0
                && plan.method() == Method.RPCHOLESKY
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
        return of(Inversion.of(covariance, Problem.of(covariance, noise, options)));
    }

    /** Factors K + diag(noise), with one variance for each row. It throws as {@link #of(Covariance, double, Options)}. */
    public static Inverse of(Covariance covariance, double[] noise, Options options) {
        return of(Inversion.of(covariance, Problem.of(covariance, noise, options)));
    }

    private static Inverse of(Inversion inversion) {
        return unlessShort(inversion.blueprint().shortfall().stream().toList(), new Inverse(inversion, true));
    }

    /**
     * Returns the inverse for another noise, under the same options. A low-rank plan keeps its factor and its neighbours, unless
     * the default options would plan anew for a noise below a tenth of this one. A dense plan makes one eigendecomposition,
     * in the time of some twenty Cholesky factorisations, after which each noise and each answer costs O(n²).
     */
    public Inverse withNoise(double noise) {
        return withNoise(
                Matrix.zeros(size(), 1).fill(Check.nonNegative("noise", noise)).data());
    }

    /** Does the same with one variance for each row. Unless they are equal, a dense plan factors again. */
    public Inverse withNoise(double[] noise) {
        return new Inverse(inversion.withNoise(noise), refines);
    }

    /** Returns the inverse of P itself, in O(nm). Nothing in it is refined, so its answers are cheap and agree with each other. */
    public Inverse approximation() {
        return new Inverse(inversion, false);
    }

    /** Returns n. */
    public int size() {
        return factorization.problem().size();
    }

    /** Returns the method, residual and rank in use. */
    public Plan plan() {
        return plan;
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
        int atOnce = TrueInverse.atOnce(size());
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

    /**
     * Returns C⁻¹B, a solution for each column, as {@link #solve(double[][])} does.
     *
     * @throws AccuracyException if refinement stagnates for any; it carries the best {@code Matrix}
     */
    public Matrix solve(Matrix b) {
        Dense.requireOperand("b", b, size());
        List<String> shortfalls = new ArrayList<>();
        Matrix x = Matrix.zeros(size(), b.columns());
        Workers.SERIAL.forRanges(b.columns(), TrueInverse.atOnce(size()), (first, count) -> {
            List<Solution> solutions = solve(b.columnRange(first, count), shortfalls);
            IntStream.range(0, count)
                    .forEach(j -> x.columnRange(first + j, 1)
                            .assign(Matrix.wrap(solutions.get(j).values())));
        });
        return unlessShort(shortfalls, x);
    }

    /**
     * Returns W⁻¹b, for one W with WWᵀ = C. It turns a draw of covariance C into independent standard normals, for about two
     * solves. Without refinement, WWᵀ is P.
     */
    public double[] whiten(double[] b) {
        Matrix column = Matrix.wrap(Check.onePerRow("b", b, size()));
        return (needsIterations()
                        ? new TrueRoot(factorization).solve(column)
                        : factorization.root().solve(column))
                .column(0);
    }

    /** Returns Wz, which undoes {@link #whiten}, at the same cost. It turns independent standard normals into a draw of covariance C. */
    public double[] correlate(double[] z) {
        Matrix column = Matrix.wrap(Check.onePerRow("z", z, size()));
        return (needsIterations()
                        ? new TrueRoot(factorization).times(column)
                        : factorization.root().times(column))
                .column(0);
    }

    /**
     * Returns trace(C⁻¹B). It is exact if n, or the columns of B's own factor, are at most 512, for a solve each. Otherwise it takes
     * from 32 to 512 random probes, each a solve and a product with B, until the standard error is under 0.2%.
     */
    public Estimate trace(Covariance b) {
        Check.that(b.size() == size(), "b has %s rows, but the inverse has %s", b.size(), size());
        return Traces.of(factorization, this::solve, b);
    }

    /** Returns bᵀC⁻¹b, through {@link #solve(double[])}. */
    public double quadraticForm(double[] b) {
        return Dense.dot(b, solve(b).values());
    }

    /**
     * Returns log det C. Beyond a dense factorisation it is estimated, for 16 rough solves or more, with a standard error under
     * 1 or n/5000, whichever is larger. {@link ErrorBounds#logDetEstimate} has that error, and {@link ErrorBounds#logDet} bounds.
     *
     * @throws AccuracyException if the estimate does not converge; it carries the best {@code Estimate}
     */
    public double logDet() {
        return truth == null ? factorization.solver().logDet() : truth.logDet().value();
    }

    /** Returns the log-density of b under N(0, C), from {@link #logDet} and {@link #quadraticForm}. */
    public double logDensity(double[] b) {
        return WoodburyFit.logDensity(size(), logDet(), quadraticForm(b));
    }

    /**
     * Returns the diagonal of C⁻¹: within 1% for the median entry and 5% for the 95th percentile, as checked by 48 solves. It takes
     * a small dense factorisation for each 64 rows, and where that fails its check, all of C or n solves. That of P⁻¹ takes O(nm²),
     * and for {@code SDD} n solves.
     */
    public double[] diagonal() {
        return truth == null
                ? factorization.solver().inverseDiagonal()
                : truth.diagonal().clone();
    }

    /** Returns C⁻¹ as a dense matrix, of 8n² bytes, at the cost of its {@link #columns}. */
    public Matrix toDense() {
        Memory.require(
                (double) size() * size(),
                "the dense inverse of " + size() + " rows",
                "solve for right-hand sides, or take it by columns");
        Matrix dense = Matrix.zeros(size(), size());
        Workers.SERIAL.forRanges(
                size(), PANEL, (first, count) -> dense.columnRange(first, count).assign(columns(first, count, size())));
        return Dense.mirrorLower(dense);
    }

    /** Returns consecutive columns of C⁻¹, which are also its rows: by a solve each, or by factoring all of C if that is cheaper. Those of P⁻¹ take O(nm) each. */
    public Matrix columns(int first, int count) {
        return columns(first, count, count);
    }

    private Matrix columns(int first, int count, int among) {
        Matrix units = Dense.unitColumns(size(), first, count);
        return truth == null ? factorization.solver().solve(units) : truth.solve(units, among);
    }

    /**
     * Returns consecutive rows of U. For {@code EXACT} the first call factors K to its numerical rank, and where the planner
     * chose rank 0 it finds a factor of the default rank.
     */
    public Matrix factorRows(int first, int count) {
        Objects.checkFromIndexSize(first, count, size());
        return factor.get().rows(first, count);
    }

    /**
     * Returns as many leading eigenpairs of K as the factor has columns, converged as by {@link Eigenpairs#top}, which is quicker
     * for a few. An approximation gives those of UUᵀ, in O(nm²).
     */
    public Eigenpairs eigenpairs() {
        return eigenpairs.get();
    }

    private Eigenpairs findEigenpairs() {
        Problem problem = factorization.problem();
        Factor u = factor.get();
        return truth == null || u.rank() == 0
                ? new Eigenpairs(u, problem.workers())
                : Eigenpairs.top(problem.k(), u, u.rank(), problem.options().seed(), problem.workers());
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
        List<PcgSolution> runs = PcgSolver.solve(factorization, b);
        runs.stream().filter(run -> !run.converged()).forEach(run -> shortfalls.add(run.shortfall()));
        return runs.stream().map(Solution::new).toList();
    }

    private boolean needsIterations() {
        Check.that(
                plan.residual() != Residual.SDD || plan.refinement().isPresent(),
                "the residual sdd has no square root; refine, or choose another residual");
        return plan.refinement().isPresent() && plan.method() != Method.EXACT;
    }

    private List<String> notesOnDistance() {
        double missed = factorization instanceof LowRankFactorization lowRank ? lowRank.missedOverNoise() : 0;
        return missed > FAR
                ? List.of(String.format(
                        Locale.ROOT,
                        "the factor misses %.3g times the noise on average, so the approximation's log-determinant, diagonal and eigenpairs may be far from the true ones",
                        missed))
                : List.of();
    }

    private static <T> T unlessShort(List<String> shortfalls, T result) {
        if (!shortfalls.isEmpty()) {
            throw new AccuracyException(shortfalls.getFirst(), result);
        }
        return result;
    }
}
