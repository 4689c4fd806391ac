package org.covsketch.gp.internal;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.covsketch.inverse.internal.WoodburyAccumulator;
import org.covsketch.inverse.internal.WoodburyFit;
import org.covsketch.lowrank.Factor;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.matrix.internal.Triangular;
import org.covsketch.support.Workers;

/**
 * Predicts from a point's features f: the mean is fᵀw, and the variance fᵀA⁻¹f.
 *
 * @param core the Cholesky factor of A
 * @param weights w
 * @param remainder how the variance gains k(x,x) − fᵀf, which takes it back to the prior's far from the data
 */
public record LowRankPredictor(FeatureMap map, Matrix core, Matrix weights, Remainder remainder) implements Predictor {
    @Override
    public int sides() {
        return weights.columns();
    }

    @Override
    public LowRankPredictor combine(Matrix b) {
        return new LowRankPredictor(map, core, Gemm.product(Form.NN, weights, b, Workers.SERIAL), remainder);
    }

    @Override
    public UnaryOperator<Matrix> meanFunction() {
        return map.combination(weights);
    }

    @Override
    public Matrix predict(Matrix points) {
        Matrix features = map.of(points, Workers.SERIAL);
        return moments(features, missed(points, features));
    }

    @Override
    public Matrix covariance(Matrix points, Workers workers) {
        Matrix features = map.of(points, workers);
        Matrix covariance = Matrix.zeros(points.rows(), points.rows());
        if (remainder == Remainder.CORRELATED) {
            map.kernel().fill(points, points, covariance);
            Gemm.addLower(Form.TN, -1, features, features, covariance, workers);
        } else {
            double[] missed = missed(points, features);
            IntStream.range(0, missed.length).forEach(i -> covariance.set(i, i, missed[i]));
        }
        return addUncertainty(features, covariance, workers);
    }

    /** The variance changes by 2f′ᵀA⁻¹f, and where there is a remainder by k(x,x)′ − 2f′ᵀf as well. */
    @Override
    public List<Matrix> slopes(InputSlopes at) {
        Matrix features = map.of(at.points(), Workers.SERIAL),
                pull = Cholesky.solve(core, features.copy(), Workers.SERIAL);
        double[] remains =
                Arrays.stream(missed(at.points(), features)).map(Math::signum).toArray();
        for (int i = 0; i < remains.length; i++) {
            Dense.add(-remains[i], features.columnRange(i, 1), pull.columnRange(i, 1));
        }
        return at.forEachInput(input -> InputSlopes.moments(
                at.ofFeatures(map, input), weights, pull, Dense.scaleRows(remains, at.ofPrior(input))));
    }

    @Override
    public Matrix departures(Simulation simulation, Matrix points) {
        Matrix features = map.of(points, simulation.workers());
        if (remainder == Remainder.CORRELATED) {
            return simulation.sweep(points, features, simulation.weights(core));
        }
        Matrix values = simulation.normals(missed(points, features));
        Gemm.multiply(Form.TN, 1, features, simulation.weights(core), 1, values, simulation.workers());
        return values;
    }

    /** Takes the new rows' residuals for independent. Under sdd too, since its sparse part would have to be found again. */
    @Override
    public Extended extend(Addition added) {
        added.requireNoise();
        Matrix inputs = added.rows().inputs();
        boolean corrected = remainder != Remainder.CORRELATED || added.isCorrected();
        LowRankPredictor wider =
                added.pivoted() ? withFeatures(KnotGrowth.covering(map, inputs, added.workers())) : this;
        Matrix features = wider.map.of(inputs, added.workers());
        WoodburyFit fit = wider.absorb(
                added,
                features,
                added.rows().sides(),
                corrected ? missed(inputs, features) : new double[inputs.rows()]);
        return new Extended(wider.with(fit), fit.quadratics());
    }

    @Override
    public int rank() {
        return core.rows();
    }

    @Override
    public OptionalLong rows() {
        return OptionalLong.empty();
    }

    /** Whitens rows whose residuals are independent, with these variances and the noise, and adds them to the core. */
    WoodburyFit absorb(Addition added, Matrix features, Matrix sides, double[] variances) {
        Matrix panel = Dense.stack(features, sides.transpose());
        for (int i = 0; i < variances.length; i++) {
            Dense.scale(1 / Math.sqrt(variances[i] + added.rows().noise()[i]), panel.columnRange(i, 1));
        }
        return WoodburyAccumulator.resume(core, weights).add(panel, 0).finish(added.workers());
    }

    LowRankPredictor with(WoodburyFit fit) {
        return new LowRankPredictor(map, fit.core(), fit.weights(), remainder);
    }

    /** Returns the means and variances of the given combinations of the weights, which it overwrites. */
    Matrix moments(Matrix features, double[] missed) {
        Matrix moments = Matrix.zeros(features.columns(), sides() + 1);
        Gemm.multiply(Form.TN, 1, features, weights, 1, moments.columnRange(0, sides()), Workers.SERIAL);
        double[] uncertainty = Dense.squaredNorms(Triangular.solve(core, features, Workers.SERIAL));
        for (int i = 0; i < uncertainty.length; i++) {
            moments.set(i, sides(), uncertainty[i] + missed[i]);
        }
        return moments;
    }

    /** Adds FᵀA⁻¹F to a covariance given by its lower triangle, and overwrites F. */
    Matrix addUncertainty(Matrix features, Matrix covariance, Workers workers) {
        Triangular.solve(core, features, workers);
        Gemm.addLower(Form.TN, 1, features, features, covariance, workers);
        return Dense.mirrorLower(covariance);
    }

    /** Returns the same posterior on features that begin with these ones. */
    private LowRankPredictor withFeatures(FeatureMap more) {
        int added = more.lower().rows() - map.lower().rows();
        return new LowRankPredictor(
                more, KnotGrowth.padded(core, added), Dense.stack(weights, Matrix.zeros(added, sides())), remainder);
    }

    private double[] missed(Matrix points, Matrix features) {
        double[] missed = new double[points.rows()];
        if (remainder != Remainder.NONE) {
            Factor.subtractSquares(map.kernel().diagonal(points), 0, features, missed);
        }
        return missed;
    }

    /** What the features miss of the prior. */
    public enum Remainder {
        NONE,
        CORRELATED,
        /** From point to point, as in EigenGP⁺. Learned features may explain more than the kernel holds, so K − FᵀF is no covariance. */
        INDEPENDENT
    }
}
