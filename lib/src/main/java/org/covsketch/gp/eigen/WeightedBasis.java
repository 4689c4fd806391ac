package org.covsketch.gp.eigen;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Eigen;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.matrix.internal.QrTree;
import org.covsketch.matrix.internal.Triangular;
import org.covsketch.support.Workers;

/** Free weights: with K_BB = UΛUᵀ and r the weights over Nyström's, LLᵀ = U diag(λ/r) Uᵀ. */
final class WeightedBasis implements FeatureBasis {
    /** Eigenvalues closer than this share of the largest count as equal: rounding decides their eigenvectors. */
    private static final double RESOLUTION = 1e-14;

    private final Eigen eigen;
    private final double[] ratios;
    private final Matrix lower;
    private final Matrix rotation;
    private final Workers workers;

    WeightedBasis(Matrix covariance, double[] logWeights, Workers workers) {
        this.workers = workers;
        eigen = Eigen.of(covariance);
        ratios = Arrays.stream(logWeights).map(Math::exp).toArray();
        double[] roots = new double[ratios.length];
        Arrays.setAll(roots, j -> Math.sqrt(eigen.value(j) / ratios[j]));
        // A QR of the square root, because the matrix itself may be too ill-conditioned for Cholesky.
        Matrix root = Dense.scaleRows(roots, eigen.vectors().transpose()),
                upper = Matrix.zeros(roots.length, roots.length);
        QrTree.fold(upper, root.copy(), false);
        lower = upper.transpose();
        rotation = Triangular.solveRows(lower, root, workers);
    }

    @Override
    public Matrix lower() {
        return lower;
    }

    /** Returns the orthogonal matrix that turns the features into the weighted eigenfunctions. */
    Matrix rotation() {
        return rotation;
    }

    @Override
    public Matrix byCovariance(Matrix sensitivity) {
        Matrix h = transform(rotation, sensitivity, workers);
        for (int j = 0; j < ratios.length; j++) {
            for (int i = 0; i < ratios.length; i++) {
                h.set(i, j, h.get(i, j) * coupling(i, j));
            }
        }
        return transform(eigen.vectors(), h, workers);
    }

    @Override
    public double[] byLogWeights(Matrix sensitivity) {
        Matrix columns = rotation.transpose(), product = Gemm.product(Form.NN, sensitivity, columns, workers);
        return IntStream.range(0, ratios.length)
                .mapToDouble(j -> Dense.dot(columns, j, product, j))
                .toArray();
    }

    /** Returns ASAᵀ for a symmetric S. */
    static Matrix transform(Matrix a, Matrix symmetric, Workers workers) {
        Matrix result = Matrix.zeros(a.rows(), a.rows());
        Gemm.addLower(Form.NT, 1, Gemm.product(Form.NN, a, symmetric, workers), a, result, workers);
        return Dense.mirrorLower(result);
    }

    /**
     * Returns the divided difference of f = r/λ, over √(fᵢfⱼ). Only the part that comes from a difference in r has a
     * pole where eigenvalues meet, and it is damped there.
     */
    private double coupling(int i, int j) {
        double a = eigen.value(i), b = eigen.value(j), gap = (a - b) / eigen.value(0);
        double turning =
                (ratios[i] - ratios[j]) * (a + b) / eigen.value(0) * gap / (gap * gap + RESOLUTION * RESOLUTION);
        return (turning - ratios[i] - ratios[j]) / (2 * Math.sqrt(a * ratios[i]) * Math.sqrt(b * ratios[j]));
    }
}
