package org.covsketch.kernel.internal;

/**
 * The Matérn correlation of any order, as a gamma mixture of squared exponentials:
 *
 * <pre>k(t) = ∫ exp(−ν(eᵘ − 1 − u) − t e⁻ᵘ/2) du / (Γ(ν) eᵛ ν⁻ᵛ),   t = r².</pre>
 *
 * The integrand is positive, log-concave and decays doubly exponentially, so the trapezoid rule converges geometrically
 * in the step. Unlike z^ν K_ν(z), nothing overflows or cancels at large ν or small t.
 */
final class MaternIntegral {
    private static final double NEGLIGIBLE = 1e-18;

    private final double nu;
    private final double stirlingRemainder;

    MaternIntegral(double nu) {
        this.nu = nu;
        this.stirlingRemainder = stirlingRemainder(nu);
    }

    /** −log k, and −log of the slope −2 dk/dt. */
    record Decay(double ofValue, double ofSlope) {}

    Decay at(double t) {
        double curvature = Math.sqrt(nu) * Math.sqrt(nu + 2 * t);
        double peak = Math.log1p(t / (nu + curvature)), step = Math.min(0.2, 0.5 / Math.sqrt(curvature));
        double least = exponent(peak, t), value = 1, slope = 1;
        for (int direction = -1; direction <= 1; direction += 2) {
            double term = 1, slopeTerm = 1;
            for (int i = direction; term > NEGLIGIBLE * value || slopeTerm > NEGLIGIBLE * slope; i += direction) {
                double logTerm = least - exponent(peak + i * step, t);
                term = Math.exp(logTerm);
                slopeTerm = Math.exp(logTerm - i * step);
                value += term;
                slope += slopeTerm;
            }
        }
        double weight = step * Math.sqrt(nu / (2 * Math.PI)), shift = least + stirlingRemainder;
        return new Decay(shift - Math.log(weight * value), shift + peak - Math.log(weight * slope));
    }

    private double exponent(double u, double t) {
        return nu * expm1MinusArgument(u) + t / 2 * Math.exp(-u);
    }

    private static double expm1MinusArgument(double u) {
        if (Math.abs(u) > 0.25) {
            return Math.expm1(u) - u;
        }
        double series = 1;
        for (int k = 14; k > 2; k--) {
            series = 1 + series * u / k;
        }
        return series * u * u / 2;
    }

    /** Returns log Γ(ν) − (ν − 1/2) log ν + ν − log(2π)/2, by its recurrence up to where Stirling's series is exact. */
    private static double stirlingRemainder(double nu) {
        double sum = 0;
        for (; nu < 16; nu++) {
            sum += (nu + 0.5) * Math.log1p(1 / nu) - 1;
        }
        double w = 1 / (nu * nu);
        return sum + (1.0 / 12 - w * (1.0 / 360 - w * (1.0 / 1260 - w * (1.0 / 1680 - w / 1188)))) / nu;
    }
}
