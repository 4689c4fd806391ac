package org.covsketch.gp.internal;

import static org.covsketch.support.Workers.SERIAL;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.InputDerivatives;
import org.covsketch.lowrank.Factor;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.BigProducts;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.residual.LocalSystem;

/**
 * Differentiates {@link Predictor#predict} by each input. What a point's variance needs from a solve is found once, so each
 * further input costs a product with the derivatives of the covariances, and no second solve with the exact factor.
 */
final class PredictorSlopes {
    private final Kernel kernel;
    private final Matrix points;

    private PredictorSlopes(Kernel kernel, Matrix points) {
        this.kernel = kernel;
        this.points = points;
    }

    /** Returns for each input a matrix like that of the prediction. A point's neighbours are held. */
    static List<Matrix> of(Predictor predictor, Kernel kernel, Matrix points) {
        return new PredictorSlopes(kernel, points).of(predictor);
    }

    private List<Matrix> of(Predictor predictor) {
        return switch (predictor) {
            case ExactPredictor exact -> exact(exact);
            case LowRankPredictor lowRank -> lowRank(lowRank);
            case IndependentRemainder(LowRankPredictor lowRank) -> lowRank(lowRank);
            case NeighborPredictor local -> neighbors(local);
            case RefinedPredictor refined -> refined(refined);
        };
    }

    /** The variance changes by k(x,x)′ − 2k′ᵀC⁻¹k. */
    private List<Matrix> exact(ExactPredictor exact) {
        Matrix weights = Predictor.cross(kernel, exact.inputs(), points);
        BigProducts.solveTransposed(exact.lower(), BigProducts.solve(exact.lower(), weights, SERIAL), SERIAL);
        Dense.scale(-1, weights);
        return forEachInput(input -> moments(
                InputDerivatives.of(kernel, exact.inputs(), points, input), exact.alpha(), weights, ofPrior(input)));
    }

    /** The variance changes by 2f′ᵀA⁻¹f, and where there is a remainder by k(x,x)′ − 2f′ᵀf as well. */
    private List<Matrix> lowRank(LowRankPredictor lowRank) {
        Matrix features = lowRank.map().of(points, SERIAL),
                pull = Cholesky.solve(lowRank.core(), features.copy(), SERIAL);
        double[] remains = new double[points.rows()];
        if (lowRank.addsRemainder()) {
            Factor.subtractSquares(kernel.diagonal(points), 0, features, remains);
            Arrays.setAll(remains, i -> Math.signum(remains[i]));
        }
        for (int i = 0; i < remains.length; i++) {
            Dense.add(-remains[i], features.columnRange(i, 1), pull.columnRange(i, 1));
        }
        return forEachInput(input -> moments(
                ofFeatures(lowRank.map(), input), lowRank.weights(), pull, Dense.scaleRows(remains, ofPrior(input))));
    }

    private List<Matrix> neighbors(NeighborPredictor local) {
        List<Matrix> slopes = neighbors(local, local.varianceNeighbors().get());
        if (local.varianceNeighbors().get() != local.neighbors()) {
            List<Matrix> means = neighbors(local, local.neighbors());
            for (int input = 0; input < means.size(); input++) {
                slopes.get(input)
                        .columnRange(0, local.sides())
                        .assign(means.get(input).columnRange(0, local.sides()));
            }
        }
        return slopes;
    }

    /** With r = k[N] − U[N,:]f, the coefficients change by a′ = R[N,N]⁻¹r′, and D by k(x,x)′ − 2f′ᵀf − 2r′ᵀa. */
    private List<Matrix> neighbors(NeighborPredictor local, int count) {
        LowRankPredictor lowRank = local.lowRank();
        TrainingRows training = local.training();
        int inputs = points.columns(), sides = local.sides();
        int[][] nearest = local.index().get().nearest(points, count, SERIAL);
        Matrix features = lowRank.map().of(points, SERIAL);
        List<Matrix> featureSlopes = forEachInput(input -> ofFeatures(lowRank.map(), input));
        List<Matrix> slopes = forEachInput(input -> Dense.beside(Matrix.zeros(points.rows(), sides), ofPrior(input)));
        var system = new LocalSystem(features.rows(), count);
        Matrix a = Matrix.zeros(count, 1), df = Matrix.zeros(features.rows(), inputs), dr = Matrix.zeros(count, inputs);
        for (int i = 0; i < points.rows(); i++) {
            Matrix point = points.rowRange(i, 1),
                    f = features.columnRange(i, 1),
                    near = training.inputs().selectRows(nearest[i]);
            Matrix lower = local.known().load(point, f, nearest[i], system).block(0, 0, count, count);
            system.solve(nearest[i], training.noise(), a.data());
            Matrix theirs = system.features().block(0, 0, f.rows(), count);
            for (int input = 0; input < inputs; input++) {
                df.columnRange(input, 1).assign(featureSlopes.get(input).columnRange(i, 1));
                dr.columnRange(input, 1).assign(InputDerivatives.of(kernel, near, point, input));
            }
            Gemm.multiply(Form.TN, -1, theirs, df, 1, dr, SERIAL);
            Matrix da = Cholesky.solve(lower, dr.copy(), SERIAL), h = f.copy(), dh = df.copy();
            Gemm.multiply(Form.NN, -1, theirs, a, 1, h, SERIAL);
            Gemm.multiply(Form.NN, -1, theirs, da, 1, dh, SERIAL);
            Matrix means = Gemm.product(Form.TN, dh, lowRank.weights(), SERIAL),
                    pull = Cholesky.solve(lowRank.core(), h, SERIAL);
            Gemm.multiply(Form.TN, 1, da, training.sides().selectRows(nearest[i]), 1, means, SERIAL);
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

    /** The refined mean is summed over all rows, in strips. */
    private List<Matrix> refined(RefinedPredictor refined) {
        List<Matrix> slopes = of(refined.approximate());
        for (int d = 0; d < slopes.size(); d++) {
            int input = d;
            Matrix means =
                    Dense.scale(refined.corrected() ? 1 : 0, slopes.get(input).columnRange(0, refined.sides()));
            SERIAL.forRanges(refined.inputs().rows(), Predictor.BLOCK, (first, count) -> {
                Matrix strip = InputDerivatives.of(kernel, refined.inputs().rowRange(first, count), points, input);
                Gemm.multiply(Form.TN, 1, strip, refined.alpha().rowRange(first, count), 1, means, SERIAL);
            });
        }
        return slopes;
    }

    /** Returns for each column v of the derivatives the row (vᵀweights, prior + 2vᵀpull). */
    private static Matrix moments(Matrix derivatives, Matrix weights, Matrix pull, Matrix prior) {
        for (int i = 0; i < prior.rows(); i++) {
            prior.add(i, 0, 2 * Dense.dot(derivatives, i, pull, i));
        }
        return Dense.beside(Gemm.product(Form.TN, derivatives, weights, SERIAL), prior);
    }

    private Matrix ofFeatures(FeatureMap map, int input) {
        return map.inBlocks(points, block -> InputDerivatives.of(kernel, map.anchors(), block, input), SERIAL);
    }

    /** Returns the derivative of k(x,x) at each point. */
    private Matrix ofPrior(int input) {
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

    private List<Matrix> forEachInput(IntFunction<Matrix> slope) {
        return IntStream.range(0, points.columns()).mapToObj(slope).toList();
    }
}
