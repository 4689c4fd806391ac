package org.covsketch.verify.sdd;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.covsketch.kernel.Covariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.residual.sdd.DominantProjection;
import org.covsketch.support.Workers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProjectionProperties {
    private static final int NO_CAP = Integer.MAX_VALUE;

    @Test
    void bothMethodsGiveTheProjectionWorkedOutInFractions() {
        double[][] r = {{30, 60, -30}, {60, 30, 15}, {-30, 15, 90}};
        double[][] nearest = {{56, 39, -17}, {39, 46, 7}, {-17, 7, 90}};
        assertThat(distance(FactoredCovariance.dense(project(r)), nearest)).isLessThan(1e-8);
        assertThat(distance(Dykstra.project(r, 1e-12), nearest)).isLessThan(1e-10);
    }

    @Property(tries = 60, seed = "1")
    void matchesDykstraOnAnySymmetricMatrix(@ForAll @IntRange(min = 1, max = 12) int n, @ForAll long seed) {
        double[][] r = FactoredCovariance.uniform(n, n, seed);
        for (int i = 0; i < n; i++) {
            r[i][i] = 4 * r[i][i] - 1;
            for (int j = 0; j < i; j++) {
                r[i][j] = 2 * r[j][i] - 1;
                r[j][i] = r[i][j];
            }
        }
        double[][] projected = requireSymmetricAndDominant(project(r));
        assertThat(distance(projected, Dykstra.project(r, 1e-12))).isLessThan(1e-8);
    }

    @Property(tries = 5, seed = "2")
    void matchesDykstraOnResiduals(
            @ForAll @IntRange(min = 1, max = 5) int inputs, @ForAll @IntRange(max = 10) int rank, @ForAll long seed) {
        var example =
                FactoredCovariance.of("matern(nu=0.5, length=0.5)", FactoredCovariance.uniform(60, inputs, seed), rank);
        double[][] projected = requireSymmetricAndDominant(example.project(NO_CAP));
        assertThat(distance(projected, Dykstra.project(example.residual(), 1e-10)))
                .isLessThan(1e-7);
    }

    /** Too large for Dykstra, so held to the conditions of Karush, Kuhn and Tucker, which only the nearest meets. */
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            se(length=0.2);               1;  5; true
            se(length=1);                 1;  2; false
            matern(nu=0.5, length=0.3);   2; 30; false
            matern(nu=2.5, length=0.3);   2;  0; true
            se(length=0.6);               8; 50; false
            se(length=0.25);             10; 10; false
            periodic(length=1, period=0.1); 1; 4; false
            """)
    void missesNoEntryOfALargeResidual(String kernel, int inputs, int rank, boolean sorted) {
        double[][] points = FactoredCovariance.uniform(600, inputs, 3);
        if (sorted) {
            Arrays.sort(points, Comparator.comparingDouble(point -> point[0]));
        }
        var example = FactoredCovariance.of(kernel, points, rank);
        DominantProjection projection = example.project(NO_CAP);
        double[][] a = requireSymmetricAndDominant(projection), r = example.residual();
        double[] sums = projection.offDiagonal().absoluteSums();
        double worst = 0;
        for (int i = 0; i < a.length; i++) {
            double raised = a[i][i] - r[i][i];
            worst = Math.max(worst, Math.abs(Math.min(raised, a[i][i] - sums[i])));
            for (int j = 0; j < i; j++) {
                double shrunk = Math.max(0, Math.abs(r[i][j]) - (raised + a[j][j] - r[j][j]) / 2);
                worst = Math.max(worst, Math.abs(a[i][j] - Math.copySign(shrunk, r[i][j])));
            }
        }
        assertThat(worst)
                .isLessThan(1e-7 * Arrays.stream(projection.diagonal()).max().orElseThrow());
        assertThat(projection.notes()).isEmpty();
    }

    @Property(tries = 12, seed = "3")
    void reportsTheCapExactlyWhenItBinds(@ForAll @IntRange(max = 30) int cap, @ForAll long seed) {
        var example = FactoredCovariance.of("se(length=0.3)", FactoredCovariance.uniform(200, 2, seed), 8);
        int needed = example.project(NO_CAP).offDiagonal().longestRow();
        for (int tried : new int[] {cap, needed - 1, needed}) {
            DominantProjection capped = example.project(tried);
            requireSymmetricAndDominant(capped);
            assertThat(capped.offDiagonal().longestRow()).isLessThanOrEqualTo(tried);
            assertThat(capped.notes())
                    .hasSize(tried < needed ? 1 : 0)
                    .allMatch(note -> note.contains("cap of " + tried));
        }
    }

    @Test
    void capsAMatrixOfEqualEntries() {
        DominantProjection projection =
                FactoredCovariance.of("se(length=1)", new double[400][1], 0).project(20);
        requireSymmetricAndDominant(projection);
        assertThat(projection.offDiagonal().longestRow()).isEqualTo(20);
        assertThat(projection.notes()).anyMatch(note -> note.contains("cap of 20"));
    }

    private static DominantProjection project(double[][] r) {
        Covariance k = Covariance.ofEntries(r.length, (i, j) -> r[i][j]);
        return DominantProjection.of(k, Matrix.zeros(r.length, 0), k.diagonal(), 1, NO_CAP, Workers.SERIAL);
    }

    private static double[][] requireSymmetricAndDominant(DominantProjection projection) {
        double[][] a = FactoredCovariance.dense(projection);
        assertThat(distance(a, Matrix.ofRows(a).transpose().toRows())).isZero();
        assertThat(IntStream.range(0, a.length))
                .allMatch(i -> Arrays.stream(a[i]).map(Math::abs).sum() <= 2 * a[i][i] * (1 + 1e-14));
        return a;
    }

    private static double distance(double[][] a, double[][] b) {
        return IntStream.range(0, a.length)
                .mapToDouble(i -> FactoredCovariance.distance(a[i], b[i]))
                .max()
                .orElseThrow();
    }
}
