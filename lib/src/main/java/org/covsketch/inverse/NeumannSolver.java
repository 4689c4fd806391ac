package org.covsketch.inverse;

import java.util.Arrays;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.covsketch.AccuracyException;
import org.covsketch.InvalidInputException;
import org.covsketch.matrix.Matrix;
import org.covsketch.residual.sdd.Contraction;
import org.covsketch.residual.sdd.NeumannSeries;
import org.covsketch.residual.sdd.SparseRows;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;

/**
 * Solves Mx = b by the Neumann series x = Σᵢ (−D⁻¹E)ⁱD⁻¹b, where D is the diagonal of M and E the rest.
 *
 * {@snippet :
 * var solver = NeumannSolver.of(new double[][] {{4, 1}, {2, 5}});
 * double[] x = solver.solveWithin(new double[] {1, 2}, 1e-10).values();
 * }
 *
 * <p>M need not be symmetric. The series converges if the spectral radius of D⁻¹E is below 1, and a solver exists only
 * once that is proved. For a strictly dominant M the proof takes one pass over the entries. Weak dominance, or dominance
 * after scaling the columns, takes up to 10,000 products with a vector. Any other M takes powers of D⁻¹E, each as dear as
 * n products, and is refused if they would pass 10¹¹ multiplications.
 *
 * <p>A term costs one multiplication for each non-zero and right-hand side. Rows are shared among threads and right-hand
 * sides among vector lanes, so several at once cost much less than each alone. Results do not depend on the number of
 * threads. Immutable and thread-safe.
 */
public final class NeumannSolver {
    private static final int MOST_TERMS = 100_000;

    private final double[] diagonal;

    /** D⁻¹E. */
    private final SparseRows scaled;

    private final Contraction contraction;
    private final Workers workers;

    private NeumannSolver(double[] diagonal, SparseRows scaled, Contraction contraction, Workers workers) {
        this.diagonal = diagonal;
        this.scaled = scaled;
        this.contraction = contraction;
        this.workers = workers;
    }

    /**
     * Returns the solver for a copy of a square matrix given by its rows. Only the non-zeros are kept.
     *
     * @throws IllegalArgumentException if an entry is not finite, the diagonal has a zero, or the series diverges or
     *     cannot be bounded
     */
    public static NeumannSolver of(double[][] matrix) {
        int n = Check.atLeast("the number of rows", matrix.length, 1);
        int[] starts = new int[n + 1];
        for (int i = 0; i < n; i++) {
            double[] row = Check.onePerRow("matrix[" + i + "]", matrix[i], n);
            starts[i + 1] = Math.addExact(starts[i], (int) nonZeroPlaces(row).count());
        }
        int[] columns =
                Arrays.stream(matrix).flatMapToInt(NeumannSolver::nonZeroPlaces).toArray();
        double[] values = Arrays.stream(matrix)
                .flatMapToDouble(Arrays::stream)
                .filter(value -> value != 0)
                .toArray();
        return split(new SparseRows(starts, columns, values));
    }

    /**
     * Returns the solver for a copy of a square matrix in compressed sparse rows, its diagonal included. A row's entries
     * may come in any order, and those in the same column add up.
     *
     * @param rowStarts n + 1 places in the other two arrays: row i runs from {@code rowStarts[i]} to just before
     *     {@code rowStarts[i + 1]}
     * @param columns each entry's column, counted from 0
     * @param values each entry's value
     * @throws IllegalArgumentException if the arrays do not fit together, or as for {@link #of(double[][])}
     */
    public static NeumannSolver ofSparseRows(int[] rowStarts, int[] columns, double[] values) {
        int n = Check.atLeast("the length of rowStarts", rowStarts.length, 2) - 1;
        Check.that(
                columns.length == values.length, "there are %s columns for %s values", columns.length, values.length);
        Check.that(
                rowStarts[0] == 0
                        && rowStarts[n] == values.length
                        && IntStream.range(0, n).allMatch(i -> rowStarts[i] <= rowStarts[i + 1]),
                "rowStarts must rise from 0 to the number of values, %s",
                values.length);
        for (int p = 0; p < columns.length; p++) {
            if (columns[p] < 0 || columns[p] >= n) {
                throw new InvalidInputException("columns[" + p + "] is " + columns[p] + ", outside 0 to " + (n - 1));
            }
        }
        return split(new SparseRows(rowStarts, columns, Check.finite("values", values)));
    }

