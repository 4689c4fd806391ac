package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.concurrent.ForkJoinPool;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.covsketch.AccuracyException;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.gp.Family;
import org.covsketch.gp.Family.Kind;
import org.covsketch.gp.FamilyModel;
import org.covsketch.gp.FamilyPrediction;
import org.covsketch.gp.FamilyProcess;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Model;
import org.covsketch.gp.Prior;
import org.covsketch.gp.family.BernoulliLaw;
import org.covsketch.gp.family.NegativeBinomialLaw;
import org.covsketch.gp.family.PoissonLaw;
import org.covsketch.gp.family.StudentLaw;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Mean;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Families through the exported API: references, every solver, files, and what learning recovers. */
class FamilyFitTest {
    private static final Prior FIXED = Prior.defaults()
            .withKernel(Kernel.parse("3 * matern(nu=1.5, length=0.4)"))
            .fixed();
    private static final double[][] NEW = points(200, 99);

    @TempDir
    Path folder;

    /** scikit-learn averages the logistic function by a fit of five error functions, which is good to about 3e-4. */
    @ParameterizedTest
    @CsvFileSource(resources = "/laplace_classifier.tsv", delimiter = '\t')
    void twoClassesAgreeWithScikitLearn(String kernel, double logLikelihood, String probabilities) {
        double[][] x = IntStream.range(0, 57)
                .mapToObj(i -> new double[] {Math.sin(i), Math.cos(3.0 * i)})
                .toArray(double[][]::new);
        double[] y = IntStream.range(0, 50)
                .mapToDouble(i -> x[i][0] * x[i][1] + 0.3 * Math.sin(17.0 * i) > 0 ? 1 : 0)
                .toArray();
        var fit = FamilyProcess.fit(
                Arrays.copyOf(x, 50),
                y,
                Family.of(Kind.CLASSES),
                FIXED.withKernel(Kernel.parse(kernel)),
                Options.defaults());
        assertThat(fit.logLikelihood()).isCloseTo(logLikelihood, within(1e-3));
        assertThat(Matrix.ofRows(fit.probabilities(Arrays.copyOfRange(x, 50, 57)))
                        .column(1))
                .containsExactly(
                        Pattern.compile(" ")
                                .splitAsStream(probabilities)
                                .mapToDouble(Double::parseDouble)
                                .toArray(),
                        within(5e-4));
    }

    @ParameterizedTest
    @EnumSource(Example.class)
    void everySolverThatMissesNothingGivesTheExactFit(Example example) {
        FamilyProcess exact = example.fixed(40, Solvers.EXACT);
        Solvers.lowRank().forEach(choice -> {
            FamilyProcess fit = example.fixed(40, choice.exactFor(40));
            assertThat(predictions(fit)).as("%s", choice).containsExactly(predictions(exact), within(1e-5));
            assertThat(fit.logLikelihood()).as("%s", choice).isCloseTo(exact.logLikelihood(), within(1e-5));
        });
    }

    @Test
    void refinementFindsTheExactMode() {
        Options rough =
                Options.defaults().withRank(8).withResidual(Residual.DIAGONAL).withRefinement(1e-9);
        assertThat(Example.POISSON.fixed(200, rough).latent().predictMean(NEW))
                .containsExactly(
                        Example.POISSON.fixed(200, Solvers.EXACT).latent().predictMean(NEW), within(1e-6));
    }

    @Test
    void manyClassesRegressTheirIndicators() {
        double[][] x = points(60, 1);
        double[] y = Example.THREE_CLASSES.draw(x);
        Model latent = Example.THREE_CLASSES.fixed(60, Solvers.EXACT).latent();
        for (int c = 0; c < 3; c++) {
            int own = c;
            double[] indicator =
                    Arrays.stream(y).map(label -> label == own ? 1 : 0).toArray();
            double share = (Arrays.stream(indicator).sum() + 0.5) / 61.5;
            assertThat(latent.target(c).predictMean(NEW))
                    .containsExactly(
                            GaussianProcess.fit(
                                            x, indicator, FIXED.withNoise(0.3).withMean(share), Solvers.EXACT)
                                    .predictMean(NEW),
                            within(1e-10));
        }
    }

