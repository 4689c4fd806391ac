package org.covsketch.kernel.internal;

import org.covsketch.kernel.Covariance;
import org.covsketch.matrix.Matrix;

/** A matrix whose entries have turned out to be rounded more coarsely than it said. */
public record RoundedCovariance(Covariance k, double precision) implements Covariance {
    @Override
    public int size() {
        return k.size();
    }

    @Override
    public void fill(int firstRow, int firstColumn, Matrix tile) {
        k.fill(firstRow, firstColumn, tile);
    }

    @Override
    public void fill(int firstRow, int[] columns, Matrix tile) {
        k.fill(firstRow, columns, tile);
    }

    @Override
    public void fill(int[] rows, int[] columns, Matrix tile) {
        k.fill(rows, columns, tile);
    }
}
