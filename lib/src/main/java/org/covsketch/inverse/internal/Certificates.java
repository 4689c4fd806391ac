package org.covsketch.inverse.internal;

import static org.covsketch.matrix.internal.BigMatrix.PANEL;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.covsketch.AccuracyException;
import org.covsketch.Residual;
import org.covsketch.inverse.ErrorBounds;
import org.covsketch.inverse.Estimate;
import org.covsketch.inverse.Interval;
import org.covsketch.lowrank.Factor;
import org.covsketch.lowrank.FrobeniusError;
import org.covsketch.lowrank.LowRank;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.operator.Problem;
import org.covsketch.operator.Rounding;
import org.covsketch.residual.DiagonalResidual;
import org.covsketch.residual.NeighborResidual;
import org.covsketch.residual.ResidualInverse;
import org.covsketch.support.Check;
import org.covsketch.support.Lazy;
import org.covsketch.support.Mean;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/**
 * Bounds on the distance from the exact answer. They rest on P = UUᵀ + noise ≤ C, whatever residual the solver uses,
 * and each is widened by a term for rounding.
 */
public final class Certificates implements ErrorBounds {
    /** Up to this many flops the Frobenius error is measured and not estimated. */
    private static final double WORTH_MEASURING = 3e10;

    private static final int PROBES = 16;
    private static final int SAMPLED_ROWS = 256;

    /** A quadrature's error goes as the square of the residual. */
    private static final double QUADRATURE_RESIDUAL = 1e-4;

    private final Factorization factorization;
    private final Problem problem;
    private final Lazy<Solver> below;

    public Certificates(Factorization factorization) {
        this.factorization = factorization;
        problem = factorization.problem();
        below = new Lazy<>(() -> factorization.plan().residual() == Residual.NONE
                ? factorization.solver()
                : DiagonalResidual.join(problem, factorization.factor(), false, Matrix.zeros(problem.size(), 0)));
    }

    @Override
    public Estimate frobenius() {
        if (!(factorization.solver() instanceof WoodburySolver solver)) {
            return new Estimate(0, 0);
        }
        Factor factor = solver.factor();
        double flops = new CostModel(problem).pass() + Math.pow(problem.size(), 2) * factor.rank();
        boolean measuredAlready =
                problem.options().tolerance().isPresent() && !LowRank.samplesTolerance(problem.size());
        if (flops <= WORTH_MEASURING || measuredAlready) {
            return new Estimate(FrobeniusError.exact(problem.k(), factor, problem.workers()), 0);
        }
        Mean sampled = FrobeniusError.sampled(
                problem.k(),
                factor,
                unexplained(),
                Seeds.stream(problem.options().seed(), "frobenius"),
                problem.workers());
        return new Estimate(sampled.value(), Math.max(Double.MIN_NORMAL, sampled.standardError()));
    }

    @Override
    public Interval logDet() {
        double logDet = below.get().logDet();
        double rounding =
                entryError() * inverseTraceBound() + 16 * Rounding.EPSILON * (problem.size() + Math.abs(logDet));
        return switch (below.get()) {
            case DenseSolver dense ->
                new Interval(
                        (dense.jitter() == 0
                                        ? logDet
                                        : Arrays.stream(problem.noise())
                                                .map(Math::log)
                                                .sum())
                                - rounding,
                        logDet + rounding);
            case WoodburySolver solver -> {
                double[] unexplained = unexplained();
                double aboveLargest =
                        Dense.norm(Gemm.gram(Form.NT, solver.summary().core(), problem.workers())) + 1;
                double least = Math.log1p(problem.whitenedSum(unexplained) / aboveLargest);
                double most = IntStream.range(0, problem.size())
                        .mapToDouble(i -> Math.log1p(unexplained[i] / problem.noise()[i]))
                        .sum();
                yield new Interval(logDet + least - rounding, logDet + most + rounding);
            }
        };
    }

    @Override
    public Estimate logDetEstimate() {
        if (!(factorization.solver() instanceof WoodburySolver own)) {
            return new Estimate(factorization.solver().logDet(), 0);
        }
        // Of the corrections, only neighbours make a better preconditioner than the noise alone.
        WoodburySolver solver = own.residual() instanceof NeighborResidual ? own : (WoodburySolver) below.get();
        RandomGenerator random = Seeds.stream(problem.options().seed(), "probes");
        Matrix probes =
                ((ResidualInverse.Factored) solver.residual()).colour(Dense.gaussian(problem.size(), PROBES, random));
        Dense.add(
                1,
                solver.factor().times(Dense.gaussian(solver.factor().rank(), PROBES, random), problem.workers()),
                probes);
        List<ConjugateGradients.Run> runs = ConjugateGradients.solve(
                problem::times,
                r -> solver.solve(r, problem.workers()),
                probes,
                QUADRATURE_RESIDUAL,
                problem.mostIterations());
        // Only the probes' directions count: their lengths would add nothing but variance.
        Mean correction = Mean.of(runs.stream()
                .mapToDouble(run -> problem.size() * run.logQuadrature())
                .toArray());
        var estimate = new Estimate(
                solver.logDet() + correction.value(), Math.max(Double.MIN_NORMAL, correction.standardError()));
        for (ConjugateGradients.Run run : runs) {
            if (!run.converged()) {
                throw new AccuracyException("estimating the log-determinant, " + run.shortfall(), estimate);
            }
        }
        return estimate;
    }