    @ParameterizedTest
    @EnumSource(Example.class)
    void aSavedModelPredictsTheSameAndIsNoRegression(Example example) throws IOException {
        FamilyModel model = example.fixed(80, Options.defaults().withRank(10)).withAttribute("note", "kept");
        Path file = folder.resolve("model");
        model.save(file);
        FamilyModel loaded = FamilyModel.load(file);
        assertThat(predictions(loaded)).containsExactly(predictions(model));
        assertThat(loaded.attributes()).containsEntry("note", "kept");
        assertThat(loaded.degreesOfFreedom()).isEqualTo(model.degreesOfFreedom());
        assertThat(FamilyModel.isSavedIn(file)).isTrue();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Model.load(file))
                .withMessageContaining("family " + example.kind);
        model.latent().save(file);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> FamilyModel.load(file, Options.defaults()))
                .withMessageContaining("Gaussian");
    }

    @ParameterizedTest
    @EnumSource(Example.class)
    @Tag("slow")
    void learningOnNeighboursPredictsNearlyAsWellAsTheTruthOnAnyThreads(Example example) {
        double[][] x = points(1100, 1), test = points(1000, 2);
        double[] y = example.draw(x), held = example.draw(test);
        FamilyProcess fit = FamilyProcess.fit(x, y, Family.of(example.kind));
        double[][] probabilities = fit.classes() > 0 ? fit.probabilities(test) : new double[0][];
        double[] logs = fit.classes() > 0
                ? IntStream.range(0, held.length)
                        .mapToDouble(i -> Math.log(probabilities[i][(int) held[i]]))
                        .toArray()
                : fit.predict(test).logDensity(held);
        double truth = IntStream.range(0, held.length)
                .mapToDouble(i -> example.logDensity(held[i], test[i]))
                .average()
                .orElseThrow();
        assertThat(fit.likelihood())
                .contains(example == Example.THREE_CLASSES ? Prior.Likelihood.NEIGHBORS : Prior.Likelihood.BLOCKS);
        assertThat(Mean.average(logs)).isGreaterThan(truth - 0.04);
        if (example == Example.NEGATIVE_BINOMIAL || example == Example.STUDENT) {
            assertThat(fit.noise()).isCloseTo(Example.NOISE, withinPercentage(25));
        }
        if (example == Example.TWO_CLASSES) {
            try (var pool = new ForkJoinPool(3)) {
                assertThat(predictions(FamilyProcess.fit(
                                x,
                                y,
                                Family.of(example.kind),
                                Prior.defaults(),
                                Options.defaults().withPool(pool))))
                        .containsExactly(predictions(fit));
            }
        }
    }

    @Test
    void separableClassesInSortedRowsGetConfidentProbabilities() {
        double[][] x = points(150, 3);
        Arrays.sort(x, Comparator.comparingDouble(row -> row[0] + row[1]));
        FamilyProcess fit = FamilyProcess.fit(x, each(x, row -> row[0] + row[1] > 1 ? 1 : 0), Family.of(Kind.CLASSES));
        assertThat(Matrix.ofRows(fit.probabilities(new double[][] {{0.2, 0.3}, {0.8, 0.7}}))
                        .column(1))
                .containsExactly(new double[] {0, 1}, within(0.03));
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    @Tag("slow")
    void aClassOfOneRowStaysRare(int classes) {
        double[][] x = points(150, 4);
        double[] y = each(x, row -> classes == 3 && row[0] > 0.5 ? 1 : 0);
        y[7] = classes - 1;
        double[] rare = Matrix.ofRows(
                        FamilyProcess.fit(x, y, Family.of(Kind.CLASSES)).probabilities(NEW))
                .column(classes - 1);
        assertThat(Mean.average(rare)).isBetween(1e-4, 0.05);
    }

    @ParameterizedTest
    @EnumSource(names = {"POISSON", "NEGATIVE_BINOMIAL"})
    void countsOfZeroAndOfMillionsConverge(Kind kind) {
        double[][] x = points(120, 5);
        FamilyPrediction none =
                FamilyProcess.fit(x, new double[120], Family.of(kind)).predict(NEW);
        assertThat(Arrays.stream(none.mean())).allMatch(mean -> mean > 0 && mean < 0.01);
        assertThat(none.upper95()).containsOnly(0);

        var random = new Random(5);
        ToDoubleFunction<double[]> rate = row -> 3e6 * Math.exp(row[0] - row[1]);
        double[] exposure = random.doubles(120, 0.5, 20).toArray();
        double[] y = IntStream.range(0, 120)
                .mapToDouble(i -> exposure[i] * rate.applyAsDouble(x[i]))
                .map(mean -> Math.rint(mean + Math.sqrt(mean) * random.nextGaussian()))
                .toArray();
        double[] means = FamilyProcess.fit(x, y, Family.of(kind).withExposure(exposure))
                .predict(NEW)
                .withExposure(each(NEW, _ -> 2))
                .mean();
        IntStream.range(0, NEW.length)
                .forEach(i -> assertThat(means[i]).isCloseTo(2 * rate.applyAsDouble(NEW[i]), withinPercentage(0.1)));
    }

    @Test
    @Tag("slow")
    void studentLetsOutliersBe() {
        var random = new Random(6);
        double[][] x = points(300, 6);
        double[] y = each(x, row -> Example.latent(row) + 0.1 * random.nextGaussian());
        double clean = error(GaussianProcess.fit(x, y).predictMean(NEW));
        y[3] = 80;
        y[100] = -60;
        y[200] = 100;
        FamilyProcess fit = FamilyProcess.fit(x, y, Family.of(Kind.STUDENT));
        assertThat(error(fit.predict(NEW).mean())).isLessThan(1.1 * clean);
        assertThat(fit.noise()).isBetween(0.004, 0.012);
    }

    @Test
    void anUnconvergedModeIsThrownWithItsBestFit() {
        assertThatThrownBy(() -> Example.POISSON.fixed(50, Options.defaults().withMaxIterations(1)))
                .isInstanceOfSatisfying(
                        AccuracyException.class,
                        e -> assertThat(e.best(FamilyProcess.class).converged()).isFalse());
    }

    /** Returns the RMSE that predictions would have for new observations with noise of sd 0.1. */
    private static double error(double[] means) {
        return Math.sqrt(0.01
                + IntStream.range(0, NEW.length)
                        .mapToDouble(i -> Math.pow(means[i] - Example.latent(NEW[i]), 2))
                        .average()
                        .orElseThrow());
    }

    private static double[] predictions(FamilyModel model) {
        double[][] few = Arrays.copyOf(NEW, 10);
        return model.classes() > 0
                ? Matrix.ofRows(model.probabilities(few)).data()
                : DoubleStream.concat(
                                Arrays.stream(model.predict(few).mean()),
                                Arrays.stream(model.predict(few).sd()))
                        .toArray();
    }

    private static double[][] points(int rows, long seed) {
        return Matrix.wrap(new Random(seed).doubles(2L * rows).toArray(), rows, 2)
                .toRows();
    }

    private static double[] each(double[][] rows, ToDoubleFunction<double[]> value) {
        return Arrays.stream(rows).mapToDouble(value).toArray();
    }

    enum Example {
        TWO_CLASSES(Kind.CLASSES),
        THREE_CLASSES(Kind.CLASSES),
        POISSON(Kind.POISSON),
        NEGATIVE_BINOMIAL(Kind.NEGATIVE_BINOMIAL),
        STUDENT(Kind.STUDENT);

        static final double NOISE = 0.3;
        private final Kind kind;

        Example(Kind kind) {
            this.kind = kind;
        }

        static double latent(double[] x) {
            return Math.sin(5 * x[0]) + Math.cos(4 * x[1]);
        }

        FamilyProcess fixed(int rows, Options options) {
            double[][] x = points(rows, 1);
            return FamilyProcess.fit(
                    x,
                    draw(x),
                    Family.of(kind),
                    this == TWO_CLASSES || this == POISSON ? FIXED : FIXED.withNoise(NOISE),
                    options);
        }

        double logDensity(double y, double[] x) {
            double f = latent(x);
            return switch (this) {
                case TWO_CLASSES -> new BernoulliLaw().logDensity(y, 2 * f);
                case THREE_CLASSES -> 2 * f * (y - 1) - Math.log(1 + 2 * Math.cosh(2 * f));
                case POISSON -> new PoissonLaw().logDensity(y, f);
                case NEGATIVE_BINOMIAL -> new NegativeBinomialLaw(NOISE).logDensity(y, f + 1);
                case STUDENT -> new StudentLaw(NOISE, 4).logDensity(y, f);
            };
        }

        double[] draw(double[][] points) {
            var random = new Random(points.length);
            return each(points, x -> {
                if (this == STUDENT) {
                    double precision = -Math.log(random.nextDouble() * random.nextDouble()) / 2;
                    return latent(x) + random.nextGaussian() * Math.sqrt(NOISE / precision);
                }
                int y = 0;
                for (double left = random.nextDouble() - Math.exp(logDensity(0, x));
                        left > 0;
                        left -= Math.exp(logDensity(y, x))) {
                    y++;
                }
                return y;
            });
        }
    }
}
