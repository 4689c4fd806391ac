package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The default's error falls as rows are added, also across the size at which it leaves the exact likelihood. */
@Tag("slow")
class MoreRowsTest {
    private static final int[] SIZES = {1000, 1100, 4000, 20_000};

    @Test
    void withoutNoise() {
        double[] errors = errors(Drawn::borehole, 0);
        assertFalling(errors);
        assertThat(errors[3]).isLessThan(0.015);
    }

    @Test
    void onASmoothSurfaceUnderNoise() {
        assertFalling(errors(
                random -> {
                    double a = random.nextDouble(), b = random.nextDouble(), c = random.nextDouble();
                    return new double[] {a, b, c, 10 * Math.sin(Math.PI * a * b) + 20 * (c - 0.5) * (c - 0.5)};
                },
                1));
    }

    @Test
    void onARoughMapAtAnAngle() {
        assertFalling(errors(
                random -> {
                    double x = random.nextDouble(), y = random.nextDouble();
                    return new double[] {x, y, Math.abs(Math.sin(12 * x + 9 * y)) + Math.sin(3 * x - 4 * y)};
                },
                0.1));
    }

    /** Returns the error against the function itself, at each size. */
    private static double[] errors(Function<RandomGenerator, double[]> function, double deviation) {
        Drawn truth = Drawn.of(2000, 1, function);
        Function<RandomGenerator, double[]> noisy = random -> {
            double[] row = function.apply(random);
            row[row.length - 1] += deviation * random.nextGaussian();
            return row;
        };
        // A tenth more rows gains about as much as one draw differs from another, so the small sizes take several.
        return IntStream.of(SIZES)
                .mapToDouble(n -> LongStream.rangeClosed(2, n < 2000 ? 5 : 2)
                        .mapToDouble(seed ->
                                truth.score(Drawn.of(n, seed, noisy).fit()).rmse())
                        .average()
                        .orElseThrow())
                .toArray();
    }

    private static void assertFalling(double[] errors) {
        for (int i = 1; i < errors.length; i++) {
            assertThat(errors[i]).as("%s rows", SIZES[i]).isLessThan(errors[i - 1]);
        }
    }
}
