package org.covsketch.simd;

import static org.covsketch.simd.Twins.FUSED;
import static org.covsketch.simd.Twins.fma;

final class ScalarProfileKernelLoops implements ProfileKernelLoops, Series {
    @Override
    public void decay(double scale, double rate, double[] x, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            double z = rate * x[i];
            out[i] = z > FLUSH ? 0 : timesDecay(scale, z);
        }
    }

    @Override
    public void rootDecay(double c0, double c1, double c2, double rate, double[] x, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            double z = Math.sqrt(rate * x[i]);
            out[i] = z > FLUSH ? 0 : timesDecay(fma(fma(z, c2, c1), z, c0), z);
        }
    }

    @Override
    public void log1p(double rate, double[] x, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            double q = rate * x[i];
            out[i] = q > 0x1p1000 ? Double.POSITIVE_INFINITY : Math.log1p(q);
        }
    }

    @Override
    public void sinPi(double rate, double[] x, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            double u = x[i] * rate, rounded = u + ROUNDER, f = u - (rounded - ROUNDER), f2 = f * f;
            double series =
                    fma(fma(fma(fma(fma(fma(fma(f2, S7, S6), f2, S5), f2, S4), f2, S3), f2, S2), f2, S1), f2, S0);
            double sine = fma(f, Math.PI, series * f2 * f);
            out[i] = (Double.doubleToRawLongBits(rounded) & 1) == 0 ? sine : -sine;
        }
    }

    /** Returns factor·exp(−z). The reduction of z is exact only with a fused multiply-add. */
    private static double timesDecay(double factor, double z) {
        if (!FUSED) {
            return factor * Math.exp(-z);
        }
        double t = Math.fma(z, -1 / LN2, ROUNDER + BIAS), m = t - (ROUNDER + BIAS);
        double r = Math.fma(m, LN2_TAIL, Math.fma(m, LN2, z)), q = r * r;
        double p = Math.fma(Math.fma(r, E9, E8), q, Math.fma(r, E7, E6));
        p = Math.fma(Math.fma(p, q, Math.fma(r, E5, E4)), q, Math.fma(r, E3, E2));
        p = Math.fma(Math.fma(p, q, Math.fma(r, E1, E0)), q, -r);
        double scaled = Double.longBitsToDouble(Double.doubleToRawLongBits(t) << FRACTION_BITS) * factor;
        return Math.fma(p, scaled, scaled);
    }
}
