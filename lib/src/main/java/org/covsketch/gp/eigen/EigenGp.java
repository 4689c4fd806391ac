package org.covsketch.gp.eigen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.Set;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.execution.Threads;
import org.covsketch.gp.Prior;
import org.covsketch.gp.eigen.Coordinates.Freedom;
import org.covsketch.gp.internal.Audit;
import org.covsketch.gp.internal.ConditionedProcess;
import org.covsketch.gp.internal.FeatureMap;
import org.covsketch.gp.internal.LowRankPredictor;
import org.covsketch.gp.internal.Predictor;
import org.covsketch.gp.learn.Hyperparameters;
import org.covsketch.inverse.Estimate;
import org.covsketch.inverse.Plan;
import org.covsketch.inverse.internal.Choices;
import org.covsketch.inverse.internal.CostModel;
import org.covsketch.inverse.internal.RelativeResidual;
import org.covsketch.inverse.internal.Sweep;
import org.covsketch.inverse.internal.WoodburyFit;
import org.covsketch.inverse.internal.WoodburySolver;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.KernelCovariance;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.lowrank.Factor;
import org.covsketch.lowrank.Probe;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.BigMatrix;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.operator.Problem;
import org.covsketch.optimize.Minimum;
import org.covsketch.support.Check;
import org.covsketch.support.Memory;
import org.covsketch.support.Workers;

/**
 * A learned basis, conditioned on its data. It is a model of its own: its features may explain more than K holds, so no
 * bound on the distance from the exact process applies.
 *
 * @param targets less the mean
 */
