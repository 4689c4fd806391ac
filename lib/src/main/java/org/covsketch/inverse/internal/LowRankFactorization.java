package org.covsketch.inverse.internal;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.covsketch.KernelProduct;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.inverse.Estimate;
import org.covsketch.inverse.Interval;
import org.covsketch.inverse.Plan;
import org.covsketch.lowrank.Factor;
import org.covsketch.lowrank.FrobeniusError;
import org.covsketch.lowrank.LowRank;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.operator.Problem;
import org.covsketch.residual.NoiselessNeighbors;
import org.covsketch.residual.ResidualInverse;
import org.covsketch.residual.RowGroups;
import org.covsketch.residual.Scaffold;
import org.covsketch.residual.VecchiaFactor;
import org.covsketch.support.Lazy;
import org.covsketch.support.Mean;
import org.covsketch.support.Seeds;
import org.jspecify.annotations.Nullable;

/** P = UUᵀ + R. Whatever R is, the bounds rest on UUᵀ + noise ≤ C, and on neighbours without a factor. */
public final class LowRankFactorization implements Factorization {
    /** Up to this many flops the Frobenius error is measured and not estimated. */
    private static final double WORTH_MEASURING = 3e10;

    /** Bounds on the log-determinant that are closer than this need no neighbours. */
    private static final double TIGHT = 1;

    /** The flops that neighbours which are found just for a report may cost, however cheap the factor was. */
    private static final double WORTH_BOUNDING = 5e10;

    /** Neighbours of K alone win where the noise is this share of what is left of a row's variance, or more. */
    private static final double MOSTLY_NOISE = 0.75;

    /** They ignore the factor, so they lose unless that misses eigenvalues of this many times the noise. */
    private static final double MUCH_MISSED = 100;

    private final Problem problem;
    private final Plan plan;
    private final WoodburySolver solver;
    private final Supplier<double[]> unexplained;

    /** The inverse of UUᵀ + noise. */
    private final Lazy<WoodburySolver> below;

    private final Lazy<Interval> fromFactor = new Lazy<>(this::boundsFromFactor);
    private final Lazy<Interval> bounds = new Lazy<>(this::tightestBounds);
    private final Lazy<Estimate> logDetEstimate = new Lazy<>(() -> LogDetEstimate.roughly(this));
    private final Lazy<Root> root;
    private final @Nullable RowGroups groups;
    private final Lazy<Optional<NoiselessNeighbors>> noiseless;

