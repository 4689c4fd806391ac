package org.covsketch.gp.internal;

import java.util.Arrays;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Workers;

/**
 * Rows that a process is conditioned on.
 *
 * @param sides the targets less their means, and then the columns of any trend
 * @param noise the whole variance of each row's noise
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record TrainingRows(Matrix inputs, Matrix sides, double[] noise) {
    public int size() {
        return noise.length;
    }

    TrainingRows plus(TrainingRows more) {
        double[] both = Arrays.copyOf(noise, size() + more.size());
        System.arraycopy(more.noise, 0, both, size(), more.size());
        return new TrainingRows(Dense.stack(inputs, more.inputs), Dense.stack(sides, more.sides), both);
    }

    TrainingRows combine(Matrix b) {
        return new TrainingRows(inputs, Gemm.product(Form.NN, sides, b, Workers.SERIAL), noise);
    }
}
