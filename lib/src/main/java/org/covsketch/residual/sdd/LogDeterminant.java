package org.covsketch.residual.sdd;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.covsketch.krylov.Quadrature;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.support.Mean;
import org.covsketch.support.Workers;

/** The trace of log(I + S), for a symmetric S with a zero diagonal, by Lanczos quadrature (Ubaru, Chen and Saad 2017). */
final class LogDeterminant {
    private static final int PROBES = 32;

    /** A quadrature's error is about the square of its iteration's residual. */
    private static final double RESIDUAL = 1e-5;

    /** Several times what the longest series that is accepted implies. */
    private static final int MOST_ITERATIONS = 500;

    /** The multiplications an iteration up to which every colour is probed, and so nothing is random. */
    private static final double EXACT_WORK = 1 << 23;

    /** Of x and x², the multiples that stay near log(1 + x) over −½ ≤ x ≤ 1, where most eigenvalues lie. */
    private static final double LINEAR = 1, QUADRATIC = -1.0 / 3;

    private LogDeterminant() {}

    /** Returns the trace, with a standard error of zero where it is exact. */
    static Mean of(SparseRows s, Colouring colouring, RandomGenerator random, Workers workers) {
        int colours = colouring.count();
        if (colours > PROBES && (double) colours * (s.size() + s.nonZeros()) > EXACT_WORK) {
            return estimate(s, random, workers);
        }
        double trace = 0;
        for (int first = 0; first < colours; first += PROBES) {
            Matrix indicators = colouring.indicators(first, Math.min(PROBES, colours - first));
            trace += Arrays.stream(quadratures(s, indicators, workers)).sum();
        }
        return new Mean(trace, 0);
    }

    /** The traces of S and S² are known, so random signs need estimate only what these leave of the logarithm. */
    private static Mean estimate(SparseRows s, RandomGenerator random, Workers workers) {
        Matrix signs = Matrix.zeros(PROBES, s.size());
        Arrays.setAll(signs.data(), _ -> random.nextBoolean() ? 1 : -1);
        Matrix z = signs.transpose(), sz = s.times(signs, workers).transpose();
        double squares = Dense.dot(s.values(), s.values());
        double[] draws = quadratures(s, signs, workers);
        Arrays.setAll(
                draws,
                j -> draws[j] - LINEAR * Dense.dot(z, j, sz, j) - QUADRATIC * (Dense.dot(sz, j, sz, j) - squares));
        return Mean.of(draws);
    }

    /** Returns zᵀ·log(I + S)·z for each of the interleaved vectors. */
    private static double[] quadratures(SparseRows s, Matrix probes, Workers workers) {
        Matrix z = probes.transpose();
        List<Quadrature> runs = Quadrature.of(
                x -> {
                    Matrix product = s.times(x.transpose(), workers).transpose();
                    Dense.add(1, x, product);
                    return product;
                },
                Matrix::copy,
                z,
                RESIDUAL,
                MOST_ITERATIONS);
        return IntStream.range(0, z.columns())
                .mapToDouble(j -> Dense.dot(z, j, z, j) * runs.get(j).log())
                .toArray();
    }
}
