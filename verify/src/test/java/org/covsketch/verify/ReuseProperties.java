package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.covsketch.Method;
import org.covsketch.gp.Family;
import org.covsketch.gp.FamilyModel;
import org.covsketch.gp.FamilyProcess;
import org.covsketch.gp.FittedModel;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Model;
import org.covsketch.gp.Prediction;
import org.covsketch.gp.Prior;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Mean;

/** Features in combination: each model is fitted, saved, loaded and updated, and then held to a dense posterior. */
class ReuseProperties {
    private static final int ROWS = 36, ADDED = 8, DRAWS = 600;
    private static final double NOISE = 0.05, MEAN = 0.3;

    @Property(tries = 150, seed = "35")
    void aRegressionIsRightHoweverItIsReused(
            @ForAll long seed,
            @ForAll boolean log,
            @ForAll boolean trend,
            @ForAll boolean labels,
            @ForAll @IntRange(min = 1, max = 3) int targets,
            @ForAll boolean gaps,
            @ForAll("solvers") Solvers.Choice solver)
            throws IOException {
        var random = new SplittableRandom(seed);
        Kernel kernel = kernel(labels);
        double[][] x = points(ROWS + ADDED, labels, random),
                y = new double[x.length][targets],
                asked = points(4, labels, random);
        for (int i = 0; i < x.length; i++) {
            for (int j = 0; j < targets; j++) {
                y[i][j] = gaps && j > 0 && random.nextInt(5) == 0
                        ? Double.NaN
                        : Math.exp(Math.sin((3 + j) * x[i][0]) + x[i][1] / 2 + random.nextGaussian() / 5);
            }
        }
        Prior prior = Prior.defaults().withKernel(kernel).withNoise(NOISE).fixed();
        prior = trend ? prior.withLinearTrend() : prior.withMean(MEAN);
        GaussianProcess fit = GaussianProcess.fitSeveral(
                Arrays.copyOf(x, ROWS),
                Arrays.copyOf(y, ROWS),
                log ? prior.withLogTransform() : prior,
                solver.atRank(8).withNeighbors(6).withRefinement(1e-10));
        Model loaded = (Model) saveAndLoad(fit);
        Model updated = loaded.updateSeveral(
                Arrays.copyOfRange(x, ROWS, x.length), Arrays.copyOfRange(y, ROWS, x.length), new double[ADDED]);
        Model last = (Model) saveAndLoad(updated.refine(Solvers.EXACT));
        assertThat(last.targets()).isEqualTo(targets);
        for (int j = 0; j < targets; j++) {
            DensePosterior before = posterior(kernel, x, y, j, ROWS, log, trend, labels),
                    after = posterior(kernel, x, y, j, x.length, log, trend, labels);
            Prediction first = loaded.predictSeveral(asked).get(j),
                    second = last.predictSeveral(asked).get(j);
            for (int i = 0; i < asked.length; i++) {
                double centre = log ? Math.log(first.lower95()[i] * first.upper95()[i]) / 2 : first.mean()[i];
                // The bound is for the trend's own coefficients, which are themselves found to the residual.
                assertThat(centre)
                        .isCloseTo(
                                before.mean(asked[i]),
                                within(fit.accuracy().meanError().orElseThrow() + (trend ? 1e-7 : 1e-12)));
                double mean = after.mean(asked[i]),
                        variance = after.variance(asked[i]),
                        expected = log ? Math.exp(mean + (variance + NOISE) / 2) : mean;
                assertThat(second.mean()[i]).isCloseTo(expected, within(1e-7));
                assertThat(second.latentSd()[i])
                        .isCloseTo(
                                log ? expected * Math.sqrt(Math.expm1(variance)) : Math.sqrt(variance), within(1e-7));
            }
            for (Model model : List.of(loaded.target(j), updated.target(j))) {
                assertSlopesAndDraws(model, points -> model.predict(points).mean(), asked);
            }
        }
    }

