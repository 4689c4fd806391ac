package org.covsketch.inverse;

import java.util.Arrays;
import java.util.function.Supplier;
import org.covsketch.lowrank.Factor;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Eigen;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.matrix.internal.QrTree;
import org.covsketch.support.Memory;
import org.covsketch.support.Workers;

/** The eigenvalues and eigenvectors of UUᵀ, largest first. Each eigenvalue is at most that of K. Immutable. */
public final class Eigenpairs {
    private final double[] values;
    private final Supplier<Matrix> vectors;

    /** With U = QR, the eigenvectors are Q times those of RRᵀ, which keeps them orthonormal however small the values. */
    Eigenpairs(Factor factor, Workers workers) {
        if (factor.rank() == 0) {
            values = new double[0];
            vectors = () -> Matrix.zeros(factor.size(), 0);
            return;
        }
        Memory.require(3.0 * factor.size() * factor.rank(), "finding the eigenpairs", "lower the rank");
        QrTree qr = QrTree.factor(factor.rows(0, factor.size()), workers);
        Eigen eigen = Eigen.of(Gemm.gram(Form.NT, qr.r(), workers));
        values = Arrays.stream(eigen.values().column(0))
                .map(value -> Math.max(0, value))
                .toArray();
        vectors = () -> qr.times(eigen.vectors());
    }

    /** Returns the eigenvalues, each within about 2⁻⁵³ times the largest. */
    public double[] values() {
        return values.clone();
    }

    /** Forms the orthonormal eigenvectors, one to a column, in O(n·rank²). */
    public Matrix vectors() {
        return vectors.get();
    }
}
