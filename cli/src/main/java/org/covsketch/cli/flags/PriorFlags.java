package org.covsketch.cli.flags;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.covsketch.Method;
import org.covsketch.cli.output.FileErrors;
import org.covsketch.cli.table.Table;
import org.covsketch.gp.Prior;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.ExpressionParser;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.support.Check;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say what is known of the kernel, the noise and the mean. */
public final class PriorFlags {
    @Option(
            names = "--kernel",
            paramLabel = "EXPR",
            description =
                    "Where learning starts, such as 'se(length=2) + periodic(period=1)', or @FILE (default: Matern terms with a length for each input, and whatever structure the data pay for).")
    private @Nullable String kernel;

    @Option(names = "--noise", paramLabel = "VARIANCE", description = "The variance of the noise.")
    private @Nullable Double noise;

    @Option(
            names = "--noise-column",
            paramLabel = "COL",
            description = "A column of known variances, added to the noise.")
    private @Nullable String noiseColumn;

    @Option(names = "--mean", paramLabel = "VALUE", description = "The constant mean.")
    private @Nullable Double mean;

    @Option(
            names = "--trend",
            paramLabel = "T",
            converter = TrendForms.class,
            completionCandidates = TrendForms.class,
            description =
                    "The form of the mean: ${COMPLETION-CANDIDATES} (default: constant). Linear is universal kriging.")
    private TrendForm trend = TrendForm.CONSTANT;

    @Option(
            names = "--transform",
            paramLabel = "T",
            converter = Transforms.class,
            completionCandidates = Transforms.class,
            description =
                    "Fit this function of the target, and report in its own units: ${COMPLETION-CANDIDATES} (default: none).")
    private TargetTransform transform = TargetTransform.NONE;

    @Option(names = "--fixed", description = "Learn nothing: use the kernel, noise and mean (default: 0) as given.")
    private boolean fixed;

    @Option(
            names = "--likelihood",
            paramLabel = "L",
            converter = Likelihoods.class,
            completionCandidates = Likelihoods.class,
            description = "What learning maximises: ${COMPLETION-CANDIDATES} (default: auto).")
    private Prior.Likelihood likelihood = Prior.Likelihood.AUTO;

    @Option(
            names = "--metric",
            paramLabel = "M",
            converter = Metrics.class,
            completionCandidates = Metrics.class,
            description = "A length for each input, or a learned matrix: ${COMPLETION-CANDIDATES} (default: auto).")
    private Prior.Metric metric = Prior.Metric.AUTO;

    @Option(
            names = "--warp",
            paramLabel = "W",
            converter = Warps.class,
            completionCandidates = Warps.class,
            description = "A learned monotone warp of each input: ${COMPLETION-CANDIDATES} (default: auto).")
    private Prior.Warp warp = Prior.Warp.AUTO;

    @Option(
            names = "--noise-model",
            paramLabel = "N",
            converter = NoiseModels.class,
            completionCandidates = NoiseModels.class,
            description =
                    "Whether the noise and the signal's size depend on the inputs: ${COMPLETION-CANDIDATES} (default: auto).")
    private Prior.NoiseModel noiseModel = Prior.NoiseModel.AUTO;

    /** Refuses what is wrong whatever the table holds. */
    public void check() {
        Check.nonNegative("--noise", noise == null ? 0 : noise);
        Check.finite("--mean", mean == null ? 0 : mean);
        if (kernel != null && kernel.startsWith("@")) {
            kernel = read(Path.of(kernel.substring(1)));
        }
        if (fixed) {
            Check.that(kernel != null, "--fixed needs a --kernel");
            Check.that(likelihood == Prior.Likelihood.AUTO, "--fixed learns nothing, so it takes no --likelihood");
            Check.that(
                    metric != Prior.Metric.FULL && noiseModel != Prior.NoiseModel.VARYING,
                    "--fixed learns nothing, so a full metric or a varying noise must be in its --kernel");
        }
    }

    public @Nullable String noiseColumn() {
        return noiseColumn;
    }

    /** Returns whether the kernel can take a text column as one input. Any other has an indicator for each category. */
    public boolean takesCategories(Method method) {
        return kernel == null ? method != Method.EIGENGP : ExpressionParser.namesCategories(kernel);
    }

    /** Returns the prior for a table, whose inputs the kernel may name. Some families need no noise. */
    public Prior prior(Table table, boolean needsNoise) {
        List<String> names = table.schema().inputNames();
        int[] categories = table.schema().numberedInputs();
        Prior prior = Prior.defaults()
                .withInputNames(names)
                .withCategories(categories)
                .withLineNumbers(table.lines())
                .withLikelihood(likelihood)
                .withMetric(metric)
                .withWarp(warp)
                .withNoiseModel(noiseModel);
        if (kernel != null) {
            Kernel parsed = Kernel.parse(kernel, names);
            // The number of a category is no quantity, so every text column counts as one, listed or not.
            prior = prior.withKernel(categories.length == 0 ? parsed : parsed.categorical(categories));
        }
        prior = trend == TrendForm.LINEAR ? prior.withLinearTrend() : prior;
        prior = transform == TargetTransform.LOG ? prior.withLogTransform() : prior;
        prior = noise == null ? prior : prior.withNoise(noise);
        prior = mean == null ? prior : prior.withMean(mean);
        prior = noiseColumn == null ? prior : prior.withRowNoise(table.noise());
        Check.that(
                !(fixed && needsNoise)
                        || noise != null
                        || noiseColumn != null
                        || Kernels.whiteVariance(prior.kernel().orElseThrow()) > 0,
                "--fixed needs --noise, --noise-column or a white term in the kernel");
        return fixed ? prior.fixed() : prior;
    }

    /** The expression of a large map is too long for a command line. */
    private static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw FileErrors.reading(file, e);
        }
    }

    static final class Metrics extends Choice<Prior.Metric> {
        Metrics() {
            super(Prior.Metric.values());
        }
    }

    static final class Warps extends Choice<Prior.Warp> {
        Warps() {
            super(Prior.Warp.values());
        }
    }

    static final class NoiseModels extends Choice<Prior.NoiseModel> {
        NoiseModels() {
            super(Prior.NoiseModel.values());
        }
    }

    static final class Likelihoods extends Choice<Prior.Likelihood> {
        Likelihoods() {
            super(Prior.Likelihood.values());
        }
    }

    enum TrendForm {
        CONSTANT,
        LINEAR
    }

    enum TargetTransform {
        NONE,
        LOG
    }

    static final class TrendForms extends Choice<TrendForm> {
        TrendForms() {
            super(TrendForm.values());
        }
    }

    static final class Transforms extends Choice<TargetTransform> {
        Transforms() {
            super(TargetTransform.values());
        }
    }
}
