package org.covsketch.residual;

import java.util.Arrays;
import org.covsketch.operator.Problem;

/**
 * The sparse lower triangle H = G·diag(scales), where GᵀG is Vecchia's approximation of (K + diag(shifts))⁻¹. It is laid
 * out for many passes: rows are renumbered to follow the scaffold's visiting order as closely as they can while each comes after its neighbours.
 */
final class SparseWhitener {
    private static final int ROWS_A_TASK = 256;

    /** The original row at each place. */
    final int[] rows;

    /** Row i has the entries from starts[i] up to starts[i + 1], apart from its diagonal. */
    final int[] starts;

    final int[] columns;
    final double[] entries;
    final double[] diagonal;

    SparseWhitener(Problem problem, Scaffold scaffold, double[] shifts, double[] scales) {
        rows = neighborsFirst(scaffold);
        int n = rows.length;
        int[] places = new int[n];
        starts = new int[n + 1];
        for (int i = 0; i < n; i++) {
            places[rows[i]] = i;
            starts[i + 1] = Math.addExact(starts[i], scaffold.neighbors()[rows[i]].length);
        }
        columns = new int[starts[n]];
        entries = new double[starts[n]];
        diagonal = new double[n];
        int most = scaffold.mostNeighbors();
        problem.workers().during("conditioning on neighbours").forRanges(n, ROWS_A_TASK, (first, count) -> {
            var local = new LocalSystem(0, most);
            double[] coefficients = new double[most];
            for (int i = first; i < first + count; i++) {
                int row = rows[i];
                int[] neighbors = scaffold.neighbors()[row], all = Arrays.copyOf(neighbors, neighbors.length + 1);
                all[neighbors.length] = row;
                problem.k().fill(all, all, local.covariances(neighbors.length));
                // Rounding can make so nearly singular a block indefinite. The factorisation that follows finds that
                // out.
                double sd = Math.sqrt(Math.max(0, local.solve(neighbors, shifts, coefficients)) + shifts[row]);
                diagonal[i] = scales[row] / sd;
                for (int p = 0; p < neighbors.length; p++) {
                    columns[starts[i] + p] = places[neighbors[p]];
                    entries[starts[i] + p] = -coefficients[p] * scales[neighbors[p]] / sd;
                }
            }
        });
    }

    int size() {
        return rows.length;
    }

    /** Adds HᵀHx to y. */
    void addGramTimes(double[] x, double[] y) {
        for (int i = 0; i < x.length; i++) {
            double sum = diagonal[i] * x[i];
            for (int p = starts[i]; p < starts[i + 1]; p++) {
                sum += entries[p] * x[columns[p]];
            }
            y[i] += diagonal[i] * sum;
            for (int p = starts[i]; p < starts[i + 1]; p++) {
                y[columns[p]] += entries[p] * sum;
            }
        }
    }

    /** Walks depth first from each row in the visiting order, and lists a row once all its neighbours are listed. */
    private static int[] neighborsFirst(Scaffold scaffold) {
        int n = scaffold.order().length, listed = 0;
        int[] list = new int[n], path = new int[n], looked = new int[n];
        boolean[] met = new boolean[n];
        for (int start : scaffold.visitOrder()) {
            int depth = met[start] ? -1 : 0;
            path[0] = start;
            met[start] = true;
            while (depth >= 0) {
                int row = path[depth], next = looked[depth];
                int[] neighbors = scaffold.neighbors()[row];
                while (next < neighbors.length && met[neighbors[next]]) {
                    next++;
                }
                if (next < neighbors.length) {
                    looked[depth] = next + 1;
                    path[++depth] = neighbors[next];
                    met[neighbors[next]] = true;
                } else {
                    list[listed++] = row;
                    looked[depth--] = 0;
                }
            }
        }
        return list;
    }
}
