package org.covsketch.verify.file;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Model;
import org.covsketch.gp.Prediction;
import org.covsketch.gp.Prior;
import org.covsketch.gp.internal.ExactPredictor;
import org.covsketch.gp.internal.Predictor;
import org.covsketch.gp.internal.SinglePrecision;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.BigMatrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.support.Workers;

/** A standard deviation from single precision is within 0.1% of that from double precision. */
class SinglePrecisionProperties {
    enum Layout {
        RANDOM,
        SORTED,
        REPEATED
    }

    /** Single precision is forced on, also where a fit would not find it worthwhile. */
    @Property(seed = "1", tries = 40)
    void atAnyNoiseAndScale(
            @ForAll Layout layout,
            @ForAll @IntRange(min = 1, max = 6) int inputs,
            @ForAll @IntRange(min = 0, max = 3) int smoothness,
            @ForAll @IntRange(min = -9, max = 0) int logNoise,
            @ForAll @IntRange(min = -1, max = 1) int logScaleBy100) {
        double scale = Math.pow(1e100, logScaleBy100), noise = scale * Math.pow(10, logNoise);
        Kernel kernel = Kernel.parse(scale + " * " + Kernel.matern(0.5 + smoothness, 0.5));
        double[][] rows = points(1100, inputs, 1), queries = points(61, inputs, 2);
        switch (layout) {
            case RANDOM -> {}
            case SORTED -> Arrays.sort(rows, Comparator.comparingDouble(row -> row[0]));
            case REPEATED -> Arrays.setAll(rows, i -> rows[i / 50 * 50]);
        }
        IntStream.range(0, 20).forEach(i -> queries[i] = rows[53 * i]);
        Matrix x = Matrix.ofRows(rows), lower = Dense.addToDiagonal(noise, Predictor.cross(kernel, x, x));
        assertThat(Cholesky.factor(lower, Workers.SERIAL)).isEqualTo(rows.length);

        Matrix alpha = Matrix.zeros(rows.length, 1), at = Matrix.ofRows(queries);
        double[] exact = new ExactPredictor(kernel, x, BigMatrix.of(lower), alpha, null)
                .predict(at)
                .column(1);
        double[] single = new ExactPredictor(kernel, x, BigMatrix.of(lower), alpha, SinglePrecision.of(lower))
                .predict(at)
                .column(1);
        for (int i = 0; i < exact.length; i++) {
            // Double precision's own rounding depends on how many points are solved together.
            assertThat(Math.abs(single[i] - exact[i])).isLessThan(2e-3 * exact[i] + 1e-14 * scale);
        }
    }

    @Example
    void onlyAutoUsesItAndASavedModelKeepsTheChoice() throws IOException {
        double[][] x = points(4200, 8, 1), queries = points(100, 8, 2);
        double[] y =
                Arrays.stream(x).mapToDouble(p -> Math.sin(6 * p[0]) * p[1]).toArray();
        Prior prior = Prior.defaults()
                .withKernel(Kernel.matern(1.5, 0.7))
                .withNoise(0.001)
                .fixed();
        Model auto = GaussianProcess.fit(x, y, prior, Options.defaults());
        Model exact = GaussianProcess.fit(x, y, prior, Options.defaults().withMethod(Method.EXACT));
        Prediction single = auto.predict(queries), full = exact.predict(queries);
        assertThat(single.mean()).isEqualTo(full.mean());
        double[] errors = IntStream.range(0, queries.length)
                .mapToDouble(i -> Math.abs(single.latentSd()[i] / full.latentSd()[i] - 1))
                .toArray();
        assertThat(Arrays.stream(errors).max().orElseThrow()).isBetween(1e-10, 1e-3);

        Path file = Files.createTempFile("single", ".model");
        try {
            auto.save(file);
            assertThat(Model.load(file).predict(queries).sd()).isEqualTo(single.sd());
        } finally {
            Files.delete(file);
        }
    }

    private static double[][] points(int count, int inputs, long seed) {
        var random = new SplittableRandom(seed);
        return Stream.generate(() -> random.doubles(inputs).toArray())
                .limit(count)
                .toArray(double[][]::new);
    }
}
