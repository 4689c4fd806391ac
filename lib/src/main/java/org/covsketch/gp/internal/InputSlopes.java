package org.covsketch.gp.internal;

import static org.covsketch.support.Workers.SERIAL;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.InputDerivatives;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.residual.LocalSystem;

/**
 * The derivatives by each input that predictors share. What a point's variance needs from a solve is found once, so each
 * further input costs a product with the derivatives of the covariances, and no second solve with the exact factor.
 */
public record InputSlopes(Kernel kernel, Matrix points) {
    /** With r = k[N] − U[N,:]f, the coefficients change by a′ = R[N,N]⁻¹r′, and D by k(x,x)′ − 2f′ᵀf − 2r′ᵀa. */
    List<Matrix> ofNeighbors(
            LocalRegressions.Known known,
            Matrix targets,
            int[][] nearest,
            FeatureMap map,
            Matrix core,
            Matrix weights) {
        int inputs = points.columns(), sides = targets.columns(), count = nearest.length == 0 ? 0 : nearest[0].length;
        Matrix features = map.of(points, SERIAL);
        List<Matrix> featureSlopes = forEachInput(input -> ofFeatures(map, input));
        List<Matrix> slopes = forEachInput(input -> Dense.beside(Matrix.zeros(points.rows(), sides), ofPrior(input)));
        var system = new LocalSystem(features.rows(), count);
        Matrix a = Matrix.zeros(count, 1), df = Matrix.zeros(features.rows(), inputs), dr = Matrix.zeros(count, inputs);
        for (int i = 0; i < points.rows(); i++) {
            Matrix point = points.rowRange(i, 1),
                    f = features.columnRange(i, 1),
                    near = known.inputs().selectRows(nearest[i]);
            Matrix lower = known.load(point, f, nearest[i], system).block(0, 0, count, count);
            system.solve(nearest[i], known.noise(), a.data());
            Matrix theirs = system.features().block(0, 0, f.rows(), count);
            for (int input = 0; input < inputs; input++) {
                df.columnRange(input, 1).assign(featureSlopes.get(input).columnRange(i, 1));
                dr.columnRange(input, 1).assign(InputDerivatives.of(kernel, near, point, input));
            }
            Gemm.multiply(Form.TN, -1, theirs, df, 1, dr, SERIAL);
            Matrix da = Cholesky.solve(lower, dr.copy(), SERIAL), h = f.copy(), dh = df.copy();
            Gemm.multiply(Form.NN, -1, theirs, a, 1, h, SERIAL);
            Gemm.multiply(Form.NN, -1, theirs, da, 1, dh, SERIAL);
            Matrix means = Gemm.product(Form.TN, dh, weights, SERIAL), pull = Cholesky.solve(core, h, SERIAL);
            Gemm.multiply(Form.TN, 1, da, targets.selectRows(nearest[i]), 1, means, SERIAL);
            for (int input = 0; input < inputs; input++) {
                slopes.get(input).block(i, 0, 1, sides).assign(means.rowRange(input, 1));
                slopes.get(input)
                        .add(
                                i,
                                sides,
                                2
                                        * (Dense.dot(dh, input, pull, 0)
                                                - Dense.dot(df, input, f, 0)
                                                - Dense.dot(dr, input, a, 0)));
            }
        }
        return slopes;
    }

    /** Returns for each column v of the derivatives the row (vᵀweights, prior + 2vᵀpull). */
    static Matrix moments(Matrix derivatives, Matrix weights, Matrix pull, Matrix prior) {
        for (int i = 0; i < prior.rows(); i++) {
            prior.add(i, 0, 2 * Dense.dot(derivatives, i, pull, i));
        }
        return Dense.beside(Gemm.product(Form.TN, derivatives, weights, SERIAL), prior);
    }

    Matrix ofKernel(Matrix rows, int input) {
        return InputDerivatives.of(kernel, rows, points, input);
    }

    Matrix ofFeatures(FeatureMap map, int input) {
        return map.inBlocks(points, block -> InputDerivatives.of(kernel, map.anchors(), block, input), SERIAL);
    }

    /** Returns the derivative of k(x,x) at each point. */
    Matrix ofPrior(int input) {
        Matrix slopes = Matrix.zeros(points.rows(), 1);
        for (int i = 0; !kernel.isStationary() && i < points.rows(); i++) {
            slopes.set(
                    i,
                    0,
                    2
                            * InputDerivatives.of(kernel, points.rowRange(i, 1), points.rowRange(i, 1), input)
                                    .get(0, 0));
        }
        return slopes;
    }

    List<Matrix> forEachInput(IntFunction<Matrix> slope) {
        return IntStream.range(0, points.columns()).mapToObj(slope).toList();
    }
}