    public LowRankFactorization(Blueprint blueprint, Sweep sweep) {
        problem = blueprint.problem();
        solver = sweep.solver();
        plan = blueprint.plan().with(0, solver.residual().notes());
        unexplained = sweep.unexplained();
        groups = blueprint.groups();
        Scaffold scaffold = blueprint.scaffold();
        noiseless = new Lazy<>(() ->
                scaffold != null && isScreeningWeak() ? NoiselessNeighbors.of(problem, scaffold) : Optional.empty());
        below = new Lazy<>(() -> plan.residual() == Residual.NONE
                ? solver
                : Sweep.diagonal(problem, factor(), false, Matrix.zeros(problem.size(), 0))
                        .solver());
        root = new Lazy<>(
                () -> new WoodburyRoot(solver.residual() instanceof ResidualInverse.Factored ? solver : below.get()));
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
    public WoodburySolver solver() {
        return solver;
    }

    @Override
    public UnaryOperator<Matrix> preconditioner() {
        return noiseless
                .get()
                .<UnaryOperator<Matrix>>map(neighbors -> r -> neighbors.solve(r, problem.workers()))
                .orElse(solver::solve);
    }

    @Override
    public Factor factor() {
        return solver.factor();
    }

    @Override
    public Estimate frobenius() {
        if (plan.method() == Method.EXACT) {
            return new Estimate(0, 0);
        }
        double flops = new CostModel(problem).pass() + Math.pow(problem.size(), 2) * plan.rank();
        boolean measuredAlready =
                problem.options().tolerance().isPresent() && !LowRank.samplesTolerance(problem.size());
        if (flops <= WORTH_MEASURING || measuredAlready) {
            return new Estimate(FrobeniusError.exact(problem.k(), factor(), problem.workers()), 0);
        }
        RandomGenerator random = Seeds.stream(problem.options().seed(), "frobenius");
        Mean sampled = FrobeniusError.sampled(problem.k(), factor(), unexplained.get(), random, problem.workers());
        return new Estimate(sampled.value(), Math.max(Double.MIN_NORMAL, sampled.standardError()));
    }

    @Override
    public Interval logDetBounds() {
        return bounds.get();
    }

    @Override
    public Estimate logDetEstimate() {
        return plan.method() == Method.EXACT ? new Estimate(solver.logDet(), 0) : logDetEstimate.get();
    }

    /** Of the corrections, only neighbours make a better preconditioner than the noise alone. */
    @Override
    public WoodburySolver forProbes() {
        if (groups != null && plan.neighbors() >= Options.defaults().neighbors()) {
            return solver;
        }
        return wantsNeighbors()
                ? Sweep.neighbors(problem, factor(), forReports().groups(problem), Matrix.zeros(problem.size(), 0))
                        .solver()
                : below.get();
    }

    @Override
    public Root root() {
        return root.get();
    }

    /** Returns the mean of what the factor misses of a row's variance, over its noise. */
    public double missedOverNoise() {
        return problem.whitenedSum(unexplained.get()) / problem.size();
    }

    @Override
    public double quadraticBound(Matrix r) {
        return Dense.dot(r, below.get().solve(r));
    }

    /** Adding E = K − UUᵀ raises log det by at least what its trace would in the stiffest direction, and by at most what its diagonal would. */
    private Interval boundsFromFactor() {
        double[] missed = unexplained.get();
        double aboveLargest = Dense.norm(Gemm.gram(Form.NT, below.get().core(), problem.workers())) + 1;
        double least = Math.log1p(problem.whitenedSum(missed) / aboveLargest);
        double most = IntStream.range(0, problem.size())
                .mapToDouble(i -> Math.log1p(missed[i] / problem.noise()[i]))
                .sum();
        return new Interval(below.get().logDet() + least, below.get().logDet() + most);
    }

    private Interval tightestBounds() {
        Interval wide = fromFactor.get();
        var cost = new CostModel(problem);
        boolean shared = groups != null && groups.groups().length < problem.size();
        boolean affordable = cost.neighbors(forReports(), 0) <= Math.max(WORTH_BOUNDING, cost.factor(plan.rank()) / 4)
                || plan.refinement().isPresent();
        // Beside the multipole product, finding neighbours again would be a large part of the whole solve.
        boolean keeps = shared || (groups != null && plan.product() == KernelProduct.MULTIPOLE && !cost.isPassQuick());
        RowGroups rows = !keeps && affordable && wantsNeighbors() ? forReports().groups(problem) : groups;
        if (rows == null || wide.width() <= TIGHT) {
            return wide;
        }
        // Without a factor, the residual in use is the one that gives the bound.
        double bound = keeps && plan.rank() == 0 ? solver.logDet() : VecchiaFactor.logDetBound(problem, rows);
        return new Interval(wide.lower(), Math.max(wide.lower(), Math.min(wide.upper(), bound)));
    }

    private boolean isScreeningWeak() {
        double aboveNoise = solver.residual().logDet()
                - Arrays.stream(problem.noise()).map(Math::log).sum();
        double missed = Math.min(PcgForecast.missed(problem, factor()), problem.whitenedSum(unexplained.get()));
        return Math.exp(-aboveNoise / problem.size()) > MOSTLY_NOISE && missed > MUCH_MISSED;
    }

    private boolean wantsNeighbors() {
        return fromFactor.get().width() > TIGHT && forReports().fits(problem.size());
    }

    /** Dense groups give the tighter bound, but take a scan of all pairs of rows. */
    private NeighborChoice forReports() {
        return new CostModel(problem).isPassQuick() ? NeighborChoice.shared(256) : NeighborChoice.single(45);
    }
}