    @Property(tries = 100, seed = "35")
    void aFamilyIsRightHoweverItIsReused(
            @ForAll long seed,
            @ForAll Family.Kind kind,
            @ForAll boolean labels,
            @ForAll("solvers") Solvers.Choice solver)
            throws IOException {
        var random = new SplittableRandom(seed);
        double[][] x = points(ROWS, labels, random), asked = points(4, labels, random);
        double[] y = IntStream.range(0, ROWS)
                .mapToDouble(
                        i -> kind == Family.Kind.CLASSES ? i % 2 : Math.floor(3 * x[i][0] + 2 * random.nextDouble()))
                .toArray();
        Prior bare = Prior.defaults().withKernel(kernel(labels)).withMean(MEAN).fixed(),
                prior =
                        kind == Family.Kind.STUDENT || kind == Family.Kind.NEGATIVE_BINOMIAL
                                ? bare.withNoise(0.2)
                                : bare;
        // FamilyFitTest holds the exact method to a dense Laplace fit.
        FamilyProcess exact = FamilyProcess.fit(x, y, Family.of(kind), prior, Solvers.EXACT);
        var loaded = (FamilyModel) saveAndLoad(FamilyProcess.fit(x, y, Family.of(kind), prior, solver.exactFor(ROWS)));
        assertThat(means(loaded, asked)).containsExactly(means(exact, asked), within(2e-3));
        assertSlopesAndDraws(loaded, points -> means(loaded, points), asked);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> FamilyProcess.fit(x, y, Family.of(kind), prior.withLinearTrend(), Solvers.EXACT))
                .withMessageContaining("takes no trend");
    }

    @Example
    void amongManyPointsOfTheUnitSquareOnlyEqualOnesShareADraw() {
        double[][] grid = IntStream.range(0, 40_000)
                .mapToObj(i -> new double[] {Math.floor(i / 200.0) / 200, i % 200 / 200.0})
                .toArray(double[][]::new);
        grid[39_999] = grid[0];
        Prior prior =
                Prior.defaults().withKernel(kernel(false)).withNoise(NOISE).fixed();
        double[] draw = GaussianProcess.fit(
                        new double[][] {{0, 0}, {1, 1}},
                        new double[2],
                        prior,
                        Solvers.EXACT.withMethod(Method.PIVOTED).withRank(2))
                .draw(grid, 1, 1)[0];
        assertThat(draw[39_999]).isEqualTo(draw[0]);
        assertThat(Arrays.stream(draw).distinct().count()).isEqualTo(39_999);
    }

    @Provide
    Arbitrary<Solvers.Choice> solvers() {
        return Arbitraries.of(Solvers.all().toList());
    }

    private static void assertSlopesAndDraws(
            FittedModel model, Function<double[][], double[]> means, double[][] points) {
        double step = 1e-7;
        double[] at = means.apply(points),
                moved =
                        means.apply(Arrays.stream(points)
                                .map(p -> new double[] {p[0] + step, p[1]})
                                .toArray(double[][]::new));
        double[][] slopes = model.meanGradients(points);
        Matrix draws = Matrix.ofRows(model.draw(points, DRAWS, 1));
        for (int i = 0; i < points.length; i++) {
            assertThat(slopes[i][0]).isCloseTo((moved[i] - at[i]) / step, within(1e-3 * (1 + Math.abs(slopes[i][0]))));
            assertThat(Mean.average(draws.column(i)))
                    .isCloseTo(at[i], within(5 * Mean.deviation(draws.column(i)) / Math.sqrt(DRAWS)));
        }
    }

    private static double[] means(FamilyModel model, double[][] points) {
        return model.classes() == 2
                ? Matrix.ofRows(model.probabilities(points)).column(1)
                : model.predict(points).mean();
    }

    private static FittedModel saveAndLoad(FittedModel model) throws IOException {
        Path file = Files.createTempFile("reuse", ".model");
        try {
            model.save(file);
            return FittedModel.load(file);
        } finally {
            Files.delete(file);
        }
    }

    private static Kernel kernel(boolean labels) {
        return labels ? Kernel.matern(1.5, 0.4, 0.8).categorical(1) : Kernel.matern(1.5, 0.4, 0.8);
    }

    /** The rows that are added bring a label of their own. */
    private static double[][] points(int count, boolean labels, SplittableRandom random) {
        return IntStream.range(0, count)
                .mapToObj(i ->
                        new double[] {random.nextDouble(), labels ? i % (i < ROWS ? 3 : 4) : random.nextDouble()})
                .toArray(double[][]::new);
    }

    private static DensePosterior posterior(
            Kernel kernel,
            double[][] x,
            double[][] y,
            int target,
            int rows,
            boolean log,
            boolean trend,
            boolean labels) {
        int[] own = IntStream.range(0, rows)
                .filter(i -> !Double.isNaN(y[i][target]))
                .toArray();
        double[][] points = Arrays.stream(own).mapToObj(i -> x[i]).toArray(double[][]::new);
        double[] values = Arrays.stream(own)
                .mapToDouble(i -> (log ? Math.log(y[i][target]) : y[i][target]) - MEAN)
                .toArray();
        return new DensePosterior(new UniversalKriging(
                kernel,
                NOISE,
                p -> !trend ? new double[0] : labels ? new double[] {p[0], 1} : new double[] {p[0], p[1], 1},
                points,
                values));
    }

    private record DensePosterior(UniversalKriging kriging) {
        double mean(double[] x) {
            return MEAN + kriging.mean(x);
        }

        double variance(double[] x) {
            return kriging.covariance(x, x);
        }
    }
}
