package org.covsketch.simd;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class KernelLoopsTest {
    private static final int N = 1 << 15;
    private static final ProfileKernelLoops VECTOR =
            Simd.choose(ProfileKernelLoops.class, ScalarProfileKernelLoops::new);

    private interface Loop {
        void run(ProfileKernelLoops loops, double[] x, double[] out);
    }

    @Test
    void vectorLoopsAreInUseUnlessTurnedOff() {
        String prefix = "0".equals(System.getProperty(Simd.WIDTH_PROPERTY)) ? "Scalar" : "Panama";
        assertThat(VECTOR.getClass().getSimpleName()).startsWith(prefix);
    }

    @Test
    void exponentialKeepsItsBoundAndFlushes() {
        double[] z = new SplittableRandom(1).doubles(N, -700, 345).toArray(), out = new double[N];
        System.arraycopy(new double[] {0, 345, 345.001, 720, 1e300, Double.POSITIVE_INFINITY}, 0, z, 0, 6);
        VECTOR.decay(1, 1, z, out, N);
        assertThat(out).startsWith(1, out[1], 0, 0, 0, 0);
        // The reference is itself rounded, and doubles differ by whole ulps.
        assertThat(worstUlps(
                        z,
                        t -> t > ProfileKernelLoops.FLUSH ? 0 : Math.exp(-t),
                        (loops, x, y) -> loops.decay(1, 1, x, y, N)))
                .isLessThanOrEqualTo(1.5);
    }

    @Test
    void otherFunctionsMatchTheJdks() {
        double[] wide =
                new SplittableRandom(2).doubles(N, -30, 30).map(Math::exp).toArray();
        wide[0] = 0;
        wide[1] = Double.POSITIVE_INFINITY;
        assertThat(worstUlps(wide, Math::log1p, (loops, x, y) -> loops.log1p(1, x, y, N)))
                .isLessThanOrEqualTo(2);
        DoubleUnaryOperator matern = t -> {
            double z = Math.sqrt(5 * t);
            return z > ProfileKernelLoops.FLUSH ? 0 : (1 + z * (1 + z * 0.3)) * Math.exp(-z);
        };
        assertThat(worstUlps(wide, matern, (loops, x, y) -> loops.rootDecay(1, 1, 0.3, 5, x, y, N)))
                .isLessThanOrEqualTo(6);
        double[] cycles = new SplittableRandom(3).doubles(N, -9, 9).toArray();
        DoubleUnaryOperator sine =
                u -> Math.sin(Math.PI * (Math.rint(u) % 2 == 0 ? u - Math.rint(u) : Math.rint(u) - u));
        assertThat(worstUlps(cycles, sine, (loops, x, y) -> loops.sinPi(1, x, y, N)))
                .isLessThanOrEqualTo(3);
    }

    private static double worstUlps(double[] x, DoubleUnaryOperator reference, Loop loop) {
        double[] expected = Arrays.stream(x).map(reference).toArray(), actual = new double[N];
        loop.run(VECTOR, x, actual);
        return IntStream.range(0, N)
                .mapToDouble(
                        i -> actual[i] == expected[i] ? 0 : Math.abs(actual[i] - expected[i]) / Math.ulp(expected[i]))
                .max()
                .orElseThrow();
    }
}
