package org.covsketch.gp.family;

import java.util.Arrays;

/** Each row's latent value f, with its offset, and its variance v if the law needs that. Pseudo-observations are made at these. */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record LatentValues(double[] means, double[] variances) {
    public static LatentValues start(Observed data, ObservationLaw law, double mean) {
        double[] means = new double[data.size()];
        Arrays.setAll(means, i -> law.start(data.values()[i], mean + data.offsets()[i]));
        return new LatentValues(means, new double[means.length]);
    }
}
