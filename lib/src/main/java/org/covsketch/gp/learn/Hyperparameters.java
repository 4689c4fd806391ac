package org.covsketch.gp.learn;

import java.util.List;
import java.util.stream.Stream;
import org.covsketch.gp.Prior.Likelihood;
import org.covsketch.gp.internal.Level;
import org.covsketch.kernel.Kernel;
import org.jspecify.annotations.Nullable;

/**
 * A model ready to be conditioned on data, in the data's own units.
 *
 * @param kernel the covariance of the latent function, without white terms
 * @param noise the variance that every observation shares, white terms included and known row variances not
 * @param mean the constant mean
 * @param warnings what the user should know about how these were found
 * @param likelihood the likelihood that learning ended on, or null if none was maximised
 * @param others the mean and scale of each target after the first
 */
public record Hyperparameters(
        Kernel kernel,
        double noise,
        double mean,
        List<String> warnings,
        @Nullable Likelihood likelihood,
        List<Level> others) {
    public Hyperparameters {
        warnings = List.copyOf(warnings);
        others = List.copyOf(others);
    }

    public Hyperparameters(Kernel kernel, double noise, double mean, List<String> warnings) {
        this(kernel, noise, mean, warnings, null, List.of());
    }

    /** Returns the level of every target. The first one's scale is 1. */
    public List<Level> levels() {
        return Stream.concat(Stream.of(new Level(mean, 1)), others.stream()).toList();
    }
}
