package org.covsketch.mcmc.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.gp.Prior;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.mcmc.Gamma;
import org.covsketch.mcmc.Proposal;
import org.covsketch.mcmc.Sampler;
import org.covsketch.support.Check;
import org.covsketch.support.Memory;
import org.jspecify.annotations.Nullable;

/** The values behind a {@code Sampling}, which changes only a fresh copy of them. */
public final class Settings implements Cloneable {
    /** Null until the caller or {@link #settled} chooses. */
    public @Nullable Sampler sampler;

    public @Nullable Prior learning;
    public OptionalInt iterations = OptionalInt.empty();
    public int burnIn = 500;
    public int chains = 4;
    public @Nullable Kernel kernel;
    public boolean scalesInputs;
    public OptionalDouble mean = OptionalDouble.empty();
    public @Nullable Gamma noisePrior;
    public @Nullable Gamma signalPrior;
    public List<Double> lengths = List.of();
    public List<Double> smoothness = List.of();
    public List<Kernel> grid = List.of();
    public List<Double> gridWeights = List.of();
    public @Nullable ToDoubleFunction<double[]> logPrior;
    public @Nullable Proposal proposal;
    public OptionalDouble startNoise = OptionalDouble.empty();

    public Settings copy() {
        try {
            return (Settings) clone();
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }

    /** Returns checked settings with a definite sampler. Whoever chose a kernel, a grid or a solver gets Gibbs. */
    public Settings settled(Options options) {
        Settings settled = copy();
        if (sampler == null) {
            boolean open = kernel == null && !hasGridSettings() && !choosesSolver(options);
            settled.sampler = open || learning != null ? Sampler.LEARNED : Sampler.GIBBS;
        }
        if (learning != null && learning.kernel().isPresent()) {
            Check.that(kernel == null, "give the kernel to the sampling or to its learning, not to both");
            settled.kernel = learning.kernel().get();
        }
        settled.check(options);
        return settled;
    }

    private boolean hasGridSettings() {
        return scalesInputs || !lengths.isEmpty() || !smoothness.isEmpty() || !grid.isEmpty();
    }

    private static boolean choosesSolver(Options options) {
        return Stream.<Function<Options, Object>>of(
                        Options::method,
                        Options::residual,
                        Options::sketch,
                        Options::rank,
                        Options::tolerance,
                        Options::oversampling,
                        Options::powerSteps,
                        Options::draws,
                        Options::hasNeighbors,
                        Options::maxNonZeros,
                        Options::isJointLearning,
                        Options::isStreaming,
                        Options::refinement,
                        Options::mayRefine,
                        Options::maxIterations)
                .anyMatch(setting -> !setting.apply(options).equals(setting.apply(Options.defaults())));
    }

    /** Refuses what contradicts itself, or would be ignored. */
    private void check(Options options) {
        Check.that(
                options.method() != Method.EIGENGP, "the method eigengp is a model of its own, and cannot be sampled");
        Check.that(
                options.method() != Method.EXACT
                        || Set.of(Residual.AUTO, Residual.NONE).contains(options.residual()),
                "the method exact misses nothing, so it takes no residual");
        Check.that(
                options.refinement().isEmpty(), "refinement gives solves and no likelihood, so sampling cannot use it");
        Check.that(
                kernel == null || !scalesInputs,
                "inputs are scaled for the default kernel only; give yours a length for each input");
        Check.that(
                noisePrior == null || heldNoise().isEmpty(),
                "the kernel's fixed white term holds the noise, so it takes no prior; give one or the other");
        Check.that(
                learning == null || sampler == Sampler.LEARNED,
                "settings for learning are for the sampler learned only");
        Check.that(
                sampler == Sampler.METROPOLIS || (logPrior == null && proposal == null && startNoise.isEmpty()),
                "a log prior, a proposal and a start are for the sampler metropolis only");
        kernels().forEach(given -> Kernels.requireSteady(given, "a sampler"));
        Check.that(
                learning == null || learning.noiseModel() != Prior.NoiseModel.VARYING,
                "the sampled model has one noise, so its noise model cannot be varying");
        boolean variesKernel = !lengths.isEmpty() || !smoothness.isEmpty();
        if (sampler == Sampler.LEARNED) {
            Check.that(
                    !hasGridSettings(),
                    "the sampler learned finds its own lengths and smoothness; to give them, use gibbs or rejection");
            Check.that(
                    options.draws() == 1, "the sampler learned holds one sketch, so it cannot keep the best of many");
            Prior prior = learning();
            Check.that(
                    prior.rowNoise().isEmpty() && !prior.hasLinearTrend() && !prior.hasLogTransform(),
                    "the sampled model has a constant mean and one noise, so its learning takes no row noise, trend or transform");
        } else if (sampler == Sampler.METROPOLIS) {
            Check.that(!variesKernel && grid.isEmpty(), "the sampler metropolis takes no grid; use gibbs or rejection");
            Check.that(
                    options.draws() == 1,
                    "the sampler metropolis holds one sketch, so it cannot keep the best of many");
            Check.that(
                    logPrior == null || (noisePrior == null && signalPrior == null),
                    "a log prior replaces the priors of the noise and the signal, so give one or the other");
        } else {
            Check.that(
                    options.residual() != Residual.SDD && options.residual() != Residual.NEIGHBORS,
                    "a grid keeps only eigenvalues, so its residual must be none or diagonal; the samplers learned and metropolis take any");
            Check.that(
                    grid.isEmpty() || (!variesKernel && kernel == null && !scalesInputs),
                    "a grid of kernels takes no other kernel, lengths or smoothness");
        }
    }

    /** Returns a warning for each part of the given kernels that the sampler does not take as it is written. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (heldNoise().isEmpty() && kernels().anyMatch(given -> Kernels.whiteVariance(given) > 0)) {
            warnings.add(
                    "the kernel's white terms join the noise, which is sampled as a whole; if all are fixed(...), they hold it");
        }
        if (sampler == Sampler.METROPOLIS) {
            return warnings;
        }
        if (kernels()
                .map(Kernels::withoutWhite)
                .anyMatch(given -> !Kernels.hasOverallVariance(given) && !Kernels.needsVariance(given))) {
            warnings.add(
                    "a grid multiplies the whole kernel by the sampled variance, fixed factors too; the sampler metropolis holds them");
        }
        if (kernel != null && sampler != Sampler.LEARNED) {
            Kernel latent = Kernels.withoutWhite(kernel);
            String held = latent.parameters().stream()
                    .filter(p -> p.kind() != Parameter.Kind.LENGTH)
                    .filter(p -> p.kind() != Parameter.Kind.VARIANCE || !FreeParameters.hasOneVariance(latent))
                    .map(p -> p.name() + "=" + p.value())
                    .collect(Collectors.joining(", "));
            if (!held.isEmpty()) {
                warnings.add("a grid varies only the lengths and an overall variance, and keeps " + held
                        + "; the sampler metropolis samples every parameter");
            }
        }
        return warnings;
    }

    /** Returns the noise, if fixed white terms hold it. */
    OptionalDouble heldNoise() {
        double[] held = kernels()
                .mapToDouble(given -> Kernels.holdsNoise(given) ? Kernels.whiteVariance(given) : 0)
                .distinct()
                .toArray();
        Check.that(held.length <= 1, "the kernels of a grid must all have the same fixed white term, or none");
        return Arrays.stream(held).filter(noise -> noise > 0).findFirst();
    }

    private Stream<Kernel> kernels() {
        return Stream.concat(Stream.ofNullable(kernel), grid.stream());
    }

    /** Returns what the sampler {@code LEARNED} learns from. */
    Prior learning() {
        Prior prior = (learning == null ? Prior.defaults() : learning).withNoiseModel(Prior.NoiseModel.CONSTANT);
        return kernel == null ? prior : prior.withKernel(kernel);
    }

    int keptDraws() {
        return iterations.orElse(sampler == Sampler.METROPOLIS ? 1000 : 2500);
    }

    /** Returns the kernel without its white terms. */
    Kernel kernel(Data data) {
        if (kernel != null) {
            Kernels.checkInputs(kernel, data.inputs().columns());
            return Kernels.withoutWhite(kernel);
        }
        // Any length suits an input that is constant.
        return scalesInputs
                ? Kernel.se(Arrays.stream(data.spreads())
                        .map(spread -> spread > 0 ? spread : 1)
                        .toArray())
                : Kernel.se(1);
    }

    Gamma noisePrior(Data data) {
        return noisePrior != null ? noisePrior : new Gamma(0.1, 1e-6 * data.variance());
    }

    /** Returns the prior of the reciprocal of the factor that multiplies this kernel. */
    Gamma signalPrior(Data data, Kernel unit) {
        return signalPrior != null ? signalPrior : new Gamma(0.5, 0.005 * data.variance() / data.level(unit));
    }

    void requireRoom(int parameters) {
        Memory.require(3.0 * (parameters + 2) * chains * keptDraws(), "keeping the draws", "ask for fewer");
    }
}
