package org.covsketch.simd;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class KernelLoopsTest {
    private static final int N = 1 << 15;
    private static final ProfileKernelLoops VECTOR = ProfileKernelLoops.INSTANCE,
            SCALAR = new ScalarProfileKernelLoops();

    private interface Loop {
        void run(ProfileKernelLoops loops, double[] x, double[] out);
    }

    @Test
    void vectorLoopsAreInUseUnlessTurnedOff() {
        String prefix = "0".equals(System.getProperty(Simd.WIDTH_PROPERTY)) ? "Scalar" : "Panama";
        assertThat(VECTOR.getClass().getSimpleName()).startsWith(prefix);
        assertThat(DistanceKernelLoops.INSTANCE.getClass().getSimpleName()).startsWith(prefix);
    }

    @Test
    void exponentialKeepsItsBoundAndFlushes() {
        double[] z = new SplittableRandom(1).doubles(N, -700, 345).toArray(), out = new double[N];
        System.arraycopy(new double[] {0, 345, 345.001, 720, 1e300, Double.POSITIVE_INFINITY}, 0, z, 0, 6);
        VECTOR.decay(1, 1, z, out, N);
        assertThat(out).startsWith(1, out[1], 0, 0, 0, 0);
        // The reference is itself rounded, and doubles differ by whole ulps.
        assertThat(worstUlps(z, (loops, x, y) -> loops.decay(1, 1, x, y, N))).isLessThanOrEqualTo(1.5);
    }

    @Test
    void otherFunctionsMatchTheScalarLoops() {
        double[] wide =
                new SplittableRandom(2).doubles(N, -30, 30).map(Math::exp).toArray();
        wide[0] = 0;
        wide[1] = Double.POSITIVE_INFINITY;
        assertThat(worstUlps(wide, (loops, x, y) -> loops.log1p(1, x, y, N))).isLessThanOrEqualTo(2);
        assertThat(worstUlps(wide, (loops, x, y) -> loops.rootDecay(1, 1, 0.3, 5, x, y, N)))
                .isLessThanOrEqualTo(6);
        double[] cycles = new SplittableRandom(3).doubles(N, -9, 9).toArray();
        assertThat(worstUlps(cycles, (loops, x, y) -> loops.sinPi(1, x, y, N))).isLessThanOrEqualTo(3);
    }

    private static double worstUlps(double[] x, Loop loop) {
        double[] expected = new double[N], actual = new double[N];
        loop.run(SCALAR, x, expected);
        loop.run(VECTOR, x, actual);
        return IntStream.range(0, N)
                .mapToDouble(
                        i -> actual[i] == expected[i] ? 0 : Math.abs(actual[i] - expected[i]) / Math.ulp(expected[i]))
                .max()
                .orElseThrow();
    }
}