public record EigenGp(
        Hyperparameters hyperparameters,
        Problem problem,
        Plan plan,
        Matrix targets,
        WoodburySolver solver,
        FeatureMap map,
        WoodburyFit fit)
        implements ConditionedProcess {
    private static final int DEFAULT_RANK = 100;

    /** Refuses what EigenGP cannot do, and returns the prior from which its first hyperparameters are learned. */
    public static Prior startingPrior(Matrix inputs, Prior prior, Options options) {
        Check.that(
                Set.of(Residual.AUTO, Residual.NONE, Residual.DIAGONAL).contains(options.residual()),
                "the method eigengp takes the residual none or diagonal, not %s",
                options.residual().name().toLowerCase(Locale.ROOT));
        Check.that(
                prior.metric() != Prior.Metric.FULL && prior.noiseModel() != Prior.NoiseModel.VARYING,
                "the method eigengp learns a length for each input and one noise, so it takes no full metric or varying noise");
        Check.that(options.tolerance().isEmpty(), "the method eigengp takes a rank, not a tolerance");
        Check.that(
                options.refinement().isEmpty(),
                "the method eigengp is a model of its own, so it takes no refinement towards the exact one");
        int n = inputs.rows(), rank = Math.min(n, options.rank().orElse(DEFAULT_RANK));
        double candidates = (double) Math.min(n, BasisStarts.candidates(rank));
        Memory.require(
                Math.max(2 * candidates * (candidates + rank), (16.0 + BlockSums.parts(n, rank)) * rank * rank),
                "the method eigengp at rank " + rank,
                "lower the rank");
        prior.kernel()
                .ifPresent(kernel -> Check.that(
                        Kernels.smoothness(Kernels.withoutWhite(kernel)).orElse(0) == Double.POSITIVE_INFINITY,
                        "the method eigengp can differentiate only the kernel se, scaled or not, on all inputs; it cannot use %s",
                        kernel));
        Check.that(
                prior.kernel()
                                .map(kernel -> !Kernels.hasAngleOrCategories(kernel, inputs.columns()))
                                .orElse(prior.categories().length == 0)
                        && prior.sphere().length == 0,
                "the method eigengp moves its basis along the inputs, so it takes neither an angle nor categories, nor a sphere");
        Check.that(
                prior.seasons().periods().isEmpty(),
                "the method eigengp can differentiate only the kernel se, so it takes no seasons");
        if (prior.kernel().isPresent() || prior.isFixed()) {
            return prior;
        }
        // A linear kernel has no lengths, so this gives each input's standard deviation.
        double[] spreads = Kernels.lengths(Kernel.linear(0), inputs);
        return prior.withKernel(Kernel.se(
                Arrays.stream(spreads).map(s -> Double.isFinite(s) ? s : 1).toArray()));
    }

    /** Learns the basis and the weights, and whatever else the prior leaves open, from the given start. */
    public static EigenGp fit(Matrix inputs, double[] targets, Hyperparameters start, Prior prior, Options options) {
        double[] known = prior.rowNoise().orElseGet(() -> new double[targets.length]);
        Check.that(
                start.noise() + Arrays.stream(known).min().orElseThrow() > 0,
                "with zero noise a low-rank matrix has no inverse; give a positive noise, or use the method exact");
        // With one target value the evidence would grow without limit as the variances fall.
        boolean learns = !prior.isFixed() && Arrays.stream(targets).anyMatch(y -> y != targets[0]);
        boolean holdsNoise = prior.kernel().filter(Kernels::holdsNoise).isPresent();
        Freedom freedom = !learns ? Freedom.BASIS : holdsNoise ? Freedom.BASIS_AND_KERNEL : Freedom.EVERYTHING;
        double mean = prior.mean().orElse(start.mean());
        var data = new BasisData(
                inputs,
                minus(targets, mean),
                known,
                options.residual() == Residual.DIAGONAL,
                learns && prior.mean().isEmpty(),
                Threads.of(options));

        var starts = new BasisStarts(data, options.rank().orElse(DEFAULT_RANK), options.seed());
        Training.Outcome outcome = new Training(data, starts.rank(), freedom, options)
                .from(starts.all(start.kernel(), start.noise(), learns));
        Check.numerically(
                Double.isFinite(outcome.logEvidence()),
                "the noise is too small beside the covariance for the method eigengp in double precision; raise it");
        BasisParameters setting = outcome.setting();
        BasisLikelihood best = new BasisLikelihood(data, setting);
        var learned = new Hyperparameters(
                setting.kernel(), setting.noise(), mean + best.regression().mean(), start.warnings());
        return condition(best, learned, Matrix.wrap(minus(targets, learned.mean())), options, notes(outcome, options));
    }

    private static EigenGp condition(
            BasisLikelihood best, Hyperparameters learned, Matrix targets, Options options, List<String> notes) {
        Matrix inputs = best.data.inputs();
        boolean corrected = best.data.corrected();
        int rank = best.setting.rank();
        var map = new FeatureMap(learned.kernel(), best.setting.points(), null, best.basis.lower(), null);
        BigMatrix features = BigMatrix.of(
                rank,
                inputs.rows(),
                (row, first, height, count) ->
                        map.of(inputs.rowRange(first, count), Workers.SERIAL).rowRange(row, height));
        // No row of K is a knot: new points get their features from the map.
        var factor = new Factor(features, new Probe.Knots(new int[0]), map.lower(), null);
        double[] noise = minus(best.data.knownNoise(), -learned.noise());
        Problem problem = Problem.of(new KernelCovariance(learned.kernel(), inputs), noise, options);
        Sweep sweep = Sweep.diagonal(problem, factor, corrected, targets);
        var plan = Choices.direct(Method.EIGENGP, corrected ? Residual.DIAGONAL : Residual.NONE, rank, notes);
        return new EigenGp(learned, problem, plan, targets, sweep.solver(), map, sweep.fit());
    }

    /** Returns the same basis, conditioned on other sides. */
    public EigenGp conditionedOn(Matrix sides) {
        Sweep sweep = Sweep.diagonal(problem, solver.factor(), isCorrected(), sides);
        return new EigenGp(hyperparameters, problem, plan, sides, solver, map, sweep.fit());
    }

    @Override
    public EigenGp combine(Matrix b) {
        return new EigenGp(
                hyperparameters,
                problem,
                plan,
                Gemm.product(Form.NN, targets, b, Workers.SERIAL),
                solver,
                map,
                fit.combine(b));
    }

    @Override
    public Predictor predictor() {
        return new LowRankPredictor(
                map,
                fit.core(),
                fit.weights(),
                isCorrected() ? LowRankPredictor.Remainder.INDEPENDENT : LowRankPredictor.Remainder.NONE);
    }

    @Override
    public Matrix products() {
        return fit.quadratics();
    }

    @Override
    public double logLikelihood() {
        return fit.logLikelihood();
    }

    private boolean isCorrected() {
        return plan.residual() == Residual.DIAGONAL;
    }

    @Override
    public Audit audit() {
        Matrix alpha = solver.solve(targets);
        Estimate residual = new CostModel(problem).affordsPass(plan)
                ? RelativeResidual.measured(targets, problem.residual(targets, alpha))
                : RelativeResidual.sampled(problem, targets, alpha);
        return Audit.unrefined(residual, OptionalDouble.empty());
    }

    private static List<String> notes(Training.Outcome outcome, Options options) {
        List<String> notes = new ArrayList<>();
        if (outcome.setting().rank() < options.rank().orElse(0)) {
            notes.add("the rank was lowered to " + outcome.setting().rank() + ", the number of distinct rows");
        }
        if (outcome.stop() == Minimum.Stop.EVALUATION_LIMIT) {
            notes.add("the evidence was still rising when the basis had had its " + outcome.budget() + " evaluations");
        }
        return notes;
    }

    private static double[] minus(double[] values, double offset) {
        return Arrays.stream(values).map(value -> value - offset).toArray();
    }
}
