package org.covsketch.mcmc;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.covsketch.gp.Prior;
import org.covsketch.kernel.Kernel;
import org.covsketch.mcmc.internal.Settings;
import org.covsketch.support.Check;

/**
 * The model y = mean + f(x) + noise, its priors, and how to sample it, all in the data's own units. Immutable: each
 * {@code with} returns a copy. A setting that the chosen sampler cannot use is refused when sampling starts.
 */
public final class Sampling {
    /** Split R-hat needs two draws in each half of a chain. */
    private static final int FEWEST_ITERATIONS = 4;

    final Settings settings;

    private Sampling(Settings settings) {
        this.settings = settings;
    }

    /** Returns four chains under weak priors, with the kernel and the sampler left open. */
    public static Sampling defaults() {
        return new Sampling(new Settings());
    }

    /**
     * Sets the sampler. The default is {@code LEARNED}. It is {@code GIBBS}, by default on the squared exponential with
     * one length, if a kernel or a grid is set here or the options change how the matrix is factored or solved.
     */
    public Sampling withSampler(Sampler sampler) {
        return with(s -> s.sampler = Objects.requireNonNull(sampler, "sampler"));
    }

    /** Sets the draws kept from each chain. The default is 2500 on a grid, and 1000 for Metropolis. */
    public Sampling withIterations(int iterations) {
        return with(s -> s.iterations = OptionalInt.of(Check.atLeast("iterations", iterations, FEWEST_ITERATIONS)));
    }

    /** Sets the iterations that each Markov chain makes, and discards, before those. The default is 500. */
    public Sampling withBurnIn(int iterations) {
        return with(s -> s.burnIn = Check.atLeast("burnIn", iterations, 0));
    }

    /** Sets the number of chains, which run in parallel. The default is 4. */
    public Sampling withChains(int chains) {
        return with(s -> s.chains = Check.atLeast("chains", chains, 1));
    }

    /**
     * Sets the kernel. Fixed white terms hold the noise at their sum; free ones join the sampled noise. A grid scales
     * all the free lengths together, and holds the other parameters with a warning. Metropolis samples them all, and an
     * overall variance unless the kernel has a variance of its own. {@code LEARNED} starts learning from it.
     */
    public Sampling withKernel(Kernel kernel) {
        return with(s -> s.kernel = Objects.requireNonNull(kernel, "kernel"));
    }

    /**
     * Tells the sampler {@code LEARNED}, and selects it, what a fit would be told: which inputs are categories, say. A
     * {@linkplain Prior#fixed fixed} prior skips learning, so sampling starts from its kernel and noise, at its mean.
     */
    public Sampling withLearning(Prior prior) {
        return with(s -> s.learning = Objects.requireNonNull(prior, "prior"));
    }

    /** Gives the default kernel a length for each input, in proportion to that input's standard deviation. */
    public Sampling withScaledInputs() {
        return with(s -> s.scalesInputs = true);
    }

    /** Sets the constant mean. The default is the learned one for {@code LEARNED}, and otherwise the targets' average. */
    public Sampling withMean(double mean) {
        return with(s -> s.mean = OptionalDouble.of(Check.finite("mean", mean)));
    }

    /** Sets the prior of 1/noise. The default has shape 0.1, and a rate of 10⁻⁶ of the targets' variance. */
    public Sampling withNoisePrior(Gamma precision) {
        return with(s -> s.noisePrior = Objects.requireNonNull(precision, "precision"));
    }

    /** Sets the prior of 1/variance. The default has shape 0.5, and a rate of 0.005 of the targets' variance. */
    public Sampling withSignalPrior(Gamma precision) {
        return with(s -> s.signalPrior = Objects.requireNonNull(precision, "precision"));
    }

    /**
     * Sets the grid's values of the kernel's first length, which are equally likely beforehand. Any other lengths keep
     * their proportions. By default the grid is placed from the data, with a prior that is uniform in log length.
     */
    public Sampling withLengths(double... lengths) {
        return with(s -> s.lengths = positive("lengths", lengths));
    }

    /** Crosses the lengths with these values of Matérn's ν, which are equally likely beforehand. They may hold +∞. */
    public Sampling withSmoothness(double... nu) {
        Check.that(nu.length > 0 && Arrays.stream(nu).allMatch(value -> value > 0), "nu must hold positive numbers");
        return with(s -> s.smoothness = Arrays.stream(nu).boxed().toList());
    }

    /** Sets a grid of any kernels, with prior probabilities in proportion to the weights, or equal if none is given. */
    public Sampling withGrid(List<Kernel> kernels, double... weights) {
        Check.that(!kernels.isEmpty(), "kernels must not be empty");
        List<Double> prior =
                weights.length == 0 ? Collections.nCopies(kernels.size(), 1.0) : positive("weights", weights);
        Check.that(
                prior.size() == kernels.size(), "weights has %s entries for %s kernels", prior.size(), kernels.size());
        return with(s -> {
            s.grid = List.copyOf(kernels);
            s.gridWeights = prior;
        });
    }

    /**
     * Replaces every prior of Metropolis by a log density, up to a constant, of the logarithms of the parameters in the
     * order of {@link Posterior#parameters}, less a noise that is held. It may return −∞, and is called from several
     * threads at once.
     */
    public Sampling withLogPrior(ToDoubleFunction<double[]> logDensity) {
        return with(s -> s.logPrior = Objects.requireNonNull(logDensity, "logDensity"));
    }

    /** Replaces the adaptive random walk of Metropolis. */
    public Sampling withProposal(Proposal proposal) {
        return with(s -> s.proposal = Objects.requireNonNull(proposal, "proposal"));
    }

    /** Makes Metropolis begin from the kernel's own values and this noise (unless it is held), and skip learning. */
    public Sampling withStart(double noise) {
        return with(s -> s.startNoise = OptionalDouble.of(Check.positive("noise", noise)));
    }

    private static List<Double> positive(String name, double[] values) {
        Check.that(values.length > 0, "%s must not be empty", name);
        return Arrays.stream(values)
                .mapToObj(value -> Check.positive(name, value))
                .toList();
    }

    private Sampling with(Consumer<Settings> change) {
        Settings copy = settings.copy();
        change.accept(copy);
        return new Sampling(copy);
    }
}
