package org.covsketch.kernel.internal;

import java.util.function.IntUnaryOperator;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Workers;

/** The derivatives of Σᵢⱼ weightsᵢⱼ k(xᵢ, xⱼ) by some coordinates of the points, through which a map is learned. */
public final class PointGradient {
    private final Matrix points;
    private final Matrix weights;
    private final double[] moving;
    private final Matrix gradient;

    private PointGradient(Matrix points, Matrix weights, double[] moving) {
        this.points = points;
        this.weights = weights;
        this.moving = moving;
        gradient = Matrix.zeros(points.rows(), points.columns());
    }

    /**
     * Returns them for symmetric weights, with a row for each point.
     *
     * @param moving 1 for each coordinate that is wanted, and 0 for the others, whose derivatives mean nothing
     */
    public static Matrix of(Kernel kernel, Matrix points, Matrix weights, double[] moving) {
        var sum = new PointGradient(points, weights, moving);
        // Each point counts as much in its row as in its column.
        sum.add(Foreign.orTerm(kernel), 2);
        return sum.gradient;
    }

    private void add(Term term, double scale) {
        switch (term) {
            case Sum sum -> sum.parts.forEach(part -> add(part, scale));
            case Product product
            when product.varying.size() == 1 -> add(product.varying.getFirst(), scale * product.constant);
            case Radial radial when radial.distance.isDiagonal(moving) -> addRadial(radial, scale);
            case Linear linear -> addLinear(linear, k -> k, points.columns(), scale);
            case Selection s
            when s.term instanceof Linear linear -> addLinear(linear, s.inputs::get, s.inputs.size(), scale);
            default -> addEachInput(term, scale);
        }
    }

    /** With P the weights times the slopes, the derivative by point i is Σⱼ Pᵢⱼ (xⱼ − xᵢ) / length²: one product for all inputs. */
    private void addRadial(Radial radial, double scale) {
        int n = points.rows(), inputs = points.columns();
        try (Scratch scratch = Scratch.open()) {
            Matrix pulls = scratch.matrix(n, n).assign(weights),
                    x = scratch.matrix(n, inputs + 1),
                    pulled = scratch.matrix(n, inputs + 1);
            Term.forEachBlock(points, points, pulls, radial::multiplyBySlopes);
            Tiles.subtract(points.row(0), x.fill(1).columnRange(0, inputs).assign(points));
            Gemm.multiply(Form.NN, 1, pulls, x, 0, pulled, Workers.SERIAL);
            Dense.add(-1, Dense.scaleRows(pulled.column(inputs), x), pulled);
            for (int k = 0; k < inputs; k++) {
                double length = radial.distance.length(k);
                Dense.add(moving[k] * scale / length / length, pulled.columnRange(k, 1), gradient.columnRange(k, 1));
            }
        }
    }

    private void addLinear(Linear linear, IntUnaryOperator input, int count, double scale) {
        Matrix slopes = Matrix.zeros(points.rows(), points.columns());
        for (int k = 0; k < count; k++) {
            for (int i = 0, own = input.applyAsInt(k); i < points.rows(); i++) {
                slopes.set(i, own, linear.standard(points.get(i, own), k) / linear.scale(k));
            }
        }
        Gemm.multiply(Form.NN, scale, weights, slopes, 1, gradient, Workers.SERIAL);
    }

    private void addEachInput(Term term, double scale) {
        double[] lengths = Kernels.lengths(term, points);
        for (int k = 0; k < moving.length; k++) {
            if (moving[k] != 0 && Double.isFinite(lengths[k])) {
                Matrix slopes = InputDerivatives.of(term, points, points, k);
                for (int j = 0; j < points.rows(); j++) {
                    gradient.add(j, k, scale * Dense.dot(slopes, j, weights, j));
                }
            }
        }
    }
}
