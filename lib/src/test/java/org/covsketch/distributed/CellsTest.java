package org.covsketch.distributed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.distributed.ClusterLearning.Learned;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Model;
import org.covsketch.gp.Prediction;
import org.covsketch.gp.Prior;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CellsTest {
    private static final Kernel KERNEL = Kernel.parse("0.5 * matern(nu=0.5, length=[0.2, 0.4], angle=0.3)");
    private static final NoisyKernel LAW = new NoisyKernel(KERNEL, 0.01, 3, Residual.AUTO);
    private static final Options OPTIONS =
            Options.defaults().withMethod(Method.RPCHOLESKY).withRank(12);
    private static final Matrix NEW_POINTS = new WeightedRows(rows(500, 2)).inputs();

    @Test
    void cellsThatSeeEveryRowGiveTheExactProcessOfWeightedReplicates() {
        List<double[]> rows = new ArrayList<>(rows(120, 1));
        for (int i = 0; i < 60; i++) {
            double[] first = rows.get(i % 25);
            rows.add(new double[] {first[0], first[1], first[2] + 0.1 * (i % 3), 1 + i % 4});
        }
        MockCluster cluster = MockCluster.of(rows, LAW, 2, 50);
        assertThat(cluster.cells()).hasSize(2);
        MockCluster.Conditioned fit = cluster.condition(basis(rows), 120);

        var all = new WeightedRows(rows);
        Prior prior = Prior.defaults()
                .withKernel(KERNEL)
                .withMean(3)
                .withRowNoise(all.noises(0.01))
                .fixed();
        GaussianProcess exact = GaussianProcess.fit(
                all.inputs().toRows(), all.targets(0), prior, Options.defaults().withMethod(Method.EXACT));
        Prediction expected = exact.predict(NEW_POINTS.toRows());
        Matrix predicted = fit.predict(NEW_POINTS);
        assertThat(fit.logLikelihood()).isCloseTo(exact.logLikelihood(), within(1e-8));
        assertThat(predicted.column(0)).containsExactly(expected.mean(), within(1e-9));
        assertThat(predicted.column(1))
                .containsExactly(
                        Arrays.stream(expected.sd())
                                .map(sd -> Math.hypot(sd, 0.1))
                                .toArray(),
                        within(1e-9));
    }

    @Test
    void halosHideTheBordersOfManyCells() {
        List<double[]> rows = rows(4000, 1);
        MockCluster.Conditioned one = MockCluster.of(rows, LAW, 1, 4000).condition(basis(rows), 5);
        MockCluster.Conditioned many = MockCluster.of(rows, LAW, 10, 4000).condition(basis(rows), 5);
        assertThat(many.cells()).hasSize(10);
        assertThat(many.logLikelihood()).isCloseTo(one.logLikelihood(), within(1.0));
        assertThat(many.predict(NEW_POINTS).column(0))
                .containsExactly(one.predict(NEW_POINTS).column(0), within(1e-3));
    }

    @Test
    void theWayThatRowsArriveChangesNoBit() {
        List<double[]> rows = rows(1500, 1);
        MockCluster.Conditioned whole = MockCluster.of(rows, LAW, 7, 1500).condition(basis(rows), 6);
        MockCluster.Conditioned pieces = MockCluster.of(rows, LAW, 7, 37).condition(basis(rows), 6);
        assertThat(pieces.logLikelihood()).isEqualTo(whole.logLikelihood());
        assertThat(pieces.predict(NEW_POINTS).data())
                .isEqualTo(whole.predict(NEW_POINTS).data());
    }

    @Test
    void crowdsTiesAndCopiesLeaveTheCellsEven() {
        var random = new SplittableRandom(1);
        List<double[]> rows = new ArrayList<>(Collections.nCopies(20_000, new double[] {0, 0, 1, 1}));
        for (int i = 0; i < 12_000; i++) {
            rows.add(new double[] {i % 10 == 0 ? 1 : 0, Math.exp(3 * random.nextGaussian()), 0, 1});
        }
        MockCluster cluster = MockCluster.of(rows, LAW, 16, 5000);
        int owned = 0;
        for (int number = 0; number < cluster.cells().size(); number++) {
            SpatialCell cell = cluster.cells().get(number);
            List<double[]> own = new ArrayList<>();
            cell.ownRows().forEachRemaining(own::add);
            assertThat(cluster.map().cellsOf(new WeightedRows(own).inputs())).containsOnly(number);
            assertThat(own).hasSizeBetween(500, 1000);
            assertThat(cell.rows().size() - own.size()).isBetween(1, 751);
            owned += own.size();
        }
        assertThat(owned).isEqualTo(12_001);
    }

    @Test
    void pointsThatTheKernelCannotTellApartShareACell() {
        var law = new NoisyKernel(Kernel.parse("se(length=1)").on(0), 0.01, 0, Residual.AUTO);
        List<double[]> rows = IntStream.range(0, 200)
                .mapToObj(i -> new double[] {i % 2, i, 0, 1})
                .toList();
        assertThat(MockCluster.of(rows, law, 8, 200).cells()).hasSize(2);
    }

    @Test
    void patchesHoldEveryListAndFewRows() {
        var rows = new WeightedRows(rows(100, 1));
        int[][] lists =
                IntStream.range(0, 90).mapToObj(i -> new int[] {i + 7, i, 99}).toArray(int[][]::new);
        List<double[]> found = new ArrayList<>();
        CellPatch.forEach(rows, lists, 20, patch -> {
            assertThat(patch.rows().size()).isLessThan(23);
            Arrays.stream(patch.lists())
                    .flatMapToInt(Arrays::stream)
                    .mapToObj(patch.rows()::row)
                    .forEach(found::add);
        });
        assertThat(found)
                .containsExactlyElementsOf(Arrays.stream(lists)
                        .flatMapToInt(Arrays::stream)
                        .mapToObj(rows::row)
                        .toList());
    }

    @Test
    void anExportedFilePredictsAsTheCellsDo(@TempDir Path folder) throws IOException {
        List<double[]> rows = rows(1300, 1);
        MockCluster.Conditioned fit = MockCluster.of(rows, LAW, 2, 1300).condition(basis(rows), 6);
        fit.regression().export(rows, folder.resolve("model"));
        Prediction exported = Model.load(folder.resolve("model")).predict(NEW_POINTS.toRows());
        assertThat(exported.mean()).containsExactly(fit.predict(NEW_POINTS).column(0), within(1e-10));
        assertThat(exported.sd()).containsExactly(fit.predict(NEW_POINTS).column(1), within(1e-10));
    }

    @Test
    @Tag("slow")
    void allTheRowsShowARippleThatTheSampleTookForNoise() {
        var random = new SplittableRandom(1);
        List<double[]> rows = new ArrayList<>();
        for (int i = 0; i < 1200; i++) {
            double x = random.nextDouble(), weight = 100 * (1 + i % 3);
            rows.add(new double[] {
                x, Math.sin(5 * x) + 0.2 * Math.sin(400 * x) + 0.5 * random.nextGaussian() / Math.sqrt(weight), weight
            });
        }
        Prior prior = Prior.defaults().withKernel(Kernel.parse("matern(nu=0.5)"));
        var learning = new ClusterLearning(new WeightedRows(rows.subList(0, 60)), prior, OPTIONS);
        assertThat(learning.gainsFrom(rows.size())).isTrue();
        assertThat(learning.fromSample().law().noise()).isGreaterThan(1);

        MockCluster cluster = MockCluster.of(rows, learning.fromSample().law(), 3, 1200);
        Learned learned = cluster.learn(learning, 20);
        assertThat(learned.law().noise()).isLessThan(0.3);
        assertThat(learned.warnings()).isEmpty();
        assertThat(cluster.learn(learning, 1).warnings())
                .singleElement()
                .asString()
                .contains("raise maxIter");
    }

    @Test
    void replicatesShowTheNoiseAndAHeldOneStays() {
        var random = new SplittableRandom(1);
        List<double[]> rows = IntStream.range(0, 20_000)
                .mapToObj(i -> new double[] {
                    i % 50, Math.sin(i % 50 / 5.0) + 0.3 * random.nextGaussian() / Math.sqrt(1 + i % 7), 1 + i % 7
                })
                .toList();
        assertThat(learn(rows, "se()").noise()).isCloseTo(0.09, withinPercentage(3));
        assertThat(learn(rows, "se() + white(variance=fixed(0.5))").noise()).isEqualTo(0.5);
    }

    @ParameterizedTest
    @Tag("slow")
    @ValueSource(
            strings = {
                "se()",
                "fixed(1) * se(length=[fixed(0.5), 1]) + linear()",
                "se(inputs=[1]) * periodic(period=fixed(9), inputs=[2]) + rq()"
            })
    void aFunctionWithoutNoiseIsLearnedAndFollowed(String kernel) {
        List<double[]> rows = rows(1500, 1).stream()
                .map(row -> new double[] {row[0], row[1], Math.sin(3 * row[0]) + row[1], 1})
                .toList();
        NoisyKernel law = learn(rows, kernel);
        Matrix predicted = MockCluster.of(rows, law, 2, 1500)
                .condition(PortableModel.onKnots(law, new WeightedRows(rows).inputs(), OPTIONS), 8)
                .predict(NEW_POINTS);
        for (int i = 0; i < predicted.rows(); i++) {
            assertThat(predicted.get(i, 0))
                    .isCloseTo(Math.sin(3 * NEW_POINTS.get(i, 0)) + NEW_POINTS.get(i, 1), within(1e-3));
        }
    }

    @ParameterizedTest
    @CsvSource({"1, se()", "2, se()", "50, linear()", "50, 2"})
    void oneRowOrAKernelWithoutLengthsGivesTheExactProcess(int count, String expression) {
        Kernel kernel = Kernel.parse(expression);
        var law = new NoisyKernel(kernel, 0.01, 3, Residual.AUTO);
        List<double[]> rows = rows(count, 1);
        var all = new WeightedRows(rows);
        MockCluster.Conditioned fit =
                MockCluster.of(rows, law, 1, 50).condition(PortableModel.onKnots(law, all.inputs(), OPTIONS), 5);
        Prior prior = Prior.defaults()
                .withKernel(kernel)
                .withMean(3)
                .withRowNoise(all.noises(0.01))
                .fixed();
        GaussianProcess exact = GaussianProcess.fit(all.inputs().toRows(), all.targets(0), prior, Options.defaults());
        assertThat(fit.predict(NEW_POINTS).column(0))
                .containsExactly(exact.predict(NEW_POINTS.toRows()).mean(), within(1e-8));
    }

    private static NoisyKernel learn(List<double[]> rows, String kernel) {
        var learning = new ClusterLearning(
                new WeightedRows(rows.subList(0, 50)), Prior.defaults().withKernel(Kernel.parse(kernel)), OPTIONS);
        return MockCluster.of(rows, learning.fromSample().law(), 2, 50)
                .learn(learning, 20)
                .law();
    }

    private static PortableModel basis(List<double[]> rows) {
        return PortableModel.onKnots(LAW, new WeightedRows(rows).inputs(), OPTIONS);
    }

    private static List<double[]> rows(int count, long seed) {
        var random = new SplittableRandom(seed);
        return Stream.generate(() -> {
                    double x = random.nextDouble(), y = random.nextDouble();
                    return new double[] {
                        x,
                        y,
                        3 + Math.sin(16 * x) * Math.cos(9 * y) + 0.1 * random.nextGaussian(),
                        random.nextDouble(0.5, 2)
                    };
                })
                .limit(count)
                .toList();
    }
}
