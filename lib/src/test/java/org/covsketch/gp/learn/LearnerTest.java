package org.covsketch.gp.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.covsketch.gp.Prior;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class LearnerTest {
    private static final Prior DEFAULTS = Prior.defaults();

    private final RandomGenerator random = Seeds.stream(3, "learner");

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 1.5, Double.POSITIVE_INFINITY})
    void recoversTheModelThatDrewTheData(double nu) {
        Matrix x = uniform(600, 2);
        Matrix lower = Matrix.zeros(600, 600);
        Kernel.matern(nu, 0.1, 0.3).times(4).fill(x, x, lower);
        assertThat(Cholesky.factor(Dense.addToDiagonal(0.01, lower), Workers.SERIAL))
                .isEqualTo(600);
        Matrix normals = Matrix.wrap(targets(x, 1, _ -> 0));
        Hyperparameters learned = learn(
                x,
                Gemm.product(Form.NN, Dense.clearUpper(lower), normals, Workers.SERIAL)
                        .data(),
                DEFAULTS);
        assertThat(Kernels.smoothness(learned.kernel())).hasValue(nu);
        assertThat(lengths(learned)[0]).isCloseTo(0.1, withinPercentage(40));
        assertThat(lengths(learned)[1]).isCloseTo(0.3, withinPercentage(40));
    }

    @ParameterizedTest
    @EnumSource(Prior.Likelihood.class)
    @Tag("slow")
    void everyLikelihoodFindsTheNoiseAtAnyThreadCount(Prior.Likelihood likelihood) {
        Matrix x = uniform(likelihood == Prior.Likelihood.BLOCKS ? 700 : 300, 1);
        double[] y = targets(x, 0.1, p -> 7 + Math.sin(12 * p[0]));
        Prior prior = DEFAULTS.withKernel(Kernel.se()).withLikelihood(likelihood);
        Hyperparameters learned = learn(x, y, prior);
        assertThat(learned.noise()).isCloseTo(0.01, withinPercentage(25));
        assertThat(learned.mean()).isCloseTo(7, within(1.0));
        assertThat(learned.warnings()).isEmpty();
        assertThat(Learner.learn(x, y, prior, 1, Workers.SERIAL)).isEqualTo(learned);
    }

    @ParameterizedTest
    @ValueSource(ints = {120, 1100})
    void doesNotDependOnUnitsOrOffsets(int rows) {
        Matrix x = uniform(rows, 2);
        double[] y = targets(x, 0.1, p -> Math.sin(6 * p[0]) * Math.cos(3 * p[1]));
        Hyperparameters plain = learn(x, y, DEFAULTS);
        for (int i = 0; i < rows; i++) {
            x.set(i, 0, 1.7e9 + 3e7 * x.get(i, 0));
            x.set(i, 1, 1e-5 * x.get(i, 1));
            y[i] = 1e6 * y[i] + 1e9;
        }
        Hyperparameters scaled = learn(x, y, DEFAULTS);
        assertThat(lengths(scaled)[0]).isCloseTo(3e7 * lengths(plain)[0], withinPercentage(0.01));
        assertThat(lengths(scaled)[1]).isCloseTo(1e-5 * lengths(plain)[1], withinPercentage(0.01));
        assertThat(scaled.noise()).isCloseTo(1e12 * plain.noise(), withinPercentage(0.01));
        assertThat((scaled.mean() - 1e9) / 1e6).isCloseTo(plain.mean(), within(1e-4));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 6})
    @Tag("slow")
    void findsAFastSignalInOneInput(int inputs) {
        Matrix x = uniform(250, inputs);
        double[] y = targets(x, 0.1, p -> Math.sin(50 * p[0]) + 3 * p[inputs - 1]);
        assertThat(learn(x, y, DEFAULTS).noise()).isCloseTo(0.01, withinPercentage(35));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"se(length=1)", "1 * se(length=1e12)", "1 * matern(nu=2.5) + 1 * linear(offset=1) + white()"})
    void escapesAStartFarFromTheScaleOfTheData(String start) {
        Matrix x = Dense.scale(1e6, uniform(150, 2));
        double[] y = targets(x, 1e5, p -> 1e6 * Math.sin(8e-6 * p[0] + 4e-6 * p[1]));
        Hyperparameters learned = learn(x, y, DEFAULTS.withKernel(Kernel.parse(start)));
        assertThat(learned.noise()).isCloseTo(1e10, withinPercentage(40));
        assertThat(lengths(learned)).hasSize(1);
        assertThat(Kernels.whiteVariance(learned.kernel())).isZero();
    }

    @Test
    void looksInsideDistantClusters() {
        Matrix x = uniform(200, 1);
        double[] y = targets(x, 0.1, p -> Math.sin(9 * p[0]));
        IntStream.range(0, 100).forEach(i -> x.add(i, 0, 1e9));
        assertThat(learn(x, y, DEFAULTS).noise()).isCloseTo(0.01, withinPercentage(35));
    }

    @Test
    void copiedRowsDoNotShrinkTheNoise() {
        Matrix x = uniform(150, 2);
        double[] y = targets(x, 0.3, p -> Math.sin(6 * p[0]));
        int[] rows = IntStream.range(0, 400).map(i -> i % 150).toArray();
        double[] copies = Arrays.stream(rows).mapToDouble(row -> y[row]).toArray();
        assertThat(learn(x.selectRows(rows), copies, DEFAULTS)).isEqualTo(learn(x, y, DEFAULTS));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-9})
    @Tag("slow")
    void replicatesThatAgreeCountTowardsTheNoise(double jitter) {
        Matrix x = Dense.scale(jitter, uniform(384, 1));
        IntStream.range(0, 384).forEach(i -> x.add(i, 0, i % 24));
        double[] y = targets(x, 0, p -> p[0] > 20.5 ? 4 + 2 * random.nextGaussian() : 0);
        assertThat(learn(x, y, DEFAULTS).noise()).isCloseTo(4.0 * 3 / 24, withinPercentage(40));
    }

    @Test
    void learnsFromIndicatorColumnsAlone() {
        Matrix x = Matrix.zeros(150, 3);
        IntStream.range(0, 150).forEach(i -> x.set(i, i % 3, 1));
        Hyperparameters learned = learn(x, targets(x, 0.5, p -> 3 * p[0] - 2 * p[2]), DEFAULTS);
        assertThat(learned.noise()).isCloseTo(0.25, withinPercentage(30));
    }

    @Test
    void saysThatNoiseFreeDataReachTheBound() {
        Matrix x = uniform(100, 1);
        Hyperparameters learned = learn(x, targets(x, 0, p -> Math.sin(9 * p[0])), DEFAULTS);
        assertThat(learned.noise()).isStrictlyBetween(0.0, 1e-7);
        assertThat(learned.warnings()).singleElement().asString().startsWith("noise stopped at its lower bound");
    }

    @Test
    void namesConstantAndIdleInputs() {
        Matrix x = uniform(150, 3);
        x.columnRange(1, 1).fill(0.1);
        double[] y = targets(x, 1e-3, p -> Math.sin(9 * p[0]));
        assertThat(learn(x, y, DEFAULTS.withInputNames(List.of("time", "site", "dice")))
                        .warnings())
                .satisfiesExactly(
                        first -> assertThat(first).startsWith("'site' is constant"),
                        second -> assertThat(second).startsWith("'dice' has almost no effect"));
    }

    @Test
    void warnsOfPureNoise() {
        Matrix x = uniform(200, 3);
        assertThat(learn(x, targets(x, 1, _ -> 0), DEFAULTS).warnings())
                .singleElement()
                .asString()
                .contains("only noise");
    }

    @Test
    void copesWithOneRowTwoRowsAndAConstantTarget() {
        Hyperparameters one = learn(uniform(1, 2), new double[] {3}, DEFAULTS);
        assertThat(one.mean()).isEqualTo(3);
        assertThat(one.warnings()).singleElement().asString().contains("one distinct row");
        Hyperparameters two = learn(uniform(2, 2), new double[] {3, 5}, DEFAULTS);
        assertThat(two.mean()).isCloseTo(4, within(1e-9));
        assertThat(two.noise()).isPositive();
        Matrix x = uniform(50, 2);
        Hyperparameters flat = learn(x, targets(x, 0, _ -> 0.1), DEFAULTS);
        assertThat(flat.mean()).isEqualTo(0.1);
        assertThat(flat.noise()).isStrictlyBetween(0.0, 1e-12);
        assertThat(flat.warnings()).singleElement().asString().contains("target is constant");
    }

    @Test
    void learnsOnlyTheNoiseBeyondThatOfEachRow() {
        Matrix x = uniform(300, 1);
        double[] known =
                IntStream.range(0, 300).mapToDouble(i -> i % 3 == 0 ? 4 : 0).toArray();
        double[] y = targets(x, 0.1, p -> Math.sin(9 * p[0]));
        Arrays.setAll(y, i -> y[i] + Math.sqrt(known[i]) * random.nextGaussian());
        assertThat(learn(x, y, DEFAULTS.withRowNoise(known)).noise()).isCloseTo(0.01, withinPercentage(30));
    }

    @Test
    void leavesHeldValuesAlone() {
        Matrix x = uniform(100, 1);
        Kernel kernel = Kernel.parse("fixed(2) * se(length=1) + white(variance=fixed(0.05))");
        Hyperparameters learned = learn(x, targets(x, 0.1, p -> Math.sin(9 * p[0])), DEFAULTS.withKernel(kernel));
        assertThat(learned.noise()).isEqualTo(0.05);
        assertThat(learned.kernel().diagonal(x)[0]).isEqualTo(2);
        assertThat(lengths(learned)[0]).isBetween(0.1, 0.4);
    }

    @Test
    void returnsAFixedPriorAsGiven() {
        Prior prior = DEFAULTS.fixed()
                .withKernel(Kernel.se(2).plus(Kernel.white(0.25)))
                .withNoise(0.5);
        assertThat(learn(uniform(2, 1), new double[] {1, 2}, prior))
                .isEqualTo(new Hyperparameters(Kernel.se(2), 0.75, 0, List.of()));
    }

    @Test
    void namesWhatIsWrongWithThePriorOrTheData() {
        Matrix x = uniform(2, 2);
        double[] y = {1, 2};
        refuses("kernel", () -> learn(x, y, DEFAULTS.withNoise(1).fixed()));
        refuses("noise", () -> learn(x, y, DEFAULTS.withKernel(Kernel.se()).fixed()));
        refuses("3 lengths", () -> learn(x, y, DEFAULTS.withKernel(Kernel.se(1, 2, 3))));
        refuses("rowNoise", () -> learn(x, y, DEFAULTS.withRowNoise(new double[3])));
        refuses("rowNoise[1]", () -> DEFAULTS.withRowNoise(new double[] {0, -1}));
        refuses("inputNames", () -> learn(x, y, DEFAULTS.withInputNames(List.of("a"))));
        refuses("targets[1]", () -> learn(x, new double[] {1, Double.NaN}, DEFAULTS));
        refuses("change its units", () -> learn(x, new double[] {0, 1e200}, DEFAULTS));
        refuses("inputs[0][0]", () -> learn(x.copy().fill(Double.NaN), y, DEFAULTS));
    }

    private static void refuses(String cause, Runnable action) {
        assertThatIllegalArgumentException().isThrownBy(action::run).withMessageContaining(cause);
    }

    private static Hyperparameters learn(Matrix inputs, double[] targets, Prior prior) {
        return Learner.learn(inputs, targets, prior, 1, Workers.common());
    }

    private static double[] lengths(Hyperparameters learned) {
        return learned.kernel().parameters().stream()
                .filter(p -> p.kind() == Parameter.Kind.LENGTH)
                .mapToDouble(Parameter::value)
                .toArray();
    }

    private Matrix uniform(int rows, int inputs) {
        return Matrix.wrap(random.doubles((long) rows * inputs).toArray(), rows, inputs);
    }

    private double[] targets(Matrix inputs, double noiseDeviation, ToDoubleFunction<double[]> signal) {
        return IntStream.range(0, inputs.rows())
                .mapToDouble(i -> signal.applyAsDouble(inputs.row(i)) + noiseDeviation * random.nextGaussian())
                .toArray();
    }
}
