package org.covsketch.residual;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.operator.Problem;
import org.covsketch.support.Workers;

/**
 * A preconditioner for C = K + N from neighbours of K alone (Schäfer, Katzfuss and Owhadi 2021). Among dense points noise
 * weakens the screening that neighbours rely on, so it is left out: K⁻¹ ≈ GᵀG. With H = G√N,
 *
 * <pre>C⁻¹ ≈ N^−½ (I + HᵀH)⁻¹ HᵀH N^−½</pre>
 *
 * <p>A few conjugate gradient steps apply (I + HᵀH)⁻¹. So a solve is not quite linear, and the iteration that calls it must
 * be the flexible kind. The scaffold must be ordered from coarse to fine.
 */
public final class NoiselessNeighbors {
    /** The shares of a row's variance that are tried as the part of its noise that stays with K, to keep it definite. */
    private static final double[] SHIFTS = {1e-9, 1e-4};

    /** The error at which an inner solve stops, as a share of the result, both in the energy norm. */
    private static final double INNER_TOLERANCE = 1e-3;

    private static final int MOST_INNER_STEPS = 20;

    private final SparseWhitener whitener;
    private final IncompleteCholesky inner;

    /** √N, in the whitener's order. */
    private final double[] noiseSds;

    private NoiselessNeighbors(SparseWhitener whitener, IncompleteCholesky inner, double[] noiseSds) {
        this.whitener = whitener;
        this.inner = inner;
        this.noiseSds = noiseSds;
    }

    /** Returns the preconditioner, unless the noise is too small for a shift, or the kernel so smooth that it breaks down. */
    public static Optional<NoiselessNeighbors> of(Problem problem, Scaffold scaffold) {
        if (problem.leastNoise() < 2 * SHIFTS[0] * problem.rounding().scale()) {
            return Optional.empty();
        }
        return DoubleStream.of(SHIFTS)
                .mapToObj(share -> of(problem, scaffold, share))
                .flatMap(Optional::stream)
                .findFirst();
    }

    /** Returns the doubles that it holds for n rows. */
    public static double doubles(int n, int neighbors) {
        return n * (2.0 * Math.min(neighbors, n) + 5);
    }

    private static Optional<NoiselessNeighbors> of(Problem problem, Scaffold scaffold, double share) {
        double[] noise = problem.noise(), shifts = new double[noise.length], sds = new double[noise.length];
        Arrays.setAll(shifts, row -> Math.min(noise[row] / 2, share * (problem.diagonal()[row] + noise[row])));
        Arrays.setAll(sds, row -> Math.sqrt(noise[row] - shifts[row]));
        var whitener = new SparseWhitener(problem, scaffold, shifts, sds);
        double[] ordered =
                Arrays.stream(whitener.rows).mapToDouble(row -> sds[row]).toArray();
        return IncompleteCholesky.of(whitener).map(inner -> new NoiselessNeighbors(whitener, inner, ordered));
    }

    /** Returns about C⁻¹B, in a new matrix. */
    public Matrix solve(Matrix b, Workers workers) {
        Matrix x = Matrix.zeros(b.rows(), b.columns());
        int[] rows = whitener.rows;
        workers.forEach(b.columns(), c -> {
            double[] y = new double[rows.length];
            Arrays.setAll(y, i -> b.get(rows[i], c) / noiseSds[i]);
            double[] z = solveWhitened(y);
            for (int i = 0; i < rows.length; i++) {
                x.set(rows[i], c, z[i] / noiseSds[i]);
            }
        });
        return x;
    }

    /** Solves (I + HᵀH)z = HᵀHy. The equal y − (I + HᵀH)⁻¹y would cancel for smooth y, and need more steps. */
    private double[] solveWhitened(double[] y) {
        double[] z = new double[y.length], direction = new double[y.length];
        double[] residual = new double[y.length], work = new double[y.length];
        whitener.addGramTimes(y, residual);
        double energy = 0;
        for (int step = 0; step < MOST_INNER_STEPS; step++) {
            System.arraycopy(residual, 0, work, 0, y.length);
            double previous = energy;
            energy = inner.solveFirstHalf(work);
            if (energy <= INNER_TOLERANCE * INNER_TOLERANCE * Dense.dot(z, y)) {
                break;
            }
            inner.solveSecondHalf(work);
            Dense.add(1, Matrix.wrap(work), Dense.scale(step == 0 ? 0 : energy / previous, Matrix.wrap(direction)));
            System.arraycopy(direction, 0, work, 0, y.length);
            whitener.addGramTimes(direction, work);
            double length = energy / Dense.dot(direction, work);
            Dense.add(length, Matrix.wrap(direction), Matrix.wrap(z));
            Dense.add(-length, Matrix.wrap(work), Matrix.wrap(residual));
        }
        return z;
    }
}
