package org.covsketch.gp.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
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
 * @param corrected whether rows have been added since. The approximation is then conditioned on what kᵀα misses of them,
 *     and on zeros at the earlier rows, and its mean is added
 */
public record RefinedPredictor(
        Predictor approximate,
        Kernel kernel,
        Matrix inputs,
        Matrix alpha,
        double accuracy,
        Lazy<KernelField> field,
        boolean corrected)
        implements Predictor {
    /** The error that multipole sums may put into a mean, if the entries' errors add in squares, over the prior's sd. */
    private static final double ERROR = 1e-7;

    public static RefinedPredictor of(
            Predictor approximate, Kernel kernel, Matrix inputs, Matrix alpha, double accuracy) {
        var field = new Lazy<>(() -> field(kernel, inputs, alpha, accuracy));
        return new RefinedPredictor(approximate, kernel, inputs, alpha, accuracy, field, false);
    }

    /** Returns the same sums, with an approximation whose mean corrects them. */
    public RefinedPredictor correctedBy(Predictor correction) {
        return new RefinedPredictor(correction, kernel, inputs, alpha, accuracy, field, true);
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
        RefinedPredictor combined =
                of(approximate.combine(b), kernel, inputs, Gemm.product(Form.NN, alpha, b, Workers.SERIAL), accuracy);
        return corrected ? combined.correctedBy(combined.approximate) : combined;
    }

    @Override
    public UnaryOperator<Matrix> meanFunction() {
        if (!corrected) {
            return this::sums;
        }
        UnaryOperator<Matrix> correction = approximate.meanFunction();
        return points -> {
            Matrix means = correction.apply(points);
            Dense.add(1, sums(points), means);
            return means;
        };
    }

    @Override
    public Matrix predict(Matrix points) {
        Matrix moments = approximate.predict(points);
        Dense.add(1, sums(points), Dense.scale(corrected ? 1 : 0, moments.columnRange(0, sides())));
        return moments;
    }

    @Override
    public Matrix covariance(Matrix points, Workers workers) {
        return approximate.covariance(points, workers);
    }

    /** The refined mean is summed over all rows, in strips. */
    @Override
    public List<Matrix> slopes(InputSlopes at) {
        List<Matrix> slopes = approximate.slopes(at);
        for (int d = 0; d < slopes.size(); d++) {
            int input = d;
            Matrix means = Dense.scale(corrected ? 1 : 0, slopes.get(input).columnRange(0, sides()));
            Workers.SERIAL.forRanges(
                    inputs.rows(),
                    BLOCK,
                    (first, count) -> Gemm.multiply(
                            Form.TN,
                            1,
                            at.ofKernel(inputs.rowRange(first, count), input),
                            alpha.rowRange(first, count),
                            1,
                            means,
                            Workers.SERIAL));
        }
        return slopes;
    }

    @Override
    public Matrix departures(Simulation simulation, Matrix points) {
        return approximate.departures(simulation, points);
    }

    /** The approximation only has to carry what the refined means miss of the new rows, which is far less than the targets. */
    @Override
    public Extended extend(Addition added) {
        Matrix points = added.rows().inputs(), missed = added.rows().sides().copy();
        // For a few points, summing over all rows is quicker than building a tree.
        Dense.add(
                -1,
                points.rows() <= BLOCK ? Predictor.crossTimes(kernel, inputs, points, alpha) : sums(points),
                missed);
        Predictor correction = corrected ? approximate : approximate.combine(Matrix.zeros(sides(), sides()));
        Extended step = correction.extend(added.withSides(missed));
        return new Extended(correctedBy(step.predictor()), step.products());
    }

    @Override
    public int rank() {
        return approximate.rank();
    }

    @Override
    public boolean hasExactMeans() {
        return !corrected;
    }

    @Override
    public OptionalLong rows() {
        return OptionalLong.of(inputs.rows());
    }

    @Override
    public Optional<TrainingRows> held() {
        return corrected ? Optional.empty() : approximate.held();
    }

    private Matrix sums(Matrix points) {
        return accuracy == 0
                ? Predictor.crossTimes(kernel, inputs, points, alpha)
                : field.get().at(points, Workers.SERIAL);
    }
}
