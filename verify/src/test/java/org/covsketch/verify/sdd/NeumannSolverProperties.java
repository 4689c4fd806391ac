package org.covsketch.verify.sdd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.concurrent.ForkJoinPool;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.covsketch.AccuracyException;
import org.covsketch.inverse.NeumannSolution;
import org.covsketch.inverse.NeumannSolver;
import org.covsketch.matrix.internal.Dense;
import org.junit.jupiter.api.Test;

class NeumannSolverProperties {
    private static final NeumannSolver SMALL = NeumannSolver.of(new double[][] {{4, 1}, {2, 5}});

    @Property(tries = 150, seed = "1")
    void staysWithinItsBound(
            @ForAll @IntRange(min = 1, max = 30) int n,
            @ForAll @IntRange(max = 41) int sides,
            @ForAll @IntRange(min = 1, max = 120) int terms,
            @ForAll long seed) {
        double[][] m = dominant(n, seed), x = wholeNumbers(sides, n, seed + 1);
        NeumannSolution[] solutions = NeumannSolver.of(m).solve(times(m, x), terms);
        assertThat(solutions).hasSize(sides);
        for (int k = 0; k < sides; k++) {
            assertThat(solutions[k].terms()).isEqualTo(terms);
            assertThat(FactoredCovariance.distance(solutions[k].values(), x[k]))
                    .isLessThanOrEqualTo(solutions[k].errorBound());
        }
    }

    @Property(tries = 40, seed = "2")
    void reachesAToleranceWhateverTheScaleOfTheColumns(@ForAll @IntRange(min = 1, max = 30) int n, @ForAll long seed) {
        double[][] m = dominant(n, seed);
        for (double[] row : m) {
            Arrays.setAll(row, j -> Math.scalb(row[j], j % 5));
        }
        requireSolved(m, 1e-8);
    }

    @Test
    void acceptsWeakDominance() {
        double[][] secondDifferences = new double[30][30];
        for (int i = 0; i < 30; i++) {
            for (int j = Math.max(0, i - 1); j < Math.min(30, i + 2); j++) {
                secondDifferences[i][j] = i == j ? 2 : -1;
            }
        }
        requireSolved(secondDifferences, 1e-8);
        assertThat(NeumannSolver.of(secondDifferences).rate()).isBetween(Math.cos(Math.PI / 31), 1.0);
    }

    @Test
    void acceptsASeriesThatOnlyItsSignsMakeConverge() {
        double[][] m = wholeNumbers(70, 70, 3);
        for (int i = 0; i < m.length; i++) {
            m[i][i] = 80;
            assertThat(Arrays.stream(m[i]).map(Math::abs).sum()).isGreaterThan(3 * m[i][i]);
        }
        requireSolved(m, 1e-9);
    }

    @Test
    void refusesASeriesThatDiverges() {
        for (double[][] m : new double[][][] {{{1, 2}, {2, 1}}, {{1, 1}, {1, 1}}, {{5, 3, 3}, {3, 5, 3}, {3, 3, 5}}}) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> NeumannSolver.of(m))
                    .withMessageContaining("diverges");
        }
    }

    @Test
    void sumsExactlyTheTermsAskedFor() {
        // The same matrix, out of order and with its first entry in two parts.
        var sparse = NeumannSolver.ofSparseRows(
                new int[] {0, 3, 5}, new int[] {0, 1, 0, 1, 0}, new double[] {3, 1, 1, 5, 2});
        for (NeumannSolver solver : new NeumannSolver[] {SMALL, sparse}) {
            assertThat(solver.solve(new double[] {4, 10}, 1).values()).containsExactly(1, 2);
            assertThat(solver.solve(new double[] {4, 10}, 2).values())
                    .containsExactly(new double[] {0.5, 1.6}, within(1e-15));
        }
    }

    @Test
    void handsOverItsBestWhenRoundingBarsTheTolerance() {
        assertThatExceptionOfType(AccuracyException.class)
                .isThrownBy(() -> SMALL.solveWithin(new double[] {6, 12}, 1e-20))
                .satisfies(e -> assertThat(e.best(NeumannSolution.class).values())
                        .containsExactly(new double[] {1, 2}, within(1e-14)));
        assertThat(SMALL.solveWithin(new double[2], 1e-20).errorBound()).isZero();
    }

    @Test
    void namesWhatIsWrongWithItsInput() {
        requireRefused("matrix[1]", () -> NeumannSolver.of(new double[][] {{1, 0}, {1}}));
        requireRefused("diagonal", () -> NeumannSolver.of(new double[][] {{0}}));
        requireRefused("rowStarts", () -> NeumannSolver.ofSparseRows(new int[] {0, 2}, new int[1], new double[1]));
        requireRefused("columns[0]", () -> NeumannSolver.ofSparseRows(new int[] {0, 1}, new int[] {1}, new double[1]));
        requireRefused("b[1]", () -> SMALL.solve(new double[] {1, Double.NaN}, 3));
        requireRefused("terms", () -> SMALL.solve(new double[2], 0));
        requireRefused("tolerance", () -> SMALL.solveWithin(new double[2], 0));
    }

    @Test
    void givesTheSameBitsOnAnyNumberOfThreads() {
        var solver = NeumannSolver.of(dominant(300, 4));
        double[][] b = FactoredCovariance.uniform(21, 300, 5);
        try (var one = new ForkJoinPool(1);
                var five = new ForkJoinPool(5)) {
            assertThat(solver.withPool(five).solve(b, 6))
                    .usingRecursiveComparison()
                    .isEqualTo(solver.withPool(one).solve(b, 6));
        }
    }

    private static void requireRefused(String cause, Runnable call) {
        assertThatIllegalArgumentException().isThrownBy(call::run).withMessageContaining(cause);
    }

    private static void requireSolved(double[][] m, double tolerance) {
        double[][] x = wholeNumbers(3, m.length, 6);
        NeumannSolution[] solutions = NeumannSolver.of(m).solveWithin(times(m, x), tolerance);
        for (int k = 0; k < x.length; k++) {
            double[] values = solutions[k].values();
            assertThat(solutions[k].errorBound())
                    .isBetween(
                            FactoredCovariance.distance(values, x[k]),
                            tolerance * FactoredCovariance.distance(values, new double[m.length]));
        }
    }

    /** Whole numbers make the right-hand sides exact, so the true solutions are known to the last bit. */
    private static double[][] wholeNumbers(int rows, int columns, long seed) {
        double[][] numbers = FactoredCovariance.uniform(rows, columns, seed);
        for (double[] row : numbers) {
            Arrays.setAll(row, j -> Math.floor(19 * row[j]) - 9);
        }
        return numbers;
    }

    private static double[][] dominant(int n, long seed) {
        double[][] m = wholeNumbers(n, n, seed);
        for (int i = 0; i < n; i++) {
            m[i][i] = Math.copySign(1 + Arrays.stream(m[i]).map(Math::abs).sum(), m[i][i]);
        }
        return m;
    }

    private static double[][] times(double[][] m, double[][] vectors) {
        return Arrays.stream(vectors)
                .map(x -> Arrays.stream(m).mapToDouble(row -> Dense.dot(row, x)).toArray())
                .toArray(double[][]::new);
    }
}
