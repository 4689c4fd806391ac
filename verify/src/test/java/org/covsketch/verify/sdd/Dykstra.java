package org.covsketch.verify.sdd;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The nearest symmetric dominant matrix by Dykstra's alternating projections: dense and slow, as in Wang et al. */
final class Dykstra {
    private static final int MOST_ITERATIONS = 200_000;

    private Dykstra() {}

    /** Iterates until the two projections agree to the tolerance in every entry. */
    static double[][] project(double[][] r, double tolerance) {
        int n = r.length;
        double[][] symmetric = Arrays.stream(r).map(double[]::clone).toArray(double[][]::new);
        double[][] correction = new double[n][n], dominant = new double[n][];
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            for (int i = 0; i < n; i++) {
                for (int j = 0; j < n; j++) {
                    correction[i][j] += symmetric[i][j];
                }
                dominant[i] = projectRow(correction[i], i);
            }
            double gap = 0;
            for (int i = 0; i < n; i++) {
                for (int j = 0; j < n; j++) {
                    correction[i][j] -= dominant[i][j];
                    gap = Math.max(gap, Math.abs(symmetric[i][j] - dominant[i][j]));
                    symmetric[i][j] = (dominant[i][j] + dominant[j][i]) / 2;
                }
            }
            if (gap <= tolerance) {
                return symmetric;
            }
        }
        throw new AssertionError("Dykstra's iteration did not converge");
    }

    /** Raises the diagonal and shrinks the other entries, all by the least amount that makes the row dominant. */
    private static double[] projectRow(double[] row, int diagonal) {
        double[] sizes = IntStream.range(0, row.length)
                .filter(j -> j != diagonal)
                .mapToDouble(j -> Math.abs(row[j]))
                .sorted()
                .toArray();
        double excess = -row[diagonal], shift = Math.max(0, excess);
        for (int k = 1; k <= sizes.length; k++) {
            excess += sizes[sizes.length - k];
            shift = Math.max(shift, excess / (k + 1));
        }
        double[] projected = new double[row.length];
        for (int j = 0; j < row.length; j++) {
            projected[j] =
                    j == diagonal ? row[j] + shift : Math.copySign(Math.max(0, Math.abs(row[j]) - shift), row[j]);
        }
        return projected;
    }
}
