package org.covsketch.kernel.internal;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.covsketch.kernel.Covariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Lazy;
import org.covsketch.support.Mean;
import org.covsketch.support.Pick;

/** A matrix less its row and column means, which one product finds when they are first needed. */
public final class CenteredCovariance implements Covariance {
    private final Covariance k;

    /** Each row's mean, less half of the mean of all. */
    private final Lazy<double[]> shifts;

    public CenteredCovariance(Covariance k) {
        this.k = k;
        shifts = new Lazy<>(() -> {
            double[] means =
                    k.times(Matrix.zeros(k.size(), 1).fill(1.0 / k.size())).column(0);
            double half = Mean.average(means) / 2;
            return Arrays.stream(means).map(mean -> mean - half).toArray();
        });
    }

    @Override
    public int size() {
        return k.size();
    }

    @Override
    public void fill(int firstRow, int firstColumn, Matrix tile) {
        k.fill(firstRow, firstColumn, tile);
        subtract(shifts.get(), firstRow, j -> firstColumn + j, tile);
    }

    @Override
    public void fill(int firstRow, int[] columns, Matrix tile) {
        k.fill(firstRow, columns, tile);
        subtract(shifts.get(), firstRow, j -> columns[j], tile);
    }

    @Override
    public void fill(int[] rows, int[] columns, Matrix tile) {
        k.fill(rows, columns, tile);
        subtract(Pick.at(shifts.get(), rows), 0, j -> columns[j], tile);
    }

    @Override
    public double[] diagonal() {
        double[] diagonal = k.diagonal(), shift = shifts.get();
        Arrays.setAll(diagonal, i -> diagonal[i] - 2 * shift[i]);
        return diagonal;
    }

    /** The entries keep the rounding of K's, which may be much larger than they are. */
    @Override
    public double precision() {
        double before = Arrays.stream(k.diagonal()).max().orElseThrow(),
                after = Arrays.stream(diagonal()).max().orElseThrow();
        return 4 * k.precision() * (after > 0 ? Math.max(1, before / after) : 1);
    }

    private void subtract(double[] ofRows, int at, IntUnaryOperator column, Matrix tile) {
        double[] entries = tile.data(), all = shifts.get();
        for (int j = 0; j < tile.columns(); j++) {
            double own = all[column.applyAsInt(j)];
            for (int i = 0, to = tile.index(0, j); i < tile.rows(); i++) {
                entries[to + i] -= ofRows[at + i] + own;
            }
        }
    }
}
