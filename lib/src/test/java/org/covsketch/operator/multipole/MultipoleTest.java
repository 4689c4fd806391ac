package org.covsketch.operator.multipole;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.LongAdder;
import org.covsketch.InvalidInputException;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.KernelCovariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.operator.TiledOperator;
import org.covsketch.support.Workers;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class MultipoleTest {
    private static final Workers WORKERS = Workers.common();
    private static final Kernel MATERN = Kernel.matern(1.5, 0.05);

    @ParameterizedTest
    @EnumSource
    @Tag("slow")
    void theWorkForEachPointIsBounded(PointLayout layout) {
        int n = 40_000;
        assertThat(MultipoleOperator.of(MATERN, layout.points(n, 2, 1), 1e-8, WORKERS)
                        .cost())
                .isLessThan(800.0 * n);
    }

    @Test
    void manyPeriodsCostNoMoreThanFew() {
        Matrix times = PointLayout.UNIX_TIMES.points(20_000, 1, 1);
        double[] costs = Arrays.stream(new double[] {1e-2, 1e-5})
                .map(period -> MultipoleOperator.of(MATERN.times(Kernel.periodic(1, period)), times, 1e-8, WORKERS)
                        .cost())
                .toArray();
        assertThat(costs[1]).isEqualTo(costs[0]).isLessThan(2000.0 * times.rows());
    }

    @Test
    void aNewPointMeetsFewOfThePointsWhereverItIs() {
        var counted = new CountedKernel(MATERN, new LongAdder());
        Matrix points = PointLayout.UNIFORM.points(100_000, 2, 1);
        var field = KernelField.of(counted, points, gaussian(points.rows(), 1), 1e-8, WORKERS);
        for (double[] place : new double[][] {{0.3, 0.6}, {1.001, 0.5}, {-0.2, -0.2}, {1e9, 0}}) {
            counted.entries.reset();
            field.at(Matrix.ofRows(new double[][] {place}), WORKERS);
            assertThat(counted.entries.sum()).as(Arrays.toString(place)).isBetween(1L, 15_000L);
        }
    }

    @Test
    void resultsDependNeitherOnThreadsNorOnTheOtherTargets() {
        Matrix points = PointLayout.CLUSTERS.points(12_000, 2, 1), targets = PointLayout.UNIFORM.points(600, 2, 2);
        Matrix weights = gaussian(points.rows(), 2);
        Kernel kernel = MATERN.plus(Kernel.linear(1));
        try (var pool = new ForkJoinPool(5)) {
            Workers many = Workers.on(pool);
            assertThat(MultipoleOperator.of(kernel, points, 1e-6, many)
                            .times(weights)
                            .data())
                    .isEqualTo(MultipoleOperator.of(kernel, points, 1e-6, Workers.SERIAL)
                            .times(weights)
                            .data());
            assertThat(KernelField.of(kernel, points, weights, 1e-6, many)
                            .at(targets, many)
                            .row(599))
                    .isEqualTo(KernelField.of(kernel, points, weights, 1e-6, Workers.SERIAL)
                            .at(targets.rowRange(599, 1), Workers.SERIAL)
                            .row(0));
        }
    }

    @Test
    void theMatrixIsSymmetricAndItsErrorIsEstimatedTruly() {
        Matrix points = PointLayout.UNIFORM.points(6000, 2, 1), x = gaussian(6000, 2);
        var operator = MultipoleOperator.of(MATERN, points, 1e-4, WORKERS);
        Matrix y = operator.times(x), error = new TiledOperator(new KernelCovariance(MATERN, points), WORKERS).times(x);
        assertThat(Dense.dot(x, 0, y, 1)).isCloseTo(Dense.dot(x, 1, y, 0), withinPercentage(1e-9));
        Dense.add(-1, y, error);
        assertThat(Dense.norm(operator.sampleErrors(y, x).columnRange(0, 1)))
                .isGreaterThan(1e-6)
                .isCloseTo(Dense.norm(error.columnRange(0, 1)), withinPercentage(30));
    }

    @ParameterizedTest
    @CsvSource({"1, 200000", "2, 60000"})
    void theGuessedCostIsNearTheCountedOne(int inputs, int n) {
        Matrix points = PointLayout.UNIFORM.points(n, inputs, 1);
        double counted = MultipoleOperator.of(MATERN, points, 1e-9, WORKERS).cost();
        assertThat(MultipoleCost.of(MATERN, points, WORKERS).product()).isBetween(counted / 2, 2 * counted);
    }

    @ParameterizedTest
    @ValueSource(strings = {"matern(inputs=1) * matern(nu=0.5, inputs=2)", "matern(length=[1, 0.05], angle=0.7)"})
    void theCostOfKinksAndSlantsIsCountedAndNotGuessed(String expression) {
        Kernel kernel = Kernel.parse(expression);
        Matrix points = PointLayout.UNIFORM.points(20_000, 2, 1);
        assertThat(MultipoleCost.of(kernel, points, WORKERS).product())
                .isEqualTo(MultipoleOperator.of(kernel, points, 1e-9, WORKERS).cost())
                .isGreaterThan(MultipoleCost.of(MATERN, points, WORKERS).product());
    }

    @Test
    void termsMayUseMoreThanThreeInputsBetweenThem() {
        Kernel additive = Kernel.parse("matern(inputs=[4, 1], length=[0.2, 1]) + se(inputs=[2, 5]) + linear");
        Matrix points = PointLayout.UNIFORM.points(3000, 5, 1), x = gaussian(3000, 1);
        Matrix exact = new TiledOperator(new KernelCovariance(additive, points), WORKERS).times(x);
        Matrix error = MultipoleOperator.of(additive, points, 1e-10, WORKERS).times(x);
        Dense.add(-1, exact, error);
        assertThat(Dense.norm(error)).isLessThan(1e-10 * Dense.norm(exact));
    }

    @Test
    void kernelsThatDoNotSuitAreRefusedWithTheReason() {
        Matrix points = PointLayout.UNIFORM.points(3000, 4, 1);
        Kernel undeclared = (x, y) -> Math.exp(-Math.abs(x[0] - y[0]));
        assertRefused(MATERN, points, "more than three inputs");
        assertRefused(undeclared.on(0), points, "does not declare itself stationary");
        assertRefused(Kernel.periodic(1e-3, 1e-3).on(0), points, "peaks are too narrow");
        assertRefused(Kernel.periodic(1, 1e-3), points, "too many harmonics");
        Kernel untruthful = new CountedKernel((x, y) -> Math.min(x[0], y[0]) + 1, new LongAdder());
        assertRefused(untruthful.on(0), points, "differs from exact rows");
    }

    private static void assertRefused(Kernel kernel, Matrix points, String reason) {
        assertThatThrownBy(() -> MultipoleOperator.of(kernel, points, 1e-8, WORKERS))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("multipole product does not suit", reason);
    }

    private static Matrix gaussian(int rows, int columns) {
        return Dense.gaussian(rows, columns, new SplittableRandom(7));
    }

    /** Declares any kernel stationary, and counts the entries that it fills. */
    private record CountedKernel(Kernel kernel, LongAdder entries) implements Kernel {
        @Override
        public double value(double[] x, double[] y) {
            return kernel.value(x, y);
        }

        @Override
        public void fill(Matrix rows, Matrix columns, Matrix tile) {
            entries.add((long) rows.rows() * columns.rows());
            kernel.fill(rows, columns, tile);
        }

        @Override
        public boolean isStationary() {
            return true;
        }
    }
}
