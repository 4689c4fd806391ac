package org.covsketch.gp.internal;

import java.util.List;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;
import org.covsketch.inverse.internal.DenseFactorization;
import org.covsketch.kernel.Kernel;
import org.covsketch.lowrank.Factor;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.BigMatrix;
import org.covsketch.matrix.internal.BigProducts;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.matrix.internal.Triangular;
import org.covsketch.operator.Rounding;
import org.covsketch.simd.Simd;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/**
 * The exact posterior: the mean is kᵀα, and the variance k(x,x) − ‖L⁻¹k‖², in n² flops a point.
 *
 * @param lower L, of which only the lower triangle is used
 * @param alpha C⁻¹y
 * @param single when a variance may come from single precision; null for never
 */
public record ExactPredictor(
        Kernel kernel,
        Matrix inputs,
        BigMatrix lower,
        Matrix alpha,
        @Nullable SinglePrecision single) implements Predictor {
    @Override
    public int sides() {
        return alpha.columns();
    }

    @Override
    public ExactPredictor combine(Matrix b) {
        return new ExactPredictor(kernel, inputs, lower, Gemm.product(Form.NN, alpha, b, Workers.SERIAL), single);
    }

    @Override
    public UnaryOperator<Matrix> meanFunction() {
        return points -> Predictor.crossTimes(kernel, inputs, points, alpha);
    }

    @Override
    public Matrix predict(Matrix points) {
        Matrix cross = Predictor.cross(kernel, inputs, points), moments = Matrix.zeros(points.rows(), sides() + 1);
        Gemm.multiply(Form.TN, 1, cross, alpha, 1, moments.columnRange(0, sides()), Workers.SERIAL);
        double[] variances = single == null || points.rows() < SinglePrecision.FEWEST_POINTS || Simd.bits() == 0
                ? variances(points, BigProducts.solve(lower, cross, Workers.SERIAL))
                : variancesInSingle(points, cross, single);
        moments.columnRange(sides(), 1).assign(Matrix.wrap(variances));
        return moments;
    }

    @Override
    public Matrix covariance(Matrix points, Workers workers) {
        Matrix whitened = BigProducts.solve(lower, Predictor.cross(kernel, inputs, points), workers);
        Matrix covariance = Predictor.cross(kernel, points, points);
        Gemm.addLower(Form.TN, -1, whitened, whitened, covariance, workers);
        return Dense.mirrorLower(covariance);
    }

    /** The variance changes by k(x,x)′ − 2k′ᵀC⁻¹k. */
    @Override
    public List<Matrix> slopes(InputSlopes at) {
        Matrix pull = Dense.scale(-1, solve(Predictor.cross(kernel, inputs, at.points()), Workers.SERIAL));
        return at.forEachInput(
                input -> InputSlopes.moments(at.ofKernel(inputs, input), alpha, pull, at.ofPrior(input)));
    }

    /** Matheron's rule: draw the prior at the training rows and the points, and subtract what the drawn rows predict. */
    @Override
    public Matrix departures(Simulation simulation, Matrix points) {
        int n = inputs.rows();
        Matrix prior = simulation.ofPrior(Dense.stack(inputs, points)),
                observed = prior.rowRange(0, n).copy(),
                values = prior.rowRange(n, points.rows());
        Dense.add(1, simulation.normals(noise()), observed);
        solve(observed, simulation.workers());
        simulation
                .workers()
                .forRanges(
                        points.rows(),
                        BLOCK,
                        (first, size) -> Dense.add(
                                -1,
                                Predictor.crossTimes(kernel, inputs, points.rowRange(first, size), observed),
                                values.rowRange(first, size)));
        return values;
    }

    @Override
    public int rank() {
        return Simulation.PRIOR_RANK;
    }

    @Override
    public int width() {
        return inputs.rows();
    }

    @Override
    public boolean hasExactMeans() {
        return true;
    }

    @Override
    public OptionalLong rows() {
        return OptionalLong.of(inputs.rows());
    }

    /** L gains the rows [Wᵀ S], where W = L⁻¹k and SSᵀ is the covariance of the new rows given the old. */
    @Override
    public Extended extend(Addition addition) {
        TrainingRows added = addition.rows();
        Workers workers = addition.workers();
        int n = inputs.rows(), k = added.size();
        DenseFactorization.requireRoom(n + k);
        Matrix cross = Predictor.cross(kernel, inputs, added.inputs()),
                surprises = added.sides().copy();
        Gemm.multiply(Form.TN, -1, cross, alpha, 1, surprises, workers);
        Matrix whitened = BigProducts.solve(lower, cross, workers), corner = factorGiven(whitened, added, workers);

        Matrix grown = Matrix.zeros(n + k, n + k);
        for (int j = 0; j < n; j++) {
            grown.block(j, j, n - j, 1).assign(lower.read(j, j, n - j, 1));
        }
        grown.block(n, 0, k, n).assignTranspose(whitened);
        grown.block(n, n, k, k).assign(corner);

        Matrix products = Gemm.gram(Form.TN, Triangular.solve(corner, surprises, workers), workers);
        Matrix change = Dense.stack(Matrix.zeros(n, sides()), surprises);
        Dense.add(1, alpha, Triangular.solveTransposed(grown, change, workers).rowRange(0, n));
        SinglePrecision rounding = single == null ? null : SinglePrecision.of(grown);
        return new Extended(
                new ExactPredictor(kernel, Dense.stack(inputs, added.inputs()), BigMatrix.of(grown), change, rounding),
                products);
    }

    private Matrix factorGiven(Matrix whitened, TrainingRows added, Workers workers) {
        Matrix corner = Predictor.cross(kernel, added.inputs(), added.inputs());
        double[] before = Dense.diagonal(corner);
        Gemm.addLower(Form.TN, -1, whitened, whitened, corner, workers);
        for (int i = 0; i < added.size(); i++) {
            corner.add(i, i, added.noise()[i]);
        }
        int factored = Cholesky.factor(corner, workers), row = 0;
        double rounding = 4.0 * (whitened.rows() + added.size()) * Rounding.EPSILON;
        while (row < factored && Math.pow(corner.get(row, row), 2) > rounding * before[row]) {
            row++;
        }
        Check.numerically(
                row == added.size(),
                "the rows before it leave new row %s no variance: it repeats them, and the noise is too small to tell them apart",
                row + 1);
        return Dense.clearUpper(corner);
    }

    /** Returns the diagonal of LLᵀ − K. */
    private double[] noise() {
        double[] noise = Dense.scale(-1, Matrix.wrap(kernel.diagonal(inputs))).data();
        for (int j = 0; j < noise.length; j++) {
            double[] column = lower.read(j, j, noise.length - j, 1).column(0);
            for (int i = 0; i < column.length; i++) {
                noise[j + i] += column[i] * column[i];
            }
        }
        return noise;
    }

    /** Overwrites B with C⁻¹B. */
    private Matrix solve(Matrix b, Workers workers) {
        BigProducts.solveTransposed(lower, BigProducts.solve(lower, b, workers), workers);
        return b;
    }

    /** Solves again, in double precision, for each point whose variance could be too far off. */
    private double[] variancesInSingle(Matrix points, Matrix cross, SinglePrecision single) {
        Matrix whitened = BigProducts.solveInSingle(lower, cross, single.size());
        double[] variances = variances(points, whitened);
        int[] doubtful = single.doubtful(whitened, variances);
        if (doubtful.length > 0) {
            Matrix again = points.selectRows(doubtful), space = cross.columnRange(0, doubtful.length);
            kernel.fill(inputs, again, space);
            double[] exact = variances(again, BigProducts.solve(lower, space, Workers.SERIAL));
            for (int i = 0; i < doubtful.length; i++) {
                variances[doubtful[i]] = exact[i];
            }
        }
        return variances;
    }

    private double[] variances(Matrix points, Matrix whitened) {
        double[] variances = new double[points.rows()];
        Factor.subtractSquares(kernel.diagonal(points), 0, whitened, variances);
        return variances;
    }
}