    @Override
    public Interval quadraticForm(double[] b, double[] x) {
        Matrix right = column("b", b), solution = column("x", x);
        return quadraticForm(right, solution, problem.residual(right, solution));
    }

    @Override
    public Interval logDensity(double[] b, double[] x) {
        return logDensity(quadraticForm(b, x));
    }

    @Override
    public Estimate relativeResidual(double[] b, double[] x) {
        Matrix right = column("b", b), solution = column("x", x);
        double length = Math.max(Dense.norm(right), Double.MIN_NORMAL);
        if (factorization.affordsPass()) {
            return new Estimate(Dense.norm(problem.residual(right, solution)) / length, 0);
        }
        int[] rows = Seeds.sample(Seeds.stream(problem.options().seed(), "residual"), problem.size(), SAMPLED_ROWS);
        List<Matrix> parts = problem.workers().map(Math.ceilDiv(problem.size(), PANEL), p -> {
            Matrix tile = Matrix.zeros(Math.min(PANEL, problem.size() - p * PANEL), rows.length);
            problem.k().fill(p * PANEL, rows, tile);
            return Gemm.product(Form.TN, tile, solution.rowRange(p * PANEL, tile.rows()), Workers.SERIAL);
        });
        double[] squares = new double[rows.length];
        Arrays.setAll(
                squares,
                j -> problem.size()
                        * Math.pow(
                                b[rows[j]]
                                        - problem.noise()[rows[j]] * x[rows[j]]
                                        - parts.stream()
                                                .mapToDouble(part -> part.get(j, 0))
                                                .sum(),
                                2));
        Mean square = Mean.of(squares);
        double norm = Math.sqrt(square.value());
        return new Estimate(
                norm / length,
                Math.max(Double.MIN_NORMAL, norm == 0 ? 0 : square.standardError() / (2 * norm * length)));
    }

    /** Bounds bᵀC⁻¹b, given any x and r = b − Cx. */
    public Interval quadraticForm(Matrix b, Matrix x, Matrix r) {
        double least = Dense.dot(x, b) + Dense.dot(x, r), rounding = 2 * Dense.norm(x) * productError(b, x);
        return new Interval(Math.max(0, least - rounding), least + Math.pow(energyError(b, x, r), 2) + rounding);
    }

    /** Bounds the log-density, given bounds on the quadratic form. */
    public Interval logDensity(Interval quadratic) {
        Interval logDet = logDet();
        return new Interval(
                logDensity(problem.size(), logDet.upper(), quadratic.upper()),
                logDensity(problem.size(), logDet.lower(), quadratic.lower()));
    }

    public static double logDensity(long n, double logDet, double quadratic) {
        return -(logDet + quadratic + n * Math.log(2 * Math.PI)) / 2;
    }

    /** Bounds the error of x in the norm of C, given r = b − Cx. Times √k(x,x), it bounds that of a predicted mean. */
    public double energyError(Matrix b, Matrix x, Matrix r) {
        boolean jittered = factorization.plan().jitter() > 0;
        double squared = jittered
                ? Dense.dot(r, r) / problem.leastNoise()
                : Math.max(0, Dense.dot(r, below.get().solve(r, problem.workers())));
        // Rounding in P⁻¹ itself matters only when the noise is near the rounding of K.
        double widening = problem.leastNoise() > 0
                ? Math.min(1, entryError() * problem.size() / problem.leastNoise())
                        * Dense.dot(r, r)
                        / problem.leastNoise()
                : 0;
        return Math.sqrt(squared + widening)
                + productError(b, x)
                        * Math.sqrt(problem.leastNoise() > 0 ? 1 / problem.leastNoise() : inverseTraceBound());
    }

    /** Bounds the length of the rounding error in a computed b − Cx. */
    public double productError(Matrix b, Matrix x) {
        double noise = Arrays.stream(problem.noise()).max().orElseThrow();
        return 8
                * Rounding.EPSILON
                * (Dense.norm(b) + (problem.size() * problem.rounding().scale() + noise) * Dense.norm(x));
    }

    /** The rounding of an entry of K or of UUᵀ. */
    private double entryError() {
        return 4 * problem.rounding().shift(factorization.plan().rank() + 1);
    }

    private double inverseTraceBound() {
        return problem.leastNoise() > 0
                ? Arrays.stream(problem.noise()).map(noise -> 1 / noise).sum()
                : Arrays.stream(factorization.solver().inverseDiagonal(problem.workers()))
                        .sum();
    }

    private double[] unexplained() {
        return factorization.solver() instanceof WoodburySolver solver
                        && solver.residual() instanceof DiagonalResidual diagonal
                ? diagonal.unexplained()
                : factorization.factor().unexplained(problem.diagonal(), problem.workers());
    }

    private Matrix column(String name, double[] values) {
        return Matrix.wrap(Check.onePerRow(name, values, problem.size()));
    }
}
