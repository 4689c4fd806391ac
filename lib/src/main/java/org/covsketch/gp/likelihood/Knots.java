package org.covsketch.gp.likelihood;

import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Triangular;
import org.covsketch.support.Workers;

/** Fixed points S whose covariance is LLᵀ, and the features L⁻¹K(S, x) that they give to any point x. */
final class Knots {
    /** The knots are observed with this relative noise. The features still stay below K, and close knots do no harm. */
    private static final double NOISE = 1e-8;

    private final Matrix points;
    private final Matrix lower;

    Knots(Matrix points) {
        this.points = points;
        lower = Matrix.zeros(rank(), rank());
    }

    int rank() {
        return points.rows();
    }

    /** Finds L, for the other methods to use, and returns whether the covariance is positive definite. */
    boolean factor(Kernel kernel, Workers workers) {
        kernel.fill(points, points, lower);
        for (int i = 0; i < rank(); i++) {
            // A knot of no variance, such as the origin under a linear kernel, then has features of 0.
            lower.add(i, i, lower.get(i, i) == 0 ? 1 : NOISE * lower.get(i, i));
        }
        return Cholesky.factor(lower, workers) == rank();
    }

    /** Writes the features of some points, one point to a column, and returns them. */
    Matrix features(Kernel kernel, Matrix others, Matrix features) {
        kernel.fill(points, others, features);
        return Triangular.solve(lower, features, Workers.SERIAL);
    }

    /** Adds the gradient that passes through K(S, others), given the derivatives by their features, which it overwrites. */
    void addCrossGradient(Kernel kernel, Matrix others, Matrix byFeatures, double[] gradient) {
        kernel.addGradient(points, others, Triangular.solveTransposed(lower, byFeatures, Workers.SERIAL), gradient);
    }

    /** Adds the gradient that passes through K(S, S), given its weights as L⁻ᵀ·inner·L⁻¹. It overwrites inner. */
    void addOwnGradient(Kernel kernel, Matrix inner, double[] gradient, Workers workers) {
        Matrix weights = Triangular.solveTransposed(lower, inner, workers).transpose();
        Triangular.solveTransposed(lower, weights, workers);
        for (int i = 0; i < rank(); i++) {
            weights.add(i, i, NOISE * weights.get(i, i));
        }
        kernel.addGradient(points, points, weights, gradient);
    }
}
