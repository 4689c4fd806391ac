package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.covsketch.KernelProduct;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Model;
import org.covsketch.gp.Prediction;
import org.covsketch.gp.Prior;
import org.covsketch.kernel.CalendarYears;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.support.Workers;

/** Fits on the sphere and on dates, against a dense solve with kernels that are written out by other formulas. */
class PlaceAndTimeProperties {
    private static final double NOISE = 0.05;

    private static final List<Options> SOLVERS = List.of(
            Options.defaults(),
            Options.defaults()
                    .withMethod(Method.RPCHOLESKY)
                    .withRank(30)
                    .withResidual(Residual.NEIGHBORS)
                    .withRefinement(1e-10));

    @Property(tries = 4, seed = "1")
    void aFitOnTheSphereIsTheDenseOne(@ForAll long seed) throws IOException {
        var random = new SplittableRandom(seed);
        Kernel reference = (a, b) -> {
            double north = Math.sin(Math.toRadians(a[1] - b[1]) / 2), east = Math.sin(Math.toRadians(a[0] - b[0]) / 2);
            double chord = 2
                    * 6371
                    * Math.sqrt(north * north
                            + Math.cos(Math.toRadians(a[1])) * Math.cos(Math.toRadians(b[1])) * east * east);
            return Math.exp(-Math.hypot(chord / 4000, (a[2] - b[2]) / 3));
        };
        Prior prior =
                Prior.defaults().withKernel(Kernel.matern(0.5, 4000, 4000, 3)).withSphere(0, 1);
        check(prior, reference, SOLVERS, random, () -> new double[] {
            random.nextDouble(-180, 380), Math.clamp(random.nextDouble(-95, 95), -90, 90), random.nextDouble()
        });
    }

    @Property(tries = 4, seed = "2")
    void aFitWithSeasonsOnDatesIsTheDenseOne(@ForAll long seed) throws IOException {
        var random = new SplittableRandom(seed);
        Kernel reference = (a, b) -> {
            double days = Duration.between(CalendarYears.toDate(a[0]), CalendarYears.toDate(b[0]))
                            .toSeconds()
                    / 86_400.0;
            return Math.exp(-2 * Math.pow(Math.sin(Math.PI * days / 7), 2) - Math.pow((a[0] - b[0]) / 2, 2) / 2);
        };
        Prior prior = Prior.defaults()
                .withKernel(Kernel.periodic(1, Duration.ofDays(7)).times(Kernel.se(2)));
        List<Options> solvers = List.of(SOLVERS.getFirst(), SOLVERS.getLast().withProduct(KernelProduct.MULTIPOLE));
        check(prior, reference, solvers, random, () -> new double[] {
            CalendarYears.of(LocalDateTime.of(2019, 1, 1, 0, 0).plusHours(random.nextInt(26_000)))
        });
    }

    @Example
    void theDefaultFitIsTheSameInAnyConventionOfLongitude() {
        var random = new SplittableRandom(3);
        double[][] across = Stream.generate(() -> new double[] {random.nextDouble(150, 210), random.nextDouble(40, 90)})
                .limit(150)
                .toArray(double[][]::new);
        double[] targets = Arrays.stream(across)
                .mapToDouble(p -> Math.sin(p[0] / 10) * (90 - p[1]) / 30 + 0.05 * random.nextGaussian())
                .toArray();
        double[][] split = Arrays.stream(across)
                .map(p -> new double[] {p[0] > 180 ? p[0] - 360 : p[0], p[1]})
                .toArray(double[][]::new);
        Prior prior = Prior.defaults().withSphere(0, 1).withLinearTrend();
        GaussianProcess a = GaussianProcess.fit(across, targets, prior, Options.defaults()),
                b = GaussianProcess.fit(split, targets, prior, Options.defaults());
        assertThat(a.kernel().toString()).contains("sphere=[1, 2]").doesNotContain("angle", "linear");
        assertThat(a.trend()).extracting(each -> each.input()).containsExactlyInAnyOrder(-1, 1);
        assertThat(b.predictMean(across)).containsExactly(a.predictMean(split), within(1e-6));
        assertThat(b.relevance()).containsExactly(a.relevance(), within(1e-6));
        assertThatThrownBy(() -> GaussianProcess.fit(across, targets, prior.withSphere(1, 0), Options.defaults()))
                .hasMessageContaining("swapped");
    }

    private static void check(
            Prior prior, Kernel reference, List<Options> solvers, SplittableRandom random, Supplier<double[]> point)
            throws IOException {
        double[][] x = Stream.generate(point).limit(120).toArray(double[][]::new),
                asked = Stream.generate(point).limit(10).toArray(double[][]::new);
        double[] y = random.doubles(x.length, -1, 1).toArray();
        Matrix lower = Matrix.zeros(x.length, x.length), cross = Matrix.zeros(x.length, asked.length);
        reference.fill(Matrix.ofRows(x), Matrix.ofRows(x), lower);
        reference.fill(Matrix.ofRows(x), Matrix.ofRows(asked), cross);
        Cholesky.factor(Dense.addToDiagonal(NOISE, lower), Workers.SERIAL);
        Matrix weights = Cholesky.solve(lower, cross.copy(), Workers.SERIAL);
        double[] mean = IntStream.range(0, asked.length)
                .mapToDouble(j -> Dense.dot(weights.column(j), y))
                .toArray();
        double[] sd = IntStream.range(0, asked.length)
                .mapToDouble(j -> Math.sqrt(1 - Dense.dot(weights, j, cross, j)))
                .toArray();
        Path file = Files.createTempFile("place-and-time", ".model");
        file.toFile().deleteOnExit();
        for (Options options : solvers) {
            GaussianProcess fit =
                    GaussianProcess.fit(x, y, prior.withNoise(NOISE).fixed(), options);
            fit.save(file);
            Prediction prediction = Model.load(file).predict(asked);
            assertThat(prediction.mean()).containsExactly(mean, within(1e-7));
            if (fit.plan().method() == Method.EXACT) {
                assertThat(prediction.latentSd()).containsExactly(sd, within(1e-7));
            }
        }
    }
}
