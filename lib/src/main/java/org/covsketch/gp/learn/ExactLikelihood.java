package org.covsketch.gp.learn;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import org.covsketch.inverse.internal.Solver;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.simd.ArrayLoops;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;

/**
 * The exact likelihood: n³/3 flops for the value and 2n³/3 more for the gradient, ½ Σ (C⁻¹ − ααᵀ/scale) ∘ ∂C with α =
 * C⁻¹(y − mean). Everything is done in strips of columns that cover only the lower triangle.
 */
final class ExactLikelihood implements MarginalLikelihood, RowNoiseLikelihood {
    /** Up to this size one LAPACK call inverts C. Beyond, each strip solves for its own columns, in parallel. */
    private static final int SERIAL_SIZE = 640;

    private final Observations data;
    private final Workers workers;
    private final int stripWidth;
    private final Matrix lower;
    private final Matrix sides;
    private final Matrix solved;

    ExactLikelihood(Observations data, Workers workers) {
        this.data = data;
        this.workers = workers;
        int n = data.size();
        stripWidth = n <= SERIAL_SIZE ? 32 : 96;
        // An odd number of cache lines from column to column keeps a row from falling into one cache set.
        lower = Matrix.zeros(8 * (Math.ceilDiv(n, 8) | 1), n).rowRange(0, n);
        sides = data.sides();
        solved = sides.copy();
    }

    @Override
    public int rows() {
        return data.size();
    }

    @Override
    public Sums factor(Kernel kernel, double noise) {
        if (!factor(kernel, i -> noise + data.knownNoise()[i])) {
            return Sums.failed(data);
        }
        Cholesky.solve(lower, solved.assign(sides), Workers.SERIAL);
        return new Sums(
                Cholesky.logDet(lower), Gemm.product(Form.TN, sides, solved, Workers.SERIAL), data.targetCount());
    }

    @Override
    public Function<double[], Solver> inverses(Kernel kernel) {
        return noises -> {
            Check.numerically(factor(kernel, i -> noises[i]), "the kernel is not positive definite");
            return new CholeskySolver(lower, workers);
        };
    }

    private boolean factor(Kernel kernel, IntToDoubleFunction noises) {
        int n = rows();
        workers.forRanges(
                n,
                stripWidth,
                (first, width) -> kernel.fill(
                        data.inputs().rowRange(first, n - first),
                        data.inputs().rowRange(first, width),
                        lower.block(first, first, n - first, width)));
        for (int i = 0; i < n; i++) {
            lower.add(i, i, noises.applyAsDouble(i));
        }
        return Cholesky.factor(lower, workers) == n;
    }

    @Override
    public double[] gradient(Kernel kernel, double noise, Matrix combinations) {
        return gradient(
                kernel, noise, Gemm.product(Form.NN, solved, combinations, Workers.SERIAL), combinations.columns());
    }

    @Override
    public double[] signedGradient(Kernel kernel, Matrix others, int added) {
        return gradient(kernel, 0, Cholesky.solve(lower, others.copy(), Workers.SERIAL), added);
    }

    /** The first few columns of α add to the loss, and the rest subtract. */
    private double[] gradient(Kernel kernel, double noise, Matrix alpha, int added) {
        int n = rows();
        int parameters = kernel.parameters().size();
        if (n <= SERIAL_SIZE) {
            Cholesky.invert(lower);
        }
        List<double[]> strips = workers.map(Math.ceilDiv(n, stripWidth), strip -> {
            int first = strip * stripWidth;
            int width = Math.min(stripWidth, n - first);
            Matrix weights = inverseStrip(first, width);
            double[] gradient = new double[parameters + 1];
            for (int j = 0; j < width; j++) {
                for (int c = 0; c < alpha.columns(); c++) {
                    int at = alpha.index(first + j, c);
                    ArrayLoops.INSTANCE.axpy(
                            (c < added ? -1 : 1) * alpha.data()[at],
                            alpha.data(),
                            at,
                            weights.data(),
                            weights.index(j, j),
                            n - first - j);
                }
                // An entry below the diagonal stands for its mirror image too, which cancels the ½.
                weights.set(j, j, weights.get(j, j) / 2);
                gradient[parameters] += noise * weights.get(j, j);
            }
            kernel.addGradient(
                    data.inputs().rowRange(first, n - first),
                    data.inputs().rowRange(first, width),
                    Dense.clearUpper(weights),
                    gradient);
            return gradient;
        });
        return MarginalLikelihood.total(strips, kernel);
    }

    /** Returns columns of C⁻¹ from their diagonal down, which depend only on the trailing part of the factor. */
    private Matrix inverseStrip(int first, int width) {
        int height = rows() - first;
        if (rows() <= SERIAL_SIZE) {
            return lower.block(first, first, height, width);
        }
        Matrix columns = Matrix.zeros(height, width);
        Dense.addToDiagonal(1, columns.rowRange(0, width));
        return Cholesky.solve(lower.block(first, first, height, height), columns, Workers.SERIAL);
    }
}
