package org.covsketch.mcmc;

import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.covsketch.AccuracyException;
import org.covsketch.InvalidInputException;
import org.covsketch.Options;
import org.covsketch.execution.SlowPath;
import org.covsketch.gp.Prediction;
import org.covsketch.gp.internal.Points;
import org.covsketch.inverse.Plan;
import org.covsketch.mcmc.internal.Data;
import org.covsketch.mcmc.internal.Diagnostics;
import org.covsketch.mcmc.internal.GridSampler;
import org.covsketch.mcmc.internal.LearnedSampler;
import org.covsketch.mcmc.internal.Metropolis;
import org.covsketch.mcmc.internal.Mixture;
import org.covsketch.mcmc.internal.SamplerOutput;
import org.covsketch.mcmc.internal.Settings;

/**
 * Draws from the posterior of a Gaussian process's kernel and noise.
 *
 * {@snippet :
 * Posterior posterior = Posterior.sample(inputs, targets);
 * Interval length = posterior.marginal("length").hpd95();
 * double[] mean = posterior.predict(newInputs).mean();
 * }
 *
 * <p>One seed gives the same draws at any thread count. Instances are immutable and thread-safe.
 */
public final class Posterior {
    private final Data data;
    private final SamplerOutput run;
    private final Map<String, Marginal> marginals = new LinkedHashMap<>();
    private final List<String> warnings;

    private Posterior(Data data, Settings settings, SamplerOutput run) {
        this.data = data;
        this.run = run;
        run.draws().forEach((name, chains) -> marginals.put(name, Diagnostics.summarize(chains)));
        warnings = Stream.of(
                        settings.warnings().stream(), run.warnings().stream(), Diagnostics.warning(marginals).stream())
                .flatMap(part -> part)
                .toList();
    }

    /** Learns a kernel as a fit does, and samples the scale of its lengths, its variance and the noise. */
    public static Posterior sample(double[][] inputs, double[] targets) {
        return sample(inputs, targets, Sampling.defaults(), Options.defaults());
    }

    /**
     * Samples a model. For {@code GIBBS} and {@code REJECTION} the residual {@code DIAGONAL} stands for the mean of diag(K − UUᵀ), and {@code SDD}
     * and {@code NEIGHBORS} are refused. A likelihood is never refined.
     *
     * @param inputs one point to a row
     * @throws IllegalArgumentException if an argument is not valid, or the work would not fit in memory
     * @throws AccuracyException if a tolerance is not reached; it carries the {@code Posterior} at the ranks reached
     */
    public static Posterior sample(double[][] inputs, double[] targets, Sampling sampling, Options options) {
        SlowPath.warn();
        Settings settings = sampling.settings.settled(options);
        Data data = Data.of(inputs, targets, settings.mean);
        SamplerOutput run = switch (Objects.requireNonNull(settings.sampler)) {
            case LEARNED -> LearnedSampler.run(data, targets, settings, options);
            case GIBBS, REJECTION -> GridSampler.run(data, settings, options);
            case METROPOLIS -> Metropolis.run(data, settings, options);
        };
        var posterior = new Posterior(data, settings, run);
        if (run.shortfall() != null) {
            throw new AccuracyException(run.shortfall(), posterior);
        }
        return posterior;
    }

    /**
     * Returns the parameters' names: {@code variance}, the kernel's from left to right, and {@code noise}. Those that
     * share a name are numbered, as in {@code length[2]}. A grid over finite values of ν adds {@code nu}. {@code LEARNED}
     * has one {@code length}, the most relevant input's, and its {@code variance} is the mean of k(x, x).
     */
    public List<String> parameters() {
        return List.copyOf(marginals.keySet());
    }

    /** Returns the summary of one parameter. */
    public Marginal marginal(String parameter) {
        return named(marginals, parameter);
    }

    /** Returns a copy of one parameter's kept draws, one chain to a row. */
    public double[][] draws(String parameter) {
        return Arrays.stream(named(run.draws(), parameter)).map(double[]::clone).toArray(double[][]::new);
    }

    /** Returns the kernels that were factored, in the grid's order, or nothing for Metropolis. */
    public List<GridPoint> grid() {
        return run.grid();
    }

    /** Returns the constant mean of the model. */
    public double mean() {
        return run.mean();
    }

    /** Returns the method and residual in use, and the rank averaged over the draws. */
    public Plan plan() {
        return run.plan();
    }

    /** Returns the share of proposals that were accepted after burn-in. */
    public double acceptance() {
        return run.acceptance();
    }

    /** Returns the time before the first iteration, which on a grid includes every factorisation. */
    public Duration setUpTime() {
        return run.setUpTime();
    }

    /** Returns the time that the chains took, burn-in included. */
    public Duration samplingTime() {
        return run.samplingTime();
    }

    /** Returns what looks wrong, one sentence each, such as chains that have not mixed. */
    public List<String> warnings() {
        return warnings;
    }

    /**
     * Averages the predictions of the draws. Each call factors again every grid point that was drawn, or for Metropolis
     * 100 evenly spaced draws, or for {@code LEARNED} the few points that change the answer. So pass all the points at once.
     */
    public Prediction predict(double[][] inputs) {
        Mixture mixture =
                run.predictor().apply(Points.of("inputs", inputs, data.inputs().columns()));
        return Prediction.of(
                mixture.means(run.mean()),
                mixture.variances(),
                marginal(SamplerOutput.NOISE).mean());
    }

    private <T> T named(Map<String, T> values, String parameter) {
        T value = values.get(parameter);
        if (value == null) {
            throw new InvalidInputException("parameter must be one of " + parameters() + ", but is " + parameter);
        }
        return value;
    }
}
