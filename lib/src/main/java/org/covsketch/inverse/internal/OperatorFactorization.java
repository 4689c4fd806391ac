package org.covsketch.inverse.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.covsketch.inverse.Estimate;
import org.covsketch.inverse.Interval;
import org.covsketch.inverse.Plan;
import org.covsketch.kernel.internal.OperatorCovariance;
import org.covsketch.lowrank.Factor;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.operator.Problem;
import org.covsketch.operator.TiledOperator;
import org.covsketch.support.Lazy;
import org.covsketch.support.Mean;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/** P = UUᵀ + noise + shift, for a K that has only products. The shift puts the sketched directions among the others. */
public final class OperatorFactorization implements Factorization {
    private static final int PROBES = 32, STRIP = 256;

    private final Problem problem;
    private final Plan plan;
    private final WoodburySolver solver;

    /** The inverse of UUᵀ + noise, which is at most C. */
    private final Lazy<WoodburySolver> below;

    private final Lazy<Interval> bounds = new Lazy<>(this::boundLogDet);
    private final Lazy<Root> root;

    OperatorFactorization(Problem problem, Plan plan, Factor factor, double shift) {
        this.problem = problem;
        this.plan = plan;
        solver = woodbury(
                problem.withNoise(Arrays.stream(problem.noise())
                        .map(noise -> noise + shift)
                        .toArray()),
                factor);
        below = new Lazy<>(() -> woodbury(problem, factor));
        root = new Lazy<>(() -> new WoodburyRoot(solver));
    }

    @Override
    public Problem problem() {
        return problem;
    }

    @Override
    public Plan plan() {
        return plan;
    }

    @Override
    public Solver solver() {
        return solver;
    }

    @Override
    public Root root() {
        return root.get();
    }

    @Override
    public Factor factor() {
        return solver.factor();
    }

    /** For a standard normal z, the mean of ‖Ez‖² is ‖E‖_F². */
    @Override
    public Estimate frobenius() {
        Workers workers = problem.workers();
        Matrix z = Dense.gaussian(
                problem.size(), PROBES, Seeds.stream(problem.options().seed(), "frobenius"));
        Mean square = Mean.of(Dense.squaredNorms(factor().subtractFrom(
                        new TiledOperator(problem.k(), workers).times(z),
                        factor().transposeTimes(z, workers),
                        workers)));
        double norm = Math.sqrt(square.value());
        return new Estimate(norm, Math.max(Double.MIN_NORMAL, norm == 0 ? 0 : square.standardError() / (2 * norm)));
    }

    @Override
    public Interval logDetBounds() {
        return bounds.get();
    }

    @Override
    public Estimate logDetEstimate() {
        return LogDetEstimate.roughly(this);
    }

    @Override
    public WoodburySolver forProbes() {
        return solver;
    }

    @Override
    public double quadraticBound(Matrix r) {
        return problem.leastNoise() > 0 ? Dense.dot(r, below.get().solve(r)) : Double.POSITIVE_INFINITY;
    }

    /** The upper bound needs K's diagonal, and so n products. */
    private Interval boundLogDet() {
        if (problem.leastNoise() == 0) {
            return new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        }
        double[] diagonal = new double[problem.size()];
        Workers.SERIAL.forRanges(diagonal.length, STRIP, (first, count) -> {
            Matrix columns = ((OperatorCovariance) problem.k()).columns(first, count, problem.workers());
            System.arraycopy(Dense.diagonal(columns.rowRange(first, count)), 0, diagonal, first, count);
        });
        double[] missed = factor().unexplained(diagonal, problem.workers());
        double least = below.get().logDet();
        return new Interval(
                least,
                least
                        + IntStream.range(0, missed.length)
                                .mapToDouble(i -> Math.log1p(missed[i] / problem.noise()[i]))
                                .sum());
    }

    private static WoodburySolver woodbury(Problem problem, Factor factor) {
        return Sweep.diagonal(problem, factor, false, Matrix.zeros(problem.size(), 0))
                .solver();
    }
}
