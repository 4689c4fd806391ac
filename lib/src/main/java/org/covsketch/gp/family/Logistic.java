package org.covsketch.gp.family;

/** The logistic function σ(x) = 1/(1 + e⁻ˣ), to full relative accuracy in both tails. */
final class Logistic {
    private Logistic() {}

    static double of(double x) {
        return 1 / (1 + Math.exp(-x));
    }

    static double log(double x) {
        return Math.min(x, 0) - Math.log1p(Math.exp(-Math.abs(x)));
    }
}
