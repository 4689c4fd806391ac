package org.covsketch.gp.internal;

import java.util.Map;
import org.covsketch.kernel.Kernel;

/**
 * All that a saved model holds.
 *
 * @param inputs how many each point has
 * @param attributes the caller's own notes
 */
public record ModelState(
        Kernel kernel, double noise, double mean, int inputs, Predictor predictor, Map<String, String> attributes) {
    public ModelState {
        attributes = Map.copyOf(attributes);
    }
}
