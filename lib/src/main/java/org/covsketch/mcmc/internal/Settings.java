package org.covsketch.mcmc.internal;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.mcmc.Gamma;
import org.covsketch.mcmc.Proposal;
import org.covsketch.mcmc.Sampler;
import org.covsketch.mcmc.Sampling;
import org.covsketch.support.Check;
import org.covsketch.support.Memory;
import org.jspecify.annotations.Nullable;

/** What a {@link Sampling} holds. It is changed only before it is put in that class's final field. */
public final class Settings implements Cloneable {
    public Sampler sampler = Sampler.GIBBS;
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

    /** Refuses what contradicts itself, or would be ignored. */
    public void check(Options options) {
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
        boolean variesKernel = !lengths.isEmpty() || !smoothness.isEmpty();
        if (sampler == Sampler.METROPOLIS) {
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
                    "a grid keeps only eigenvalues, so its residual must be none or diagonal; the sampler metropolis takes any");
            Check.that(
                    logPrior == null && proposal == null && startNoise.isEmpty(),
                    "a log prior, a proposal and a start are for the sampler metropolis only");
            Check.that(
                    grid.isEmpty() || (!variesKernel && kernel == null && !scalesInputs),
                    "a grid of kernels takes no other kernel, lengths or smoothness");
        }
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
