package org.covsketch.gp.internal;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.covsketch.InvalidInputException;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.operator.multipole.KernelField;
import org.covsketch.operator.multipole.MultipoleOperator;
import org.covsketch.support.Lazy;
import org.covsketch.support.Workers;

/**
 * The exact mean kᵀα from a refined solve, with the variance of the approximation.
 *
 * @param alpha C⁻¹y
 * @param accuracy that of the multipole sums, which take O(log n) a point; 0 for exact sums, which take O(n)
 */
public record RefinedPredictor(
        Predictor approximate, Kernel kernel, Matrix inputs, Matrix alpha, double accuracy, Lazy<KernelField> field)
        implements Predictor {
    /** The error that multipole sums may put into a mean, if the entries' errors add in squares, over the prior's sd. */
    private static final double ERROR = 1e-7;

    public static RefinedPredictor of(
            Predictor approximate, Kernel kernel, Matrix inputs, Matrix alpha, double accuracy) {
        var field = new Lazy<>(() -> field(kernel, inputs, alpha, accuracy));
        return new RefinedPredictor(approximate, kernel, inputs, alpha, accuracy, field);
    }

    /** The fit has built a tree on the same kernel and points, so a refusal here points to the model's file. */
    private static KernelField field(Kernel kernel, Matrix inputs, Matrix alpha, double accuracy) {
        try {
            return KernelField.of(kernel, inputs, alpha, accuracy, Workers.SERIAL);
        } catch (InvalidInputException e) {
            throw new InvalidInputException("the model's means cannot be summed: " + e.getMessage());
        }
    }

    /** Returns the accuracy that suits these weights, for the largest prior variance of a training row. */
    static double accuracyFor(Matrix alpha, Matrix sides, double variance) {
        // The kernel is in the first side's units, so each other side's weights are brought to those.
        double norm = Dense.scaledNorm(alpha.columnRange(0, 1)), unit = Dense.scaledNorm(sides.columnRange(0, 1));
        for (int j = 1; j < alpha.columns(); j++) {
            double own = Math.max(Double.MIN_NORMAL, Dense.scaledNorm(sides.columnRange(j, 1)));
            norm = Math.max(norm, Dense.scaledNorm(alpha.columnRange(j, 1)) / own * unit);
        }
        return MultipoleOperator.attainable(ERROR / (Math.sqrt(variance) * norm));
    }

    /** Returns the most that the sums add to the error of the first side's mean, per unit of the prior's variance. */
    double errorOfSums() {
        return accuracy * Arrays.stream(alpha.column(0)).map(Math::abs).sum();
    }

    @Override
    public int sides() {
        return alpha.columns();
    }

    @Override
    public RefinedPredictor combine(Matrix b) {
        return of(approximate.combine(b), kernel, inputs, Gemm.product(Form.NN, alpha, b, Workers.SERIAL), accuracy);
    }

    @Override
    public UnaryOperator<Matrix> meanFunction() {
        return points -> accuracy == 0
                ? Predictor.crossTimes(kernel, inputs, points, alpha)
                : field.get().at(points, Workers.SERIAL);
    }

    @Override
    public Matrix predict(Matrix points) {
        Matrix moments = approximate.predict(points);
        moments.columnRange(0, sides()).assign(meanFunction().apply(points));
        return moments;
    }

    @Override
    public Matrix covariance(Matrix points, Workers workers) {
        return approximate.covariance(points, workers);
    }
}
