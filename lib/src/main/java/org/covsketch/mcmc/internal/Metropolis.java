package org.covsketch.mcmc.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicLong;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.execution.Threads;
import org.covsketch.gp.Prior;
import org.covsketch.gp.internal.Predictor;
import org.covsketch.gp.learn.Hyperparameters;
import org.covsketch.gp.learn.Learner;
import org.covsketch.inverse.Plan;
import org.covsketch.inverse.internal.Choices;
import org.covsketch.inverse.internal.Planner;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.lowrank.Factor;
import org.covsketch.lowrank.LowRank;
import org.covsketch.matrix.Matrix;
import org.covsketch.mcmc.Proposal;
import org.covsketch.support.Check;
import org.covsketch.support.Mean;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/** Sets up and runs Metropolis–Hastings on every free parameter of a kernel, and the noise. */
public final class Metropolis {
    /** Predictions average over only so many draws, because each costs a factorisation. */
    private static final int PREDICTING_DRAWS = 100;

    private final Settings settings;
    private final Options options;
    private final Data data;
    private final Kernel kernel;
    private final double[] start;
    private final Target target;
    private final Tasks tasks;
    private final List<String> notes = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private final AtomicLong iterationsDone = new AtomicLong();
    private @Nullable String shortfall;

    private Metropolis(Data data, Settings settings, Options options) {
        this.data = data;
        this.settings = settings;
        this.options = options;
        Kernel given = settings.kernel(data);
        settings.requireRoom(given.parameters().size() + 2);
        Planner.check(options, data.size());
        Hyperparameters first = begin(data, settings, given, options);
        kernel = first.kernel();
        OptionalDouble heldNoise = settings.heldNoise();
        start = DoubleStream.concat(
                        kernel.parameters().stream().mapToDouble(Parameter::value),
                        heldNoise.isPresent() ? DoubleStream.empty() : DoubleStream.of(first.noise()))
                .map(Math::log)
                .toArray();
        Check.that(start.length > 0, "the kernel and the noise are all fixed, so there is nothing to sample");
        Options held = options.method() == Method.EXACT ? options : hold(data, options, kernel, first.noise());
        Kernel centre = kernel.parameters().size() > given.parameters().size() ? given.times(1) : given;
        target = new Target(
                data,
                kernel,
                heldNoise,
                held,
                settings.logPrior != null ? settings.logPrior : WeakPrior.of(data, settings, centre));
        tasks = Tasks.of(held, data.size());
    }

    public static SamplerOutput run(Data data, Settings settings, Options options) {
        long begun = System.nanoTime();
        return new Metropolis(data, settings, Factors.settle(options, data.size())).sample(begun);
    }

    /** Returns the values to begin from, with an overall variance if the kernel needs one. */
    private static Hyperparameters begin(Data data, Settings settings, Kernel given, Options options) {
        Kernel stated = settings.kernel == null ? given : settings.kernel;
        Kernel kernel;
        double noise;
        if (settings.startNoise.isPresent()) {
            kernel = Kernels.needsVariance(given) ? given.times(1) : given;
            noise = settings.startNoise.getAsDouble() + Kernels.whiteVariance(stated);
        } else {
            Prior prior = Prior.defaults().withKernel(stated);
            Hyperparameters learned =
                    Learner.learn(data.inputs(), data.targets().column(0), prior, options.seed(), Threads.of(options));
            kernel = learned.kernel();
            // Maximum likelihood may put the noise where the prior rules it out.
            noise = Math.max(learned.noise(), settings.noisePrior(data).rate() / data.size());
        }
        return new Hyperparameters(kernel, settings.heldNoise().orElse(noise), 0, List.of());
    }

    /** Factors the starting kernel, and returns options that hold its rank and its knots or sketch. */
    private Options hold(Data data, Options options, Kernel kernel, double noise) {
        Covariance k = data.covariance(kernel);
        Workers workers = Threads.of(options);
        int rank = LowRank.rank(options, data.size());
        Factor factor;
        if (Factors.isRankOpen(options) && Factors.pivots(options)) {
            // Once the trace of K − UUᵀ is below the noise, the log likelihood is within about a nat of the exact one.
            factor = Factors.growToTrace(k, options, noise, rank, workers).factor();
            rank = Math.min(rank, factor.rank() * 3 / 2);
        } else {
            LowRank found = LowRank.find(k, options, workers);
            factor = found.factor();
            shortfall = found.shortfall();
            if (options.tolerance().isPresent()) {
                rank = factor.rank();
                notes.add("the tolerance set the rank at the start, and is not checked as the kernel moves");
            }
        }
        if (Factors.pivots(options)) {
            notes.add("the knots were chosen at the start, and held");
        }
        if (options.residual() == Residual.NONE || options.residual() == Residual.DIAGONAL) {
            SamplerOutput.rankWarning(rank, Mean.average(factor.unexplained(k.diagonal(), workers)), noise)
                    .ifPresent(warnings::add);
        }
        return Factors.hold(options, factor, rank);
    }

