package org.covsketch.operator.multipole;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.covsketch.matrix.Matrix;
import org.covsketch.simd.DistanceKernelLoops;
import org.covsketch.simd.ProfileKernelLoops;

/**
 * The periodic kernel on one input as its Fourier series, whose cost does not grow with the number of periods. With
 * z = 1/length², harmonic m has the variance 2e⁻ᶻIₘ(z), and the constant has e⁻ᶻI₀(z).
 */
final class Harmonics implements Features {
    private final int input;
    private final double period;
    private final DoubleUnaryOperator clock;
    private final double[] amplitudes;

    /** Keeps the harmonics that leave out no more than the tolerance. */
    Harmonics(int input, double length, double period, DoubleUnaryOperator clock, double tolerance) {
        this.input = input;
        this.period = period;
        this.clock = clock;
        double[] variances = variances(length);
        int kept = variances.length;
        for (double left = tolerance; kept > 1 && variances[kept - 1] <= left; kept--) {
            left -= variances[kept - 1];
        }
        amplitudes = Arrays.stream(variances, 0, kept).map(Math::sqrt).toArray();
    }

    /** Returns a number of harmonics beyond which the variances are far below rounding. */
    static double enough(double length) {
        return 30 + 10 / length;
    }

    /** The ratios of the Bessel functions are stable when computed downwards, and the variances add up to 1. */
    private static double[] variances(double length) {
        double[] variances = new double[(int) enough(length)];
        double ratio = 0;
        for (int m = variances.length - 1; m > 0; m--) {
            ratio = 1 / (2 * m * length * length + ratio);
            variances[m] = ratio;
        }
        variances[0] = 1;
        for (int m = 1; m < variances.length; m++) {
            variances[m] *= m == 1 ? 2 : variances[m - 1];
        }
        double total = Arrays.stream(variances).sum();
        return Arrays.stream(variances).map(variance -> variance / total).toArray();
    }

    /** The constant, and then a sine and a cosine for each harmonic. */
    @Override
    public int count() {
        return 2 * amplitudes.length - 1;
    }

    @Override
    public void multiply(int feature, Matrix points, double[] values) {
        int harmonic = (feature + 1) / 2, panel = DistanceKernelLoops.INSTANCE.panel();
        double shift = feature % 2 == 0 ? 0.5 : 0;
        double[] waves = new double[Math.ceilDiv(values.length, panel) * panel];
        for (int i = 0; i < values.length; i++) {
            waves[i] = 2 * harmonic * phase(clock.applyAsDouble(points.get(i, input))) + shift;
        }
        ProfileKernelLoops.INSTANCE.sinPi(1, waves, waves, waves.length);
        for (int i = 0; i < values.length; i++) {
            values[i] *= amplitudes[harmonic] * waves[i];
        }
    }

    /** The remainder is exact, so Unix times keep their phase. */
    private double phase(double x) {
        double cycles = Math.rint(x / period);
        return (Math.abs(cycles) < DistanceKernelLoops.MOST_CYCLES ? Math.fma(-cycles, period, x) : x % period)
                / period;
    }
}
