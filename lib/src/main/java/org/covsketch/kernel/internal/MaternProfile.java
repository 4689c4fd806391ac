package org.covsketch.kernel.internal;

import org.covsketch.simd.ProfileKernelLoops;

/** A Matérn correlation k as a function of t = r², and its slope −2 dk/dt. */
sealed interface MaternProfile permits MaternProfile.Gaussian, MaternProfile.HalfInteger, TabulatedMatern {
    double value(double t);

    /** Computes scale·k. The output may be t. */
    void values(double scale, double[] t, double[] out, int n);

    /** Replaces the values of k at t by the slopes, which are kept finite at t = 0. */
    void valuesToSlopes(double[] t, double[] values, int n);

    /** exp(−t/2), which is its own slope. */
    record Gaussian() implements MaternProfile {
        @Override
        public double value(double t) {
            return Math.exp(-t / 2);
        }

        @Override
        public void values(double scale, double[] t, double[] out, int n) {
            ProfileKernelLoops.INSTANCE.decay(scale, 0.5, t, out, n);
        }

        @Override
        public void valuesToSlopes(double[] t, double[] values, int n) {}
    }

    /** The first ν + 1/2 terms of 1 + z + z²/3, times exp(−z), in z = √(2νt). */
    record HalfInteger(double nu) implements MaternProfile {
        /** Keeps 1/r finite, and changes it only where the slope is then multiplied by next to nothing. */
        private static final double TINY = 1e-200;

        @Override
        public double value(double t) {
            double z = Math.sqrt(2 * nu * t);
            return z > ProfileKernelLoops.FLUSH ? 0 : (1 + z * (linear() + z * quadratic())) * Math.exp(-z);
        }

        @Override
        public void values(double scale, double[] t, double[] out, int n) {
            ProfileKernelLoops.INSTANCE.rootDecay(scale, scale * linear(), scale * quadratic(), 2 * nu, t, out, n);
        }

        @Override
        public void valuesToSlopes(double[] t, double[] values, int n) {
            if (nu == 0.5) {
                for (int i = 0; i < n; i++) {
                    values[i] /= Math.sqrt(t[i] + TINY);
                }
            } else {
                // The slope is ν/(ν − 1) times the correlation of order ν − 1 at the same z.
                double factor = nu / (nu - 1);
                ProfileKernelLoops.INSTANCE.rootDecay(factor, nu > 2 ? factor : 0, 0, 2 * nu, t, values, n);
            }
        }

        private double linear() {
            return nu > 1 ? 1 : 0;
        }

        private double quadratic() {
            return nu > 2 ? 1.0 / 3 : 0;
        }
    }
}
