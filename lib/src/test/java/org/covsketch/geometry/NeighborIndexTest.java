package org.covsketch.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NeighborIndexTest {
    private static final Workers WORKERS = Workers.common();

    private final RandomGenerator random = Seeds.stream(1, "neighbours");

    @ParameterizedTest
    @CsvSource({"1, 1, 3", "31, 2, 40", "33, 1, 0", "257, 3, 7", "2100, 2, 30", "700, 21, 10"})
    void agreesWithSortingEveryRow(int rows, int inputs, int count) {
        double[] lengths = random.doubles(inputs, 0.2, 3).toArray();
        checkAgainstSorting(rows, lengths, count, random::nextGaussian);
    }

    @Test
    void breaksTiesByRowFarFromTheOrigin() {
        checkAgainstSorting(900, new double[] {2, 0.5}, 25, () -> 1.7e9 + random.nextInt(6));
    }

    @Test
    void leavesOutInputsOfInfiniteLength() {
        checkAgainstSorting(300, new double[] {Double.POSITIVE_INFINITY, 1}, 5, random::nextDouble);
        checkAgainstSorting(300, new double[] {Double.POSITIVE_INFINITY}, 5, random::nextDouble);
    }

    @Test
    void findsTheFirstOfManyEqualRows() {
        int rows = 100_000;
        var index = new NeighborIndex(ScaledPoints.of(Matrix.zeros(rows, 2), new double[] {1, 1}), WORKERS);
        assertThat(index.nearest(Matrix.zeros(rows, 2).fill(0.3), 3, WORKERS)[rows - 1])
                .containsExactly(0, 1, 2);
        int[] reversed = IntStream.range(0, rows).map(i -> rows - 1 - i).toArray();
        assertThat(index.nearestEarlier(reversed, 3, WORKERS)[10]).containsExactly(11, 12, 13);
    }

    @Test
    void findsMostNeighborsWhenTheSearchIsCutShort() {
        Matrix points = draw(150_000, 24, random::nextGaussian);
        Matrix queries = draw(4, 24, random::nextGaussian);
        double[] lengths = random.doubles(24, 1, 1.1).toArray();
        int[][] found = new NeighborIndex(ScaledPoints.of(points, lengths), WORKERS).nearest(queries, 20, WORKERS);
        int[] all = IntStream.range(0, points.rows()).toArray();
        for (int i = 0; i < found.length; i++) {
            assertThat(boxed(found[i])).hasSize(20).isSubsetOf(boxed(sorted(points, all, queries.row(i), lengths, 25)));
        }
    }

    @Test
    void ordersPointsOnALineLeafByLeaf() {
        Matrix points = Matrix.wrap(
                Arrays.stream(Seeds.sample(random, 1000, 1000)).asDoubleStream().toArray());
        int[] order = new NeighborIndex(ScaledPoints.of(points, new double[] {1}), WORKERS).spatialOrder();
        assertThat(order).doesNotHaveDuplicates().hasSize(1000);
        for (int i = 0; i < order.length; i++) {
            assertThat((int) points.get(order[i], 0) / 32).isEqualTo(i / 32);
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 2", "33, 1", "700, 2", "1200, 5"})
    void ordersEachRowFarthestFromThoseBeforeIt(int rows, int inputs) {
        Matrix points = draw(rows, inputs, () -> 1.7e9 + random.nextInt(40));
        double[] lengths = random.doubles(inputs, 0.2, 3).toArray(), gaps = new double[rows];
        int[] order = new NeighborIndex(ScaledPoints.of(points, lengths), WORKERS).farthestFirst(random);
        assertThat(Arrays.stream(order).sorted().toArray())
                .isEqualTo(IntStream.range(0, rows).toArray());
        Arrays.fill(gaps, Double.POSITIVE_INFINITY);
        for (int row : order) {
            assertThat(gaps[row])
                    .isGreaterThanOrEqualTo(Arrays.stream(gaps).max().orElseThrow() * (1 - 1e-12));
            Arrays.setAll(
                    gaps,
                    i -> Math.min(
                            gaps[i],
                            IntStream.range(0, inputs)
                                    .mapToDouble(d -> Math.pow((points.get(i, d) - points.get(row, d)) / lengths[d], 2))
                                    .sum()));
        }
    }

    @Test
    void ordersEveryRowWhenFarthestFirstIsCutShort() {
        double[] lengths = random.doubles(30, 1, 1.1).toArray();
        int[] order = new NeighborIndex(ScaledPoints.of(draw(6000, 30, random::nextGaussian), lengths), WORKERS)
                .farthestFirst(random);
        assertThat(Arrays.stream(order).sorted().toArray())
                .isEqualTo(IntStream.range(0, 6000).toArray());
    }

    @Test
    void namesABadArgument() {
        Matrix points = Matrix.zeros(3, 1);
        var index = new NeighborIndex(ScaledPoints.of(points, new double[] {1}), WORKERS);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new NeighborIndex(ScaledPoints.of(points, new double[] {0}), WORKERS))
                .withMessageContaining("lengths[0]");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> index.nearestEarlier(new int[] {0, 1, 1}, 1, WORKERS))
                .withMessageContaining("order");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> index.nearest(Matrix.zeros(1, 2), 1, WORKERS))
                .withMessageContaining("queries");
    }

    private void checkAgainstSorting(int rows, double[] lengths, int count, DoubleSupplier values) {
        Matrix points = draw(rows, lengths.length, values);
        Matrix queries = draw(70, lengths.length, values);
        int[] order = Seeds.sample(random, rows, rows);
        var index = new NeighborIndex(ScaledPoints.of(points, lengths), WORKERS);
        int[][] nearest = index.nearest(queries, count, WORKERS);
        for (int i = 0; i < queries.rows(); i++) {
            assertThat(nearest[i]).isEqualTo(sorted(points, order, queries.row(i), lengths, count));
        }
        int[][] earlier = index.nearestEarlier(order, count, WORKERS);
        for (int rank = 0; rank < rows; rank += 1 + rank / 100) {
            assertThat(earlier[order[rank]])
                    .isEqualTo(sorted(points, Arrays.copyOf(order, rank), points.row(order[rank]), lengths, count));
        }
    }

    private static int[] sorted(Matrix points, int[] candidates, double[] query, double[] lengths, int count) {
        double[] distances = new double[points.rows()];
        for (int row : candidates) {
            for (int d = 0; d < query.length; d++) {
                double gap = (points.get(row, d) - query[d]) / lengths[d];
                distances[row] += gap * gap;
            }
        }
        return Arrays.stream(boxed(candidates))
                .sorted(Comparator.<Integer>comparingDouble(row -> distances[row])
                        .thenComparingInt(row -> row))
                .limit(count)
                .mapToInt(row -> row)
                .toArray();
    }

    private static Integer[] boxed(int[] rows) {
        return Arrays.stream(rows).boxed().toArray(Integer[]::new);
    }

    private static Matrix draw(int rows, int inputs, DoubleSupplier values) {
        Matrix points = Matrix.zeros(rows, inputs);
        Arrays.setAll(points.data(), _ -> values.getAsDouble());
        return points;
    }
}
