package org.covsketch.gp.learn;

import java.util.Arrays;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.residual.LocalSystem;
import org.covsketch.simd.ArrayLoops;

/**
 * A row's standardised error of prediction from its neighbours, under R = K − FFᵀ + noise: the combination
 * c = (−a, 1)/√D of the neighbours and then the row. It keeps the factor of R[N,N], which derivatives need.
 */
final class Contrast {
    private final int[] neighbors;
    private final int row;
    private final double[] coefficients;

    /** The columns of the factor from their diagonal down, one after another. */
    private final double[] lower;

    Contrast(int[] neighbors, int row) {
        this.neighbors = neighbors;
        this.row = row;
        coefficients = new double[size()];
        lower = new double[neighbors.length * size() / 2];
    }

    /** Returns the number of members: the neighbours, and last the row. */
    int size() {
        return neighbors.length + 1;
    }

    int member(int k) {
        return k < neighbors.length ? neighbors[k] : row;
    }

    /** Returns c, not a copy. */
    double[] coefficients() {
        return coefficients;
    }

    /** Finds c from the features and the noise of every row, and returns D: NaN if R is not positive definite. */
    double solve(Kernel kernel, Matrix features, double[] noise, Workspace space) {
        int count = neighbors.length, rank = features.rows();
        Matrix own = space.system.features(), points = space.points(this), block = space.system.covariances(count);
        for (int k = 0; rank > 0 && k <= count; k++) {
            System.arraycopy(features.data(), features.index(0, member(k)), own.data(), own.index(0, k), rank);
        }
        kernel.fill(points, points, block);
        double left = space.system.solve(neighbors, noise, coefficients);
        double variance = left < -noise[row] / 2 ? Double.NaN : left + noise[row];
        for (int j = 0, at = 0; j < count; at += count - j, j++) {
            System.arraycopy(block.data(), block.index(j, j), lower, at, count - j);
        }
        coefficients[count] = -1;
        ArrayLoops.INSTANCE.scale(-1 / Math.sqrt(variance), coefficients, 0, coefficients, 0, count + 1);
        return variance;
    }

    /** Returns cᵀ(values − mean), for one value in every row. */
    double apply(double[] values, double mean) {
        double sum = 0;
        for (int k = 0; k < coefficients.length; k++) {
            sum += coefficients[k] * (values[member(k)] - mean);
        }
        return sum;
    }

    /** Returns cᵀ times one column of a matrix with a row for each row of the data. */
    double apply(Matrix values, int column) {
        double sum = 0;
        for (int k = 0, at = values.index(0, column); k < coefficients.length; k++) {
            sum += coefficients[k] * values.data()[at + member(k)];
        }
        return sum;
    }

    /** Adds a multiple of c to one column of a matrix with a row for each row of the data. */
    void addTo(double multiple, Matrix values, int column) {
        for (int k = 0, at = values.index(0, column); k < coefficients.length; k++) {
            values.data()[at + member(k)] += multiple * coefficients[k];
        }
    }

    /** Adds Σₖ weightsₖ·(the column of member k) to a run of an array. */
    void addColumns(double sign, double[] weights, Matrix columns, double[] sum, int at) {
        for (int k = 0; k < coefficients.length; k++) {
            ArrayLoops.INSTANCE.axpy(
                    sign * weights[k], columns.data(), columns.index(0, member(k)), sum, at, columns.rows());
        }
    }

    /** Applies L⁻¹ to the entries of the neighbours, where LLᵀ = R[N,N]. */
    void solveForward(double[] values) {
        int count = neighbors.length;
        for (int j = 0, at = 0; j < count; at += count - j, j++) {
            double value = values[j] / lower[at];
            values[j] = value;
            for (int i = j + 1; i < count; i++) {
                values[i] -= value * lower[at + i - j];
            }
        }
    }

    /** Applies L⁻ᵀ to the entries of the neighbours. */
    void solveBackward(double[] values) {
        int count = neighbors.length;
        for (int j = count - 1, at = lower.length - 1; j >= 0; j--, at -= count - j) {
            values[j] = (values[j] - ArrayLoops.INSTANCE.dot(lower, at + 1, values, j + 1, count - j - 1)) / lower[at];
        }
    }

    /** Adds uᵀ(∂K + ∂noise·diag(shares))c for the logarithm of each of the kernel's parameters, and then for that of the noise. */
    void addGradient(
            Kernel kernel, double noise, double[] shares, double[] u, Workspace space, double[] gradient, int noiseAt) {
        Matrix points = space.points(this), weights = Matrix.wrap(space.weights, size(), size());
        for (int j = 0; j < size(); j++) {
            ArrayLoops.INSTANCE.scale(coefficients[j], u, 0, space.weights, weights.index(0, j), size());
        }
        kernel.addGradient(points, points, weights, gradient);
        for (int k = 0; k < size(); k++) {
            gradient[noiseAt] += noise * shares[member(k)] * u[k] * coefficients[k];
        }
    }

    /** Returns the whole noise of each row. */
    static double[] noises(Observations data, double shared) {
        return Arrays.stream(data.knownNoise()).map(known -> known + shared).toArray();
    }

    /** One thread's scratch space. */
    static final class Workspace {
        private final Matrix inputs;
        private final LocalSystem system;
        private final double[] points;
        private final double[] weights;

        Workspace(Matrix inputs, int rank, int mostNeighbors) {
            this.inputs = inputs;
            system = new LocalSystem(rank, mostNeighbors);
            points = new double[(mostNeighbors + 1) * inputs.columns()];
            weights = new double[(mostNeighbors + 1) * (mostNeighbors + 1)];
        }

        private Matrix points(Contrast contrast) {
            int size = contrast.size();
            for (int d = 0; d < inputs.columns(); d++) {
                for (int k = 0, from = inputs.index(0, d); k < size; k++) {
                    points[d * size + k] = inputs.data()[from + contrast.member(k)];
                }
            }
            return Matrix.wrap(points, size, inputs.columns());
        }
    }
}
