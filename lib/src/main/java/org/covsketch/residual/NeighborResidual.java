package org.covsketch.residual;

import java.util.Arrays;
import org.covsketch.lowrank.Factor;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.BigMatrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.operator.Problem;
import org.covsketch.support.Workers;

/**
 * Vecchia's approximation of R = K − UUᵀ + noise: R⁻¹ ≈ BᵀD⁻¹B, where row i of the unit triangle B takes from a residual
 * what its neighbours predict of it, and Dᵢ is the variance that is left.
 */
public final class NeighborResidual implements ResidualInverse.Factored {
    private static final int ROWS_A_TASK = 128;

    private final Scaffold rows;
    private final double[][] coefficients;
    private final double[] variances;

    public NeighborResidual(Problem problem, Scaffold scaffold, Factor factor) {
        int n = problem.size();
        rows = scaffold;
        coefficients = new double[n][];
        variances = new double[n];
        int most = scaffold.mostNeighbors();
        problem.workers()
                .during("conditioning on neighbours")
                .forEach(Math.ceilDiv(n, ROWS_A_TASK), () -> new LocalSystem(factor.rank(), most), (local, task) -> {
                    for (int i = task * ROWS_A_TASK; i < Math.min(n, (task + 1) * ROWS_A_TASK); i++) {
                        condition(rows.visitOrder()[i], problem, factor, local);
                    }
                });
    }

    /** Returns the doubles that the residual of n rows holds. */
    public static double doubles(int n, int neighbors) {
        return n * (1.5 * Math.min(neighbors, n) + 12);
    }

    /** Writes rows of D^−½B[U Y] as columns, from a place in the visiting order on, and returns their part of log det R. */
    public double whiten(int first, Factor factor, Matrix sides, Matrix panel) {
        double logDet = 0;
        for (int j = 0; j < panel.columns(); j++) {
            int row = rows.visitOrder()[first + j];
            whitenRow(row, factor.features(), sides, panel.columnRange(j, 1));
            logDet += Math.log(variances[row]);
        }
        return logDet;
    }

    @Override
    public Matrix solve(Matrix b, Workers workers) {
        Matrix x = Matrix.zeros(b.rows(), b.columns());
        workers.forEach(b.columns(), c -> {
            double[] out = x.data();
            int at = x.index(0, c);
            for (int row = 0; row < b.rows(); row++) {
                double scaled = (b.get(row, c) - predicted(row, b, c)) / variances[row];
                int[] neighbors = rows.neighbors()[row];
                out[at + row] += scaled;
                for (int p = 0; p < neighbors.length; p++) {
                    out[at + neighbors[p]] -= coefficients[row][p] * scaled;
                }
            }
        });
        return x;
    }

    @Override
    public double logDet() {
        return Arrays.stream(variances).map(Math::log).sum();
    }

    @Override
    public double[] inverseDiagonal(Workers workers) {
        double[] diagonal = new double[variances.length];
        for (int row = 0; row < diagonal.length; row++) {
            diagonal[row] += 1 / variances[row];
            for (int p = 0; p < coefficients[row].length; p++) {
                diagonal[rows.neighbors()[row][p]] += coefficients[row][p] * coefficients[row][p] / variances[row];
            }
        }
        return diagonal;
    }

    @Override
    public Matrix colour(Matrix draws) {
        for (int c = 0; c < draws.columns(); c++) {
            for (int row : rows.order()) {
                draws.set(row, c, predicted(row, draws, c) + Math.sqrt(variances[row]) * draws.get(row, c));
            }
        }
        return draws;
    }

    private void condition(int row, Problem problem, Factor factor, LocalSystem local) {
        int[] neighbors = rows.neighbors()[row], all = Arrays.copyOf(neighbors, neighbors.length + 1);
        all[neighbors.length] = row;
        factor.features().gather(all, local.features());
        problem.k().fill(all, all, local.covariances(neighbors.length));
        coefficients[row] = new double[neighbors.length];
        double left = local.solve(neighbors, problem.noise(), coefficients[row]);
        problem.rounding().requireVariance(left, row);
        variances[row] = Math.max(0, left) + problem.noise()[row];
    }

    /** Writes one row of D^−½B[U Y]. */
    private void whitenRow(int row, BigMatrix features, Matrix targets, Matrix column) {
        Matrix head = column.rowRange(0, features.rows()).assign(features.readColumns(row, 1));
        for (int p = 0; p < coefficients[row].length; p++) {
            Dense.add(-coefficients[row][p], features.readColumns(rows.neighbors()[row][p], 1), head);
        }
        for (int c = 0; c < targets.columns(); c++) {
            column.set(features.rows() + c, 0, targets.get(row, c) - predicted(row, targets, c));
        }
        Dense.scale(1 / Math.sqrt(variances[row]), column);
    }

    /** Returns what a row's neighbours predict of its entry in column c. */
    private double predicted(int row, Matrix values, int c) {
        int[] neighbors = rows.neighbors()[row];
        double sum = 0;
        for (int p = 0; p < neighbors.length; p++) {
            sum += coefficients[row][p] * values.data()[values.index(neighbors[p], c)];
        }
        return sum;
    }
}
