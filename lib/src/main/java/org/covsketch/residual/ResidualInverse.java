package org.covsketch.residual;

import java.util.List;
import org.covsketch.lowrank.Factor;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Workers;

/** The inverse of the positive definite residual R in C ≈ UUᵀ + R. */
public interface ResidualInverse {
    /** Returns R⁻¹B, in a new matrix. */
    Matrix solve(Matrix b, Workers workers);

    /** Returns log det R. */
    double logDet();

    /** Returns the diagonal of R⁻¹. */
    double[] inverseDiagonal(Workers workers);

    /** Returns some distinct rows of R⁻¹U, each as a column. */
    Matrix solvedRows(Factor factor, int[] rows, Workers workers);

    /** Returns what a user should know of how this residual came out. */
    default List<String> notes() {
        return List.of();
    }

    /** A residual with a known square root. */
    interface Factored extends ResidualInverse {
        /** Turns columns of standard normal draws into draws of covariance R, in place. */
        Matrix colour(Matrix draws);

        /** Returns GX or GᵀX in a new matrix, where G undoes {@link #colour}. */
        Matrix whiten(Matrix x, boolean transposed, Workers workers);
    }
}