    private SamplerOutput sample(long begun) {
        Workers quiet = tasks.workers().withListener((_, _) -> {});
        Plan first = target.condition(start, quiet).plan();
        Check.that(
                Double.isFinite(target.logDensity(start, quiet)),
                "the posterior density is 0 at the start, kernel %s; give another start",
                kernel);
        tasks.workers().report("finding the mode", 0);
        Laplace laplace = settings.proposal == null
                ? Laplace.of(point -> target.logDensity(point, quiet), start)
                : new Laplace(start, Matrix.identity(start.length));
        long ready = System.nanoTime(), earlierFailures = target.failures();
        List<Chain> chains = tasks.map(
                "", settings.chains, (c, workers) -> chain(laplace, Seeds.stream(options.seed(), "chain", c), workers));
        Duration sampling = Duration.ofNanos(System.nanoTime() - ready);
        if (target.failures() > earlierFailures) {
            warnings.add((target.failures() - earlierFailures)
                    + " proposals were rejected because their covariance could not be factored in double precision");
        }
        if (chains.stream().anyMatch(chain -> chain.acceptance() == 0)) {
            warnings.add("the chains have not mixed: one accepted no proposal");
        }
        data.unitsWarning(kernel).ifPresent(warnings::add);
        List<String> names = Stream.concat(
                        kernel.parameters().stream().map(Parameter::name), Stream.of(SamplerOutput.NOISE))
                .toList();
        List<double[]> pooled =
                chains.stream().flatMap(chain -> chain.points().stream()).toList();
        return new SamplerOutput(
                data.mean(),
                FreeParameters.label(
                        names,
                        p -> chains.stream()
                                .map(chain -> chain.points().stream()
                                        .mapToDouble(point -> target.values(point)[p])
                                        .toArray())
                                .toArray(double[][]::new)),
                List.of(),
                Choices.direct(options.method(), options.residual(), first.rank(), notes),
                chains.stream().mapToDouble(Chain::acceptance).average().orElseThrow(),
                Duration.ofNanos(ready - begun),
                sampling,
                points -> predict(pooled, points),
                warnings,
                shortfall);
    }

    private Chain chain(Laplace laplace, RandomGenerator random, Workers workers) {
        var walk = new AdaptiveWalk(laplace.root());
        Proposal proposal = settings.proposal != null ? settings.proposal : walk;
        var chain = new MetropolisChain(point -> target.logDensity(point, workers), laplace.mode(), random);
        chain.scatter(proposal);
        for (int i = 0; i < settings.burnIn; i++) {
            double acceptance = chain.step(proposal);
            if (settings.proposal == null) {
                walk.adapt(acceptance);
            }
            advance();
        }
        int acceptedBefore = chain.accepted();
        List<double[]> points = new ArrayList<>();
        while (points.size() < settings.keptDraws()) {
            chain.step(proposal);
            points.add(chain.point());
            advance();
        }
        return new Chain(points, (double) (chain.accepted() - acceptedBefore) / points.size());
    }

    private void advance() {
        tasks.workers()
                .report(
                        "sampling",
                        iterationsDone.incrementAndGet()
                                / (settings.chains * ((double) settings.burnIn + settings.keptDraws())));
    }

    private Mixture predict(List<double[]> draws, Matrix points) {
        int count = Math.min(PREDICTING_DRAWS, draws.size());
        return tasks.mix(
                points.rows(), DoubleStream.generate(() -> 1).limit(count).toArray(), (i, workers) -> {
                    Predictor predictor = target.condition(draws.get((int) ((i + 0.5) * draws.size() / count)), workers)
                            .predictor();
                    return Mixture.moments(predictor, points, workers);
                });
    }

    private record Chain(List<double[]> points, double acceptance) {}
}
