package org.covsketch.residual.sdd;

import static org.covsketch.residual.sdd.SparseRows.SLAB;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.covsketch.lowrank.Factor;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.operator.Problem;
import org.covsketch.residual.ResidualInverse;
import org.covsketch.support.Mean;
import org.covsketch.support.Memory;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/**
 * M = noise + the {@link DominantProjection} of K − UUᵀ (Wang et al.).
 *
 * <p>With D the diagonal of M, M = D^½(I + S)D^½, and dominance keeps the eigenvalues of S inside (−1, 1). M⁻¹ is applied
 * as a series of fixed length, so it is one symmetric positive definite operator, as Woodbury's identity and conjugate
 * gradients need.
 */
public final class SddResidual implements ResidualInverse {
    private final List<String> notes;

    /** The diagonal of D^−½. */
    private final double[] scales;

    private final Chebyshev series;
    private final Colouring colouring;
    private final double logDet;

    private SddResidual(Problem problem, DominantProjection projection) {
        notes = new ArrayList<>(projection.notes());
        RandomGenerator random = Seeds.stream(problem.options().seed(), "sdd");
        SparseRows entries = projection.offDiagonal();
        double[] sums = entries.absoluteSums(), diagonal = new double[problem.size()];
        Arrays.setAll(diagonal, i -> projection.diagonal()[i] + problem.noise()[i]);
        Optional<Chebyshev> found =
                Chebyshev.of(scaled(entries, diagonal), radius(sums, diagonal), random, problem.workers());
        if (found.isEmpty()) {
            Arrays.setAll(diagonal, i -> Math.max(diagonal[i], sums[i] / (1 - Chebyshev.LOWEST)));
            notes.add("the residual sdd is too near singular for its series, as with repeated rows and little noise, "
                    + "so its diagonal was raised by up to 1 part in " + Math.round(1 / Chebyshev.LOWEST - 1));
        }
        series = found.orElseGet(() -> new Chebyshev(scaled(entries, diagonal), Chebyshev.LOWEST, 2));
        scales = inverseRoots(diagonal);
        colouring = new Colouring(entries);
        Mean coupling = LogDeterminant.of(series.s(), colouring, random, problem.workers());
        logDet = Arrays.stream(diagonal).map(Math::log).sum() + coupling.value();
        if (coupling.standardError() > 0) {
            notes.add("the log-determinant of the residual sdd is a random estimate, with a standard error of "
                    + (float) coupling.standardError());
        }
    }

    /** Projects K − UUᵀ, in about n²·rank flops. */
    public static SddResidual of(Problem problem, Factor factor) {
        int n = problem.size(), rank = factor.rank();
        Memory.require(
                n * (3.0 * rank + 10 * SLAB),
                "the residual sdd of " + n + " rows at rank " + rank,
                "lower the rank, or use the residual diagonal");
        return new SddResidual(
                problem,
                DominantProjection.of(
                        problem.k(),
                        factor.rows(0, n),
                        factor.unexplained(problem.diagonal(), problem.workers()),
                        problem.rounding().scale(),
                        problem.options().maxNonZeros(),
                        problem.workers()));
    }

    /** Returns whether the projection kept no entry off the diagonal. */
    public boolean isDiagonal() {
        return series.s().nonZeros() == 0;
    }

    @Override
    public Matrix solve(Matrix b, Workers workers) {
        Matrix x = Dense.scaleRows(scales, b.copy());
        Workers.SERIAL.forRanges(b.columns(), SLAB, (first, width) -> {
            Matrix slab = x.columnRange(first, width);
            slab.assignTranspose(series.times(slab.transpose(), workers));
        });
        return Dense.scaleRows(scales, x);
    }

    @Override
    public double logDet() {
        return logDet;
    }

    @Override
    public Matrix solvedRows(Factor factor, int[] rows, Workers workers) {
        Matrix solved = Matrix.zeros(factor.rank(), rows.length), all = Matrix.identity(factor.rank());
        Workers.SERIAL.forRanges(
                factor.rank(),
                SLAB,
                (first, count) -> solved.rowRange(first, count)
                        .assignTranspose(solve(factor.times(all.columnRange(first, count), workers), workers)
                                .selectRows(rows)));
        return solved;
    }

    /** Takes one solve for each row of the largest connected part of M. */
    @Override
    public double[] inverseDiagonal(Workers workers) {
        double[] diagonal = new double[scales.length];
        workers.during("inverting the residual's diagonal").forRanges(colouring.count(), SLAB, (first, width) -> {
            Matrix indicators = colouring.indicators(first, width), solved = series.times(indicators, Workers.SERIAL);
            for (int row = 0; row < diagonal.length; row++) {
                double entry = Dense.dot(indicators, row, solved, row);
                if (entry != 0) {
                    diagonal[row] = scales[row] * entry * scales[row];
                }
            }
        });
        return diagonal;
    }

    @Override
    public List<String> notes() {
        return List.copyOf(notes);
    }

    /** Returns Gershgorin's bound on the eigenvalues of S. */
    private static double radius(double[] sums, double[] diagonal) {
        return IntStream.range(0, sums.length)
                .mapToDouble(i -> sums[i] / diagonal[i])
                .max()
                .orElseThrow();
    }

    private static SparseRows scaled(SparseRows entries, double[] diagonal) {
        double[] scales = inverseRoots(diagonal);
        return entries.map((i, j, value) -> value * (scales[i] * scales[j]));
    }

    private static double[] inverseRoots(double[] values) {
        return Arrays.stream(values).map(value -> 1 / Math.sqrt(value)).toArray();
    }
}
