package org.covsketch.kernel.internal;

import java.util.function.IntUnaryOperator;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Workers;

/**
 * The derivatives of Σᵢⱼ weightsᵢⱼ k(rowᵢ, columnⱼ) by some coordinates of the points, through which a map is learned.
 *
 * @param moving 1 for each coordinate that is wanted, and 0 for the others, whose derivatives mean nothing
 * @param byRows receives the derivatives by the row points
 * @param byColumns receives those by the column points
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record PointGradient(
        Matrix rows, Matrix columns, Matrix weights, double[] moving, Matrix byRows, Matrix byColumns) {
    /** Adds the derivatives for a kernel. */
    public void add(Kernel kernel) {
        add(Foreign.orTerm(kernel), 1);
    }

    private void add(Term term, double scale) {
        switch (term) {
            case Sum sum -> sum.parts.forEach(part -> add(part, scale));
            case Product product
            when product.varying.size() == 1 -> add(product.varying.getFirst(), scale * product.constant);
            case Radial radial when radial.distance.isDiagonal(moving) -> addRadial(radial, scale);
            case Linear linear -> addLinear(linear, k -> k, rows.columns(), scale);
            case Selection s
            when s.term instanceof Linear linear -> addLinear(linear, s.inputs::get, s.inputs.size(), scale);
            default -> addEachInput(term, scale);
        }
    }

    /** With P the weights times the slopes, the derivative by row i is Σⱼ Pᵢⱼ (yⱼ − xᵢ) / length²: one product for all inputs. */
    private void addRadial(Radial radial, double scale) {
        Matrix pulls = weights.copy();
        Term.forEachBlock(rows, columns, pulls, radial::multiplyBySlopes);
        double[] origin = columns.row(0);
        Matrix x = withOnes(Tiles.about(origin, rows)), y = withOnes(Tiles.about(origin, columns));
        addPulled(radial, scale, Gemm.product(Form.NN, pulls, y, Workers.SERIAL), x, byRows);
        addPulled(radial, scale, Gemm.product(Form.TN, pulls, x, Workers.SERIAL), y, byColumns);
    }

    private void addPulled(Radial radial, double scale, Matrix pulled, Matrix points, Matrix sums) {
        double[] from = pulled.data(), own = points.data(), to = sums.data();
        for (int k = 0, n = points.rows(), totals = moving.length * n; k < moving.length; k++) {
            double factor = scale / radial.distance.length(k) / radial.distance.length(k);
            for (int i = 0, at = sums.index(0, k); moving[k] != 0 && i < n; i++) {
                to[at + i] += factor * (from[k * n + i] - from[totals + i] * own[k * n + i]);
            }
        }
    }

    private void addLinear(Linear linear, IntUnaryOperator input, int count, double scale) {
        Matrix ofRows = Gemm.product(Form.NN, weights, slopes(linear, input, count, columns), Workers.SERIAL);
        Matrix ofColumns = Gemm.product(Form.TN, weights, slopes(linear, input, count, rows), Workers.SERIAL);
        Dense.add(scale, ofRows, byRows);
        Dense.add(scale, ofColumns, byColumns);
    }

    private static Matrix slopes(Linear linear, IntUnaryOperator input, int count, Matrix points) {
        Matrix slopes = Matrix.zeros(points.rows(), points.columns());
        for (int k = 0; k < count; k++) {
            for (int i = 0, own = input.applyAsInt(k); i < points.rows(); i++) {
                slopes.set(i, own, linear.standard(points.get(i, own), k) / linear.scale(k));
            }
        }
        return slopes;
    }

    private void addEachInput(Term term, double scale) {
        double[] lengths = Kernels.lengths(term, columns);
        Matrix transposed = weights.transpose();
        for (int k = 0; k < moving.length; k++) {
            if (moving[k] != 0 && Double.isFinite(lengths[k])) {
                addDots(scale, InputDerivatives.of(term, rows, columns, k), weights, byColumns.columnRange(k, 1));
                addDots(scale, InputDerivatives.of(term, columns, rows, k), transposed, byRows.columnRange(k, 1));
            }
        }
    }

    private static void addDots(double scale, Matrix a, Matrix b, Matrix sums) {
        for (int j = 0; j < a.columns(); j++) {
            sums.add(j, 0, scale * Dense.dot(a, j, b, j));
        }
    }

    private static Matrix withOnes(Matrix points) {
        return Dense.beside(points, Matrix.zeros(points.rows(), 1).fill(1));
    }
}
