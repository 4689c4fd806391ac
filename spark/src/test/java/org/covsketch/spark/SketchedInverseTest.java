package org.covsketch.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.covsketch.spark.LocalSpark.CONTEXT;
import static org.covsketch.spark.LocalSpark.SPARK;
import static org.covsketch.spark.LocalSpark.labels;
import static org.covsketch.spark.LocalSpark.points;

import java.util.function.Supplier;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.Sketch;
import org.covsketch.inverse.Inverse;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SketchedInverseTest {
    private static final Kernel KERNEL = Kernel.matern(1.5, 0.4).times(2);
    private static final double[][] POINTS = points(2500, 1);
    private static final double[] B = labels(POINTS);

    @ParameterizedTest
    @CsvSource({"HADAMARD, DIAGONAL", "COSINE, NONE", "GAUSSIAN, DIAGONAL"})
    void matchesOneMachine(Sketch sketch, Residual residual) {
        Options options = Options.defaults()
                .withMethod(Method.SKETCH)
                .withSketch(sketch)
                .withResidual(residual)
                .withRank(40)
                .withoutRefinement()
                .withSeed(5);
        Kernel kernel = KERNEL.plus(Kernel.white(0.05));
        Inverse expected = Inverse.of(Covariance.of(kernel, POINTS), 0.05, options);
        try (var inverse = SketchedInverse.of(SPARK, kernel, POINTS, 0.05, options)) {
            assertThat(inverse.rank()).isEqualTo(40);
            assertThat(inverse.logDet()).isCloseTo(expected.logDet(), within(1e-7));
            assertThat(inverse.solve(B)).containsExactly(expected.solve(B).values(), within(1e-8));
        }
    }

    @Test
    void isExactPastTheNumericalRank() {
        Kernel smooth = Kernel.se(1);
        Inverse exact = Inverse.of(
                Covariance.of(smooth, POINTS), 0.1, Options.defaults().withMethod(Method.EXACT));
        int stored = CONTEXT.getPersistentRDDs().size();
        try (var inverse = SketchedInverse.of(
                SPARK, smooth, POINTS, 0.1, Options.defaults().withRank(100))) {
            assertThat(inverse.rank()).isLessThan(100);
            assertThat(inverse.logDet()).isCloseTo(exact.logDet(), within(1e-6));
            assertThat(inverse.solve(B)).containsExactly(exact.solve(B).values(), within(1e-6));
        }
        assertThat(CONTEXT.getPersistentRDDs()).hasSize(stored);
    }

    @Test
    void retriesChangeNothing() {
        Supplier<double[]> solve = () -> {
            try (var inverse = SketchedInverse.of(
                    SPARK, KERNEL, POINTS, 0.1, Options.defaults().withRank(20))) {
                return inverse.solve(B);
            }
        };
        assertThat(Failures.during(15, solve)).isEqualTo(solve.get());
    }

    @Test
    void refusesWhatItCannotDo() {
        Options options = Options.defaults();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SketchedInverse.of(SPARK, (x, y) -> x[0] * y[0], POINTS, 0.1, options))
                .withMessageContaining("built-in");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SketchedInverse.of(SPARK, KERNEL, POINTS, 0, options))
                .withMessageContaining("noise must be positive");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SketchedInverse.of(SPARK, KERNEL, POINTS, 0.1, options.withResidual(Residual.SDD)))
                .withMessageContaining("residual");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SketchedInverse.of(SPARK, KERNEL, POINTS, 0.1, options.withRefinement(1e-6)))
                .withMessageContaining("refinement");
    }
}
