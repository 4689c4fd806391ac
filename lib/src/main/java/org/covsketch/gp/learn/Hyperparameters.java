package org.covsketch.gp.learn;

import java.util.List;
import org.covsketch.gp.Prior.Likelihood;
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
 */
public record Hyperparameters(
        Kernel kernel,
        double noise,
        double mean,
        List<String> warnings,
        @Nullable Likelihood likelihood) {
    public Hyperparameters {
        warnings = List.copyOf(warnings);
    }

    public Hyperparameters(Kernel kernel, double noise, double mean, List<String> warnings) {
        this(kernel, noise, mean, warnings, null);
    }
}
