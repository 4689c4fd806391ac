package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Prediction;
import org.covsketch.gp.Prior;
import org.covsketch.kernel.Kernel;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Faults that users of Gaussian-process libraries report, for every solver. */
@ParameterizedClass
@MethodSource("org.covsketch.verify.Solvers#all")
record FaultsTest(Solvers.Choice choice) {
    private static final int ROWS = 120;

    @Test
    void duplicateRowsWithARankAboveTheDistinctCount() {
        double[][] x = line(i -> i % 6);
        GaussianProcess process = GaussianProcess.fit(
                x, values(i -> i % 6 + (i % 12 < 6 ? 0.1 : -0.1)), fixed(0.3, 0.01), choice.atRank(50));
        assertThat(process.predict(x).mean()).containsExactly(values(i -> i % 6), within(0.01));
        assertThat(process.plan().rank()).isEqualTo(choice.method() == Method.EXACT ? ROWS : 6);
    }

    @Test
    void oneRow() {
        double[][] x = {{2}};
        Prediction prediction = GaussianProcess.fit(x, new double[] {3}, fixed(1, 0.5), choice.atRank(10))
                .predict(x);
        assertThat(prediction.mean()[0]).isCloseTo(2, within(1e-12));
        assertThat(prediction.latentSd()[0]).isCloseTo(Math.sqrt(1.0 / 3), within(1e-12));
        assertThat(learn(x, new double[] {3}).predict(x).mean()[0]).isCloseTo(3, within(1e-9));
    }

    @Test
    void aConstantColumnOrTarget() {
        double[][] x = IntStream.range(0, ROWS)
                .mapToObj(i -> new double[] {i / 20.0, 7})
                .toArray(double[][]::new);
        GaussianProcess process = learn(x, values(i -> Math.sin(i / 20.0)));
        assertThat(process.predict(x).mean()).containsExactly(values(i -> Math.sin(i / 20.0)), within(0.01));
        assertThat(process.warnings()).anyMatch(warning -> warning.contains("constant"));
        assertThat(learn(x, values(_ -> 4.5)).predict(x).mean()).containsExactly(values(_ -> 4.5), within(1e-9));
    }

    @Test
    void inputsNearUnixTimesAndClustersFarApart() {
        double[] y = values(i -> Math.sin(i / 4.0));
        double[] expected = GaussianProcess.fit(
                        line(i -> i / 4.0 + (i < 60 ? 0 : 1000)), y, fixed(1, 0.01), choice.atRank(ROWS))
                .predict(new double[][] {{3.125}, {1020.125}})
                .mean();
        double[] far = GaussianProcess.fit(
                        line(i -> 1.7e9 + i / 4.0 + (i < 60 ? 0 : 1e9)), y, fixed(1, 0.01), choice.atRank(ROWS))
                .predict(new double[][] {{1.7e9 + 3.125}, {2.7e9 + 20.125}})
                .mean();
        assertThat(far).containsExactly(expected, within(1e-9));
        assertThat(far[1]).isCloseTo(Math.sin(20.125), within(0.02));
    }

    @Test
    void targetsScaledByAMillion() {
        double[][] x = line(i -> i / 20.0);
        double[] y = values(i -> Math.sin(i / 20.0) + 0.1 * Math.sin(i * i));
        Prediction unit = learn(x, y).predict(x),
                scaled = learn(x, values(i -> 1e6 * y[(int) i])).predict(x);
        assertThat(values(i -> scaled.mean()[(int) i] / 1e6)).containsExactly(unit.mean(), within(1e-4));
        assertThat(values(i -> scaled.sd()[(int) i] / 1e6)).containsExactly(unit.sd(), within(1e-4));
    }

    @Test
    void tinyNoiseInterpolatesTheTrainingPoints() {
        double[][] x = line(i -> i / 20.0);
        double[] y = values(i -> Math.sin(i / 20.0));
        Prediction prediction =
                GaussianProcess.fit(x, y, fixed(1, 1e-10), choice.atRank(60)).predict(x);
        assertThat(prediction.mean()).containsExactly(y, within(1e-5));
        assertThat(Arrays.stream(prediction.latentSd())).allMatch(sd -> sd >= 0 && sd < 2e-5);
    }

    @Test
    void aFastSignalIsNotExplainedAway() {
        double[][] x = line(i -> i / ROWS);
        GaussianProcess process = learn(x, values(i -> Math.sin(50 * i / ROWS) + 0.05 * Math.sin(i * i)));
        assertThat(process.predict(x).mean()).containsExactly(values(i -> Math.sin(50 * i / ROWS)), within(0.1));
    }

    @Test
    void oneSeedGivesOneResult() {
        var problem = new Case(ROWS, 3, Kernel.matern(0.5, 0.5), 0.1, false, 1);
        assertThat(problem.fit(choice.atRank(9)).predict(problem.newPoints()).mean())
                .isEqualTo(problem.fit(choice.atRank(9))
                        .predict(problem.newPoints())
                        .mean());
    }

    @Test
    void anInterruptStopsTheFitAndProgressIsHeard() {
        Options options =
                choice.atRank(9).withProgress((_, _) -> Thread.currentThread().interrupt());
        try {
            assertThatThrownBy(() -> new Case(ROWS, 1, Kernel.se(1), 0.1, false, 1).fit(options.withRefinement(1e-6)))
                    .isInstanceOf(CancellationException.class);
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
    }

    /** The indices of a 46,341-row matrix pass 2³¹. */
    @Test
    @Tag("slow")
    void aMatrixWithMoreEntriesThanAnIntCounts() {
        var problem = new Case(46_400, 1, Kernel.se(0.3), 0.01, false, 1);
        if (choice.method() == Method.EXACT) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> problem.fit(Solvers.EXACT))
                    .withMessageContaining("GB");
            return;
        }
        assertThat(problem.fit(choice.atRank(14).withNeighbors(4))
                        .predict(new double[][] {{0.5}})
                        .mean()[0])
                .isCloseTo(Math.sin(2.5), within(0.01));
    }

    private GaussianProcess learn(double[][] x, double[] y) {
        return GaussianProcess.fit(x, y, Prior.defaults(), choice.atRank(ROWS));
    }

    private static Prior fixed(double length, double noise) {
        return Prior.defaults().withKernel(Kernel.se(length)).withNoise(noise).fixed();
    }

    private static double[][] line(DoubleUnaryOperator position) {
        return Arrays.stream(values(position)).mapToObj(x -> new double[] {x}).toArray(double[][]::new);
    }

    private static double[] values(DoubleUnaryOperator ofRow) {
        return IntStream.range(0, ROWS).mapToDouble(i -> ofRow.applyAsDouble(i)).toArray();
    }
}
