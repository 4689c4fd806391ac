package org.covsketch.inverse.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.covsketch.inverse.Estimate;
import org.covsketch.inverse.Interval;
import org.covsketch.kernel.internal.DenseCovariance;
import org.covsketch.kernel.internal.OperatorCovariance;
import org.covsketch.krylov.CgRun;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.operator.Problem;
import org.covsketch.residual.DenseGroups;
import org.covsketch.residual.VecchiaFactor;
import org.covsketch.support.Check;
import org.covsketch.support.Lazy;
import org.covsketch.support.Memory;
import org.covsketch.support.Pick;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/**
 * Answers about C itself from a factorisation that only preconditions it. Each prices iterating against factoring the
 * whole matrix, which is done at most once. No answer depends on which were asked for before.
 */
public final class TrueInverse {
    private static final int TYPICAL_ITERATIONS = 20;
    private static final int COLUMNS_AT_ONCE = 96;

    /** The standard error that the log-determinant aims for, as a share of the one that is promised. */
    private static final double MARGIN = 0.9;

    /** The rows on which an estimate of the diagonal is checked, and the median and the largest error that pass. */
    private static final int CHECKED_ROWS = 48;

    private static final double MEDIAN_ERROR = 0.005, LARGEST_ERROR = 0.035;

    /** An entry of the diagonal errs by about the square of this. */
    private static final double DIAGONAL_RESIDUAL = 1e-3;

    private static final int[] SURROUNDING_ROWS = {704, 1472, 3008};

    private final Factorization factorization;
    private final Problem problem;
    private final CostModel cost;
    private final Lazy<Optional<DenseFactorization>> dense;
    private final Lazy<Estimate> logDet = new Lazy<>(this::estimateLogDet);
    private final Lazy<double[]> diagonal = new Lazy<>(this::estimateDiagonal);

    public TrueInverse(Factorization factorization) {
        this.factorization = factorization;
        problem = factorization.problem();
        cost = new CostModel(problem);
        dense = new Lazy<>(() -> Optional.of(DenseFactorization.of(problem))
                .filter(whole -> whole.plan().jitter() == 0));
    }

    /** Returns log det C, with a standard error under 1 or n/5000. */
    public Estimate logDet() {
        return logDet.get();
    }

    /** Returns the diagonal of C⁻¹, not a copy. */
    public double[] diagonal() {
        return diagonal.get();
    }

    /** Returns C⁻¹B for a part of so many right-hand sides, as exactly as the plan solves. */
    public Matrix solve(Matrix b, int among) {
        return denseIfCheaperThan(solves(among) - 2.0 * among * problem.size() * problem.size())
                .map(whole -> whole.solve(b))
                .orElseGet(() -> {
                    Matrix x = Matrix.zeros(b.rows(), b.columns());
                    iterate(
                            b.columns(),
                            b::columnRange,
                            factorization.plan().refinement().orElseThrow(),
                            (run, j) -> x.columnRange(j, 1).assign(run.solution()));
                    return x;
                });
    }

    private Estimate estimateLogDet() {
        double goal = MARGIN * Math.max(1, problem.size() / 5000.0);
        Optional<Estimate> estimate = LogDetEstimate.within(
                goal,
                factorization,
                probes -> denseIfCheaperThan(solves(probes) / 2).isEmpty());
        if (estimate.isEmpty()) {
            return dense.get().orElseThrow().logDetEstimate();
        }
        if (problem.k() instanceof OperatorCovariance) {
            return estimate.get();
        }
        Interval bounds = factorization.logDetBounds();
        return new Estimate(
                Math.clamp(estimate.get().value(), bounds.lower(), bounds.upper()),
                estimate.get().standardError());
    }

    /** Tries P's own diagonal, and then each row's variance given ever more rows around it, until one agrees with some solves. */
    private double[] estimateDiagonal() {
        int n = problem.size();
        Optional<DenseFactorization> whole = denseIfCheaperThan(
                solves(CHECKED_ROWS) / 2 + cost.neighbors(NeighborChoice.shared(SURROUNDING_ROWS[0]), 0) / 2);
        if (whole.isEmpty()) {
            int[] rows = Seeds.sample(Seeds.stream(problem.options().seed(), "diagonal"), n, Math.min(n, CHECKED_ROWS));
            double[] truth = solvedDiagonal(rows);
            if (agrees(factorization.solver().inverseDiagonal(rows), truth)) {
                return factorization.solver().inverseDiagonal();
            }
            for (int count : problem.k() instanceof OperatorCovariance ? new int[0] : SURROUNDING_ROWS) {
                if (denseIfCheaperThan(cost.neighbors(NeighborChoice.shared(count), 0) / 2)
                        .isEmpty()) {
                    double[] local = VecchiaFactor.localPrecisions(problem, DenseGroups.surrounded(problem, count));
                    if (agrees(Pick.at(local, rows), truth)) {
                        return local;
                    }
                }
            }
        }
        return denseIfCheaperThan(solves(n))
                .map(DenseFactorization::inverseDiagonal)
                .orElseGet(() -> solvedDiagonal(IntStream.range(0, n).toArray()));
    }

    private double[] solvedDiagonal(int[] rows) {
        double[] entries = new double[rows.length];
        iterate(
                rows.length,
                (first, count) -> Dense.unitColumns(problem.size(), Arrays.copyOfRange(rows, first, first + count)),
                DIAGONAL_RESIDUAL,
                (run, j) -> entries[j] = run.solution().get(rows[j], 0) + Dense.dot(run.solution(), run.residual()));
        return entries;
    }

    private static boolean agrees(double[] entries, double[] truth) {
        double[] errors = IntStream.range(0, truth.length)
                .mapToDouble(i -> Math.abs(entries[i] / truth[i] - 1))
                .sorted()
                .toArray();
        return errors[errors.length / 2] <= MEDIAN_ERROR && errors[errors.length - 1] <= LARGEST_ERROR;
    }

    private void iterate(
            int columns, BiFunction<Integer, Integer, Matrix> sides, double tolerance, ObjIntConsumer<CgRun> use) {
        Workers.SERIAL.forRanges(columns, atOnce(problem.size()), (first, count) -> {
            List<PcgSolution> solutions = PcgSolver.solve(factorization, sides.apply(first, count), tolerance);
            for (int j = 0; j < count; j++) {
                Check.numerically(
                        solutions.get(j).converged(), "%s", solutions.get(j).shortfall());
                use.accept(solutions.get(j).run(), first + j);
            }
            problem.workers().report("solving for columns", (double) (first + count) / columns);
        });
    }

    /** Returns how many right-hand sides share a pass over K. More would save little, and each needs several vectors. */
    public static int atOnce(int n) {
        return (int) Math.clamp(Memory.budget() / 40 / n, 1, COLUMNS_AT_ONCE);
    }

    private double solves(double columns) {
        return TYPICAL_ITERATIONS * cost.products(factorization.plan().product(), columns, atOnce(problem.size()));
    }

    private Optional<DenseFactorization> denseIfCheaperThan(double flops) {
        // The answer may be as large as the factor, and so may the caller's own matrix.
        double squares = (problem.k() instanceof DenseCovariance ? 3.0 : 2.0) * problem.size() * problem.size();
        return squares <= Memory.budget() && DenseFactorization.fits(problem.size()) && cost.exact() < flops
                ? dense.get()
                : Optional.empty();
    }
}
