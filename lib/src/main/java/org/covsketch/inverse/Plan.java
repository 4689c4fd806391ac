package org.covsketch.inverse;

import java.util.List;
import java.util.OptionalDouble;
import org.covsketch.KernelProduct;
import org.covsketch.Method;
import org.covsketch.Residual;

/** What a factorisation turned out to be, with every {@code AUTO} settled. Only the library implements it. */
public interface Plan {
    /** Returns the method that ran. */
    Method method();

    /** Returns the residual in use, which is {@code NONE} for {@code EXACT}. */
    Residual residual();

    /** Returns the rank reached, which for {@code EXACT} is n, or the columns of a covariance's own factor. */
    int rank();

    /** Returns what was added to the diagonal beyond the noise. Only {@code EXACT} adds any, and only if it must. */
    double jitter();

    /** Returns the relative residual that solves are refined to, if they are. */
    OptionalDouble refinement();

    /** Returns how refinement and estimates multiply by K. */
    default KernelProduct product() {
        return KernelProduct.TILES;
    }

    /** Returns the most neighbours that a row is conditioned on, which is 0 unless the residual is {@code NEIGHBORS}. */
    default int neighbors() {
        return 0;
    }

    /** Returns what a person should know of the result, such as a cap that was hit, one sentence each. */
    List<String> notes();
}
