package org.covsketch.kernel.internal;

import org.covsketch.kernel.Covariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Check;
import org.covsketch.support.Mean;
import org.covsketch.support.Workers;

/**
 * K = BBᵀ.
 *
 * @param features Bᵀ, so that a row's loadings are contiguous
 */
public record FactorCovariance(Matrix features) implements Covariance, Multiplying {
    /** Returns the covariance of the columns of X, whose rows are observations. */
    public static FactorCovariance ofSamples(Matrix x) {
        int count = Check.atLeast("the number of rows of x", x.rows(), 2);
        Matrix features = Dense.requireFinite("x", x).copy();
        for (int j = 0; j < x.columns(); j++) {
            double mean = Mean.average(x.column(j));
            for (int i = 0; i < count; i++) {
                features.set(i, j, (x.get(i, j) - mean) / Math.sqrt(count - 1));
            }
        }
        return new FactorCovariance(features);
    }

    public FactorCovariance {
        Check.atLeast("the covariance's size", features.columns(), 1);
    }

    @Override
    public int size() {
        return features.columns();
    }

    @Override
    public void fill(int firstRow, int firstColumn, Matrix tile) {
        fill(features.columnRange(firstRow, tile.rows()), features.columnRange(firstColumn, tile.columns()), tile);
    }

    @Override
    public void fill(int firstRow, int[] columns, Matrix tile) {
        fill(features.columnRange(firstRow, tile.rows()), Dense.selectColumns(features, columns), tile);
    }

    @Override
    public void fill(int[] rows, int[] columns, Matrix tile) {
        fill(Dense.selectColumns(features, rows), Dense.selectColumns(features, columns), tile);
    }

    @Override
    public double[] diagonal() {
        return Dense.squaredNorms(features);
    }

    @Override
    public Matrix times(Matrix x, Workers workers) {
        return Gemm.product(Form.TN, features, Gemm.product(Form.NN, features, x, workers), workers);
    }

    @Override
    public Covariance centered() {
        return new FactorCovariance(Dense.centerColumns(features.transpose()).transpose());
    }

    private static void fill(Matrix rows, Matrix columns, Matrix tile) {
        Gemm.multiply(Form.TN, 1, rows, columns, 1, tile.fill(0), Workers.SERIAL);
    }
}
