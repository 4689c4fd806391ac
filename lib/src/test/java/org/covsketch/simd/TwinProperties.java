package org.covsketch.simd;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.covsketch.matrix.Matrix;

/** A call may run on either loop of a pair, so the two must give the same bits. */
class TwinProperties {
    @Property(seed = "1", tries = 200)
    void arrays(@ForAll long seed) {
        assertTwins(ArrayLoops.class, new ScalarArrayLoops(), seed, (loops, random) -> {
            int n = random.nextInt(120);
            double[] x = draws(random, n + 3), y = draws(random, n + 5), z = draws(random, n + 2);
            z[0] = loops.dot(x, 3, y, 1, n);
            z[1] = loops.axpyDot(0.3, x, 2, y, 5, z, 2, n);
            loops.axpy(-1.7, x, 1, y, 2, n);
            loops.multiply(0.9, y, 4, x, 0, n);
            loops.scale(1.1, x, 0, x, 0, n);
            return List.of(x, y, z);
        });
    }

    @Property(seed = "2", tries = 50)
    void distances(@ForAll long seed) {
        assertTwins(DistanceKernelLoops.class, new ScalarDistanceKernelLoops(), seed, (loops, random) -> {
            int height = loops.panel() * random.nextInt(1, 4),
                    width = 2 * random.nextInt(1, 9),
                    inputs = random.nextInt(1, 6),
                    k = inputs - 1;
            double[] x = draws(random, height * inputs), y = draws(random, DistanceKernelLoops.WIDTH * inputs);
            double[] squares = new double[height * width], gaps = squares.clone(), cycles = squares.clone();
            y[0] = x[0];
            loops.squaredDistances(x, height, y, width, inputs, draws(random, inputs), squares);
            loops.addMismatches(x, height, y, width, inputs, 0, 0.7, squares);
            loops.differences(x, height, y, width, inputs, k, gaps);
            loops.cycles(x, height, y, width, inputs, k, 0.3, cycles);
            return List.of(squares, gaps, cycles, new double[] {
                loops.weightedSquares(x, height, y, width, inputs, k, draws(random, height * width))
            });
        });
    }

    @Property(seed = "3", tries = 30)
    void profiles(@ForAll long seed) {
        assertTwins(ProfileKernelLoops.class, new ScalarProfileKernelLoops(), seed, (loops, random) -> {
            double[] x = random.doubles(256, -30, 14).map(Math::exp).toArray(),
                    plain = x.clone(),
                    rooted = x.clone(),
                    sines = x.clone();
            x[0] = 0;
            loops.sinPi(-2, x, sines, x.length);
            x[1] = Double.POSITIVE_INFINITY;
            loops.decay(1.3, 0.5, x, plain, x.length);
            loops.rootDecay(1.3, 0.7, 0.2, 3, x, rooted, x.length);
            return List.of(plain, rooted, sines);
        });
    }

    @Property(seed = "4", tries = 30)
    void products(@ForAll long seed) {
        assertTwins(ProductLoops.class, new ScalarProductLoops(), seed, (loops, random) -> {
            int mr = loops.mr(), depth = random.nextInt(ProductLoops.NR, 40);
            double[] a = draws(random, mr * depth), strip = new double[ProductLoops.STRIP * ProductLoops.NR];
            MemorySegment packed = Arena.ofAuto().allocate(8L * a.length, 64);
            loops.packA(a, 0, mr, 1, depth, packed);
            loops.multiply(depth, packed, 0, draws(random, depth * ProductLoops.B_RUN), 0, strip, 0);
            loops.substitute(packed, 0, 8L * a.length, mr, draws(random, 64), 0, strip);
            loops.unpackA(packed, 1, depth, a, 0, mr);

            int stride = 56, rows = random.nextInt(13, 40);
            double[] small = draws(random, stride * 16), sums = new double[ProductLoops.DOT_SPACE];
            loops.dots(small, 0, 4 * stride, stride, 40, sums);
            loops.eliminateFour(small, stride, 8, rows);
            loops.finishColumn(small, stride, 10, rows, 0.7);
            return List.of(
                    a,
                    strip,
                    Arrays.copyOf(sums, 12),
                    Matrix.wrap(small, stride, 16)
                            .block(10, 8, rows - 10, 4)
                            .copy()
                            .data());
        });
    }

    @Property(seed = "5", tries = 30)
    void searches(@ForAll long seed) {
        assertTwins(SearchLoops.class, new ScalarSearchLoops(), seed, (loops, random) -> {
            double[] query = draws(random, 3),
                    scales = random.doubles(3).toArray(),
                    boxes = draws(random, 6 * SearchLoops.BOXES);
            double[] toPoints = new double[SearchLoops.POINTS], toBoxes = new double[SearchLoops.BOXES];
            Arrays.sort(boxes, 0, 2 * SearchLoops.BOXES);
            Arrays.sort(boxes, 2 * SearchLoops.BOXES, boxes.length);
            loops.toBoxes(boxes, 0, query, scales, toBoxes);
            int near = loops.toPoints(draws(random, 3 * SearchLoops.POINTS), 0, query, scales, 0.5, toPoints);
            return List.of(toPoints, toBoxes, new double[] {near});
        });
    }

    private static <T> void assertTwins(
            Class<T> type, T twin, long seed, BiFunction<T, SplittableRandom, List<double[]>> work) {
        Assume.that(Simd.bits() > 0);
        assertThat(bits(work.apply(twin, new SplittableRandom(seed))))
                .isEqualTo(bits(work.apply(Simd.vector(type), new SplittableRandom(seed))));
    }

    private static long[] bits(List<double[]> results) {
        return results.stream()
                .flatMapToDouble(Arrays::stream)
                .mapToLong(Double::doubleToLongBits)
                .toArray();
    }

    private static double[] draws(SplittableRandom random, int count) {
        return random.doubles(count, -1, 1).toArray();
    }
}
