package org.covsketch.operator;

import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.internal.Multiplying;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Passes;
import org.covsketch.support.Workers;

/** Multiplies by K in double precision: in its own way if it has one, or by computing every tile again. */
public record TiledOperator(Covariance k, Workers workers) implements KernelOperator {
    @Override
    public Matrix times(Matrix x) {
        return k instanceof Multiplying own ? own.times(x, workers) : Passes.times(k.size(), k::fill, x, workers);
    }
}
