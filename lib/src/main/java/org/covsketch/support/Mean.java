package org.covsketch.support;

import java.util.Arrays;

/** An estimate from independent draws. */
public record Mean(double value, double standardError) {
    public static Mean of(double[] draws) {
        double mean = Arrays.stream(draws).average().orElseThrow();
        double squares = Arrays.stream(draws).map(x -> (x - mean) * (x - mean)).sum();
        return new Mean(mean, Math.sqrt(squares / (draws.length - 1) / draws.length));
    }
}
