package org.covsketch.cli.flags;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.covsketch.cli.table.Schema;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.ExpressionParser;
import org.covsketch.mcmc.Gamma;
import org.covsketch.mcmc.Sampler;
import org.covsketch.mcmc.Sampling;
import org.covsketch.support.Check;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say which model to sample, under which priors, and how. */
public final class SamplingFlags {
    private static final int MOST_LENGTHS = 1_000_000;

    @Option(
            names = "--sampler",
            paramLabel = "S",
            converter = Samplers.class,
            completionCandidates = Samplers.class,
            description =
                    "${COMPLETION-CANDIDATES} (default: learned, which starts from the kernel that fit learns; gibbs if a kernel, a grid or a solver is given). Metropolis samples every parameter of the kernel; the others use a grid of lengths.")
    private @Nullable Sampler sampler;

    @Option(
            names = "--iterations",
            paramLabel = "N",
            description = "Draws kept from each chain (default: 2500; 1000 for metropolis).")
    private @Nullable Integer iterations;

    @Option(
            names = "--burn-in",
            paramLabel = "N",
            description = "Iterations that gibbs and metropolis discard before those (default: 500).")
    private @Nullable Integer burnIn;

    @Option(names = "--chains", paramLabel = "N", description = "Chains, run in parallel (default: 4).")
    private @Nullable Integer chains;

    @Option(
            names = "--kernel",
            paramLabel = "EXPR",
            description =
                    "The kernel's form, such as 'matern(nu=1.5)' (default: as for fit, or for the other samplers se with one length).")
    private @Nullable String kernel;

    @Option(
            names = "--scale-inputs",
            description = "For columns in different units: give se lengths in proportion to their standard deviations.")
    private boolean scaleInputs;

    @Option(
            names = "--lengths",
            paramLabel = "GRID",
            description =
                    "The grid: a list such as 0.5,1,2, or FIRST:LAST:COUNT in equal ratios (default: placed from the data).")
    private @Nullable String lengths;

    @Option(
            names = "--nu",
            paramLabel = "LIST",
            description = "Values of Matern's nu to cross the lengths with, such as 0.5,1.5,2.5,inf.")
    private @Nullable String nu;

    @Option(
            names = "--noise-prior",
            paramLabel = "SHAPE,RATE",
            description = "The Gamma prior of 1/noise, in the target's units (default: weak).")
    private @Nullable String noisePrior;

    @Option(
            names = "--signal-prior",
            paramLabel = "SHAPE,RATE",
            description = "The Gamma prior of 1/variance (default: weak).")
    private @Nullable String signalPrior;

    @Option(
            names = "--mean",
            paramLabel = "VALUE",
            description = "The constant mean (default: learned, or for the other samplers the target's average).")
    private @Nullable Double mean;

    /** Returns the sampler that was named, or else the one that the other flags select. */
    public Sampler sampler(boolean solverGiven) {
        boolean modelGiven = kernel != null || scaleInputs || lengths != null || nu != null;
        return sampler != null ? sampler : modelGiven || solverGiven ? Sampler.GIBBS : Sampler.LEARNED;
    }

    /** Returns whether the kernel can take a text column as one input. Any other has an indicator for each category. */
    public boolean takesCategories(Sampler chosen) {
        return kernel == null ? chosen == Sampler.LEARNED : ExpressionParser.namesCategories(kernel);
    }

    /** Returns all but the kernel, so that a bad flag shows before any table is read. */
    public Sampling sampling(Sampler chosen) {
        Sampling sampling = Sampling.defaults().withSampler(chosen);
        sampling = iterations == null ? sampling : sampling.withIterations(iterations);
        sampling = burnIn == null ? sampling : sampling.withBurnIn(Check.atLeast("--burn-in", burnIn, 0));
        sampling = chains == null ? sampling : sampling.withChains(chains);
        sampling = scaleInputs ? sampling.withScaledInputs() : sampling;
        sampling = lengths == null ? sampling : sampling.withLengths(grid(lengths));
        sampling = nu == null ? sampling : sampling.withSmoothness(numbers("--nu", nu, ","));
        sampling = noisePrior == null ? sampling : sampling.withNoisePrior(gamma("--noise-prior", noisePrior));
        sampling = signalPrior == null ? sampling : sampling.withSignalPrior(gamma("--signal-prior", signalPrior));
        return mean == null ? sampling : sampling.withMean(mean);
    }

    /** Adds the kernel, which may name the inputs. */
    public Sampling withKernel(Sampling sampling, Schema schema) {
        if (kernel == null) {
            return sampling;
        }
        Kernel parsed = Kernel.parse(kernel, schema.inputNames());
        int[] categories = schema.numberedInputs();
        return sampling.withKernel(categories.length == 0 ? parsed : parsed.categorical(categories));
    }

    private static double[] grid(String text) {
        if (!text.contains(":")) {
            return numbers("--lengths", text, ",");
        }
        double[] range = numbers("--lengths", text, ":");
        Check.that(
                range.length == 3
                        && range[0] < range[1]
                        && range[2] == Math.rint(range[2])
                        && range[2] >= 2
                        && range[2] <= MOST_LENGTHS,
                "--lengths %s must be FIRST:LAST:COUNT, with FIRST below LAST and a whole COUNT from 2 to %s",
                text,
                MOST_LENGTHS);
        return IntStream.range(0, (int) range[2])
                .mapToDouble(i -> range[0] * Math.pow(range[1] / range[0], i / (range[2] - 1)))
                .toArray();
    }

    private static Gamma gamma(String flag, String text) {
        double[] numbers = numbers(flag, text, ",");
        Check.that(numbers.length == 2, "%s must be SHAPE,RATE, but is %s", flag, text);
        return new Gamma(numbers[0], numbers[1]);
    }

    private static double[] numbers(String flag, String text, String separator) {
        double[] numbers = Arrays.stream(text.split(separator, -1))
                .mapToDouble(SamplingFlags::number)
                .toArray();
        Check.that(
                Arrays.stream(numbers).allMatch(number -> number > 0),
                "%s takes positive numbers, but is %s",
                flag,
                text);
        return numbers;
    }

    private static double number(String text) {
        try {
            return text.strip().equalsIgnoreCase("inf") ? Double.POSITIVE_INFINITY : Double.parseDouble(text);
        } catch (NumberFormatException _) {
            return Double.NaN;
        }
    }

    static final class Samplers extends Choice<Sampler> {
        Samplers() {
            super(Sampler.values());
        }
    }
}