    /** Returns a solver that solves on as many threads as the pool's parallelism. The default is every processor. */
    public NeumannSolver withPool(ForkJoinPool pool) {
        return new NeumannSolver(diagonal, scaled, contraction, Workers.on(pool));
    }

    /** Returns n, the number of rows and of columns. */
    public int size() {
        return diagonal.length;
    }

    /** Returns a bound below 1 on the spectral radius of D⁻¹E: in the long run, a term cuts the error by this factor. */
    public double rate() {
        return contraction.rate();
    }

    /** Returns the sum of the first terms, at least one. */
    public NeumannSolution solve(double[] b, int terms) {
        return solve(new double[][] {b}, terms)[0];
    }

    /** Returns the sum of the first terms, at least one, for each right-hand side. */
    public NeumannSolution[] solve(double[][] rightHandSides, int terms) {
        Check.atLeast("terms", terms, 1);
        NeumannSeries series = start(rightHandSides);
        while (series.terms() < terms) {
            series.addTerm();
        }
        return solutions(series);
    }

    /**
     * Sums terms until the error bound is at most the tolerance times ‖x‖∞.
     *
     * @throws AccuracyException with the {@link NeumannSolution} reached, if rounding keeps the tolerance out of reach
     *     or 100,000 terms are too few
     */
    public NeumannSolution solveWithin(double[] b, double tolerance) {
        return sumWithin(new double[][] {b}, tolerance, solutions -> solutions[0]);
    }

    /**
     * Sums terms until every right-hand side is solved as by {@link #solveWithin(double[], double)}.
     *
     * @throws AccuracyException with the array of solutions reached, if any of them falls short
     */
    public NeumannSolution[] solveWithin(double[][] rightHandSides, double tolerance) {
        return sumWithin(rightHandSides, tolerance, solutions -> solutions);
    }

    private <T> T sumWithin(double[][] rightHandSides, double tolerance, Function<NeumannSolution[], T> result) {
        Check.positive("tolerance", tolerance);
        NeumannSeries series = start(rightHandSides);
        do {
            series.addTerm();
        } while (series.terms() < MOST_TERMS
                && !Arrays.stream(series.progress()).allMatch(sum -> sum.isFinal(tolerance)));
        T best = result.apply(solutions(series));
        for (NeumannSeries.Progress sum : series.progress()) {
            if (!sum.reaches(tolerance)) {
                throw new AccuracyException(
                        "the Neumann series has a relative error bound of %s after %s terms, short of the tolerance %s"
                                .formatted((float) (sum.errorBound() / sum.size()), series.terms(), tolerance),
                        best);
            }
        }
        return best;
    }

    private NeumannSeries start(double[][] rightHandSides) {
        Matrix first = Matrix.zeros(rightHandSides.length, size());
        for (int k = 0; k < rightHandSides.length; k++) {
            double[] b = Check.onePerRow(
                    rightHandSides.length == 1 ? "b" : "rightHandSides[" + k + "]", rightHandSides[k], size());
            for (int i = 0; i < b.length; i++) {
                first.set(k, i, b[i] / diagonal[i]);
            }
        }
        return new NeumannSeries(scaled, contraction, first, workers);
    }

    private static NeumannSolution[] solutions(NeumannSeries series) {
        NeumannSeries.Progress[] progress = series.progress();
        return IntStream.range(0, progress.length)
                .mapToObj(k -> new NeumannSolution(series.values(k), series.terms(), progress[k].errorBound()))
                .toArray(NeumannSolution[]::new);
    }

    private static NeumannSolver split(SparseRows matrix) {
        double[] diagonal = new double[matrix.size()];
        matrix.forEach((i, j, value) -> diagonal[i] += i == j ? value : 0);
        for (int i = 0; i < diagonal.length; i++) {
            Check.that(diagonal[i] != 0, "the Neumann series divides by the diagonal, whose entry [%s] is zero", i);
        }
        SparseRows scaled = matrix.map((i, j, value) -> i == j ? 0 : value / diagonal[i]);
        return new NeumannSolver(diagonal, scaled, Contraction.of(scaled, Workers.common()), Workers.common());
    }

    private static IntStream nonZeroPlaces(double[] row) {
        return IntStream.range(0, row.length).filter(j -> row[j] != 0);
    }
}
