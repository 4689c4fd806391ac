package org.covsketch.residual.sdd;

import java.util.Optional;
import java.util.random.RandomGenerator;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.support.Workers;

/**
 * The Neumann series of (I + S)⁻¹ for a symmetric S, its terms weighted by Chebyshev's semi-iteration (Golub and Varga
 * 1961), which needs about the square root of their number.
 *
 * <p>The result is one fixed polynomial in S, and positive definite wherever the spectrum of I + S lies in (0, high].
 *
 * @param low the eigenvalue of I + S down to which the polynomial is accurate
 * @param high a bound on the eigenvalues of I + S
 */
record Chebyshev(SparseRows s, double low, double high) {
    /** The relative error of the polynomial for eigenvalues from low to high. */
    static final double ACCURACY = 1e-10;

    /** The least value of {@code low}, which keeps the number of terms below 200. */
    static final double LOWEST = 1.0 / 128;

    private static final int PROBES = 4;

    /**
     * Returns a short series for an S whose eigenvalues are within the radius, unless it would be too long.
     *
     * <p>As the noise vanishes the radius nears 1, yet the least eigenvalue seldom nears −1. So shorter series than the
     * radius guarantees are tried on random vectors first.
     */
    static Optional<Chebyshev> of(SparseRows s, double radius, RandomGenerator random, Workers workers) {
        Matrix probes = Dense.gaussian(PROBES, s.size(), random);
        for (double low = 0.5; low >= LOWEST; low /= 4) {
            var series = new Chebyshev(s, Math.max(low, 1 - radius), 1 + radius);
            if (low <= 1 - radius || series.solves(probes, workers)) {
                return Optional.of(series);
            }
        }
        return Optional.empty();
    }

    int terms() {
        double ratio = Math.sqrt(low / high);
        return Math.max(1, (int) Math.ceil(Math.log(ACCURACY / 2) / Math.log((1 - ratio) / (1 + ratio))));
    }

    /** Returns the series times interleaved vectors. */
    Matrix times(Matrix b, Workers workers) {
        double centre = (high + low) / 2, spread = (high - low) / (high + low), weight = 2;
        Matrix previous = Matrix.zeros(b.rows(), b.columns()), x = Dense.scale(1 / centre, b.copy());
        for (int term = terms(); term > 1; term--) {
            weight = 1 / (1 - spread * spread * weight / 4);
            s.step(weight / centre, b, weight - weight / centre, x, 1 - weight, previous, workers);
            Matrix next = previous;
            previous = x;
            x = next;
        }
        return x;
    }

    private boolean solves(Matrix b, Workers workers) {
        Matrix residual = Matrix.zeros(b.rows(), b.columns());
        s.step(1, b, -1, times(b, workers), 0, residual, workers);
        return Dense.norm(residual) <= ACCURACY * Dense.norm(b);
    }
}
