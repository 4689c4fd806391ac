package org.covsketch.gp.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter;
import org.covsketch.kernel.Parameter.Kind;
import org.covsketch.kernel.internal.Rewrites;
import org.covsketch.kernel.internal.Terms;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Mean;
import org.covsketch.support.Workers;

/**
 * Guesses at a richer form of a fitted default kernel, each about as good as the fit itself, so that a descent from it
 * is short.
 *
 * @param fitted a sum whose first term is a Matérn kernel of smoothness nu
 * @param unpredicted the usual variance that a row's neighbours leave to it
 */
record Extensions(Hyperparameters fitted, double nu, double unpredicted, Scales scales) {
    /** At this length, rows with different labels are independent. */
    private static final double UNRELATED = 0.01;

    /** A length that grows by this factor leaves its direction little effect, and still has a gradient. */
    private static final double IGNORING = 15;

    /** The rows from which slopes are estimated. */
    private static final int SLOPE_ROWS = 4096;

    /** Returns the lone term with its ellipse sheared either way, which is a turn in whatever units the inputs have. */
    List<Guess> rotations() {
        double[] values = values(fitted.kernel());
        double first = 1 / values[1], second = 1 / values[2];
        List<Guess> guesses = new ArrayList<>();
        for (double shear : new double[] {-0.9, -0.4, 0.4, 0.9}) {
            // The eigenvectors and eigenvalues of the metric [a b; b c].
            double a = first * first, b = shear * first * second, c = second * second;
            double angle = Math.atan(2 * b / (a - c)) / 2, tangent = Math.tan(angle);
            double[] turned = {values[0], 1 / Math.sqrt(a + b * tangent), 1 / Math.sqrt(c - b * tangent)};
            guesses.add(new Guess(fitted.kernel().withParameters(turned).rotated(angle), fitted.noise()));
        }
        return guesses;
    }

    /** Returns the kernel plus an offset for each label of a category, which the first term then all but ignores. */
    List<Guess> offsets(int category) {
        Kernel offsets = Kernel.se(UNRELATED).fixed().categorical(0).on(category);
        double variance = scales.targetVariance(), excess = values(first())[0] / variance;
        // One term imitates a sum by a huge variance and long lengths, which it no longer needs.
        Kernel modest = shortened(first(), Math.pow(Math.max(1, excess), 1 / (2 * Math.min(nu, 2.5))));
        Kernel indifferent = modest.withParameters(modest.parameters().stream()
                .mapToDouble(p -> p.kind() == Kind.LENGTH && p.input() == category ? 1 / UNRELATED : p.value())
                .toArray());
        return List.of(
                new Guess(replaced(indifferent).plus(offsets.times(variance / 2)), fitted.noise()),
                new Guess(replaced(indifferent).plus(offsets.times(variance / 20)), fitted.noise()));
    }

    /** Returns the first term split into a long and a short one, by various factors. */
    List<Guess> splits() {
        Kernel longer = Rewrites.withSmoothness(first(), Math.max(nu, 1.5));
        // The same variance and range call for shorter lengths under a smoother kernel.
        double conversion = nu < 1 ? 0.25 : 1;
        return Stream.of(new double[] {1, 4}, new double[] {4, 3}, new double[] {16, 2}, new double[] {8, 16})
                .map(factors -> Rewrites.scaled(longer, Kind.LENGTH, conversion * factors[0])
                        .plus(shortened(awake(), factors[1])))
                .map(sum -> new Guess(replaced(sum), fitted.noise()))
                .toList();
    }

    /** Returns the first term split into one for its fastest direction and one for all others, as for a sum of effects. */
    List<Guess> separations() {
        List<Parameter> parameters = first().parameters();
        int fastest = IntStream.range(0, parameters.size())
                .filter(p -> parameters.get(p).kind() == Kind.LENGTH
                        && scales.of(parameters.get(p)).varies())
                .boxed()
                .min(Comparator.comparingDouble(p ->
                        parameters.get(p).value() / scales.of(parameters.get(p)).deviation()))
                .orElseThrow();
        double[] alone = values(first()), others = alone.clone();
        for (int p = 0; p < alone.length; p++) {
            if (parameters.get(p).kind() == Kind.LENGTH) {
                (p == fastest ? others : alone)[p] *= IGNORING;
            }
        }
        return DoubleStream.of(1, 1.6, 2.5)
                .mapToObj(
                        factor -> first().withParameters(others).plus(shortened(first().withParameters(alone), factor)))
                .map(sum -> new Guess(replaced(sum), fitted.noise()))
                .toList();
    }

    /** Returns the kernel plus a short term that takes over some of the noise: at last all but that between replicates. */
    List<Guess> details() {
        return List.of(detail(5, 0.5), detail(25, 0.5), detail(125, 0.5), detail(1000, 0.05));
    }

    private Guess detail(double shortening, double noiseLeft) {
        double variance = Math.max(unpredicted / 2, (1 - noiseLeft) * fitted.noise());
        Kernel detail = Rewrites.scaled(awake(), Kind.VARIANCE, variance / values(first())[0]);
        return new Guess(
                replaced(first().plus(Rewrites.scaled(detail, Kind.LENGTH, 1 / shortening))),
                noiseLeft * fitted.noise());
    }

    /** Returns the kernel plus a linear term, whose slopes have about the sizes that least squares finds. */
    List<Guess> trends(Observations data) {
        int[] inputs = scales.flatQuantities();
        if (inputs.length == 0) {
            return List.of();
        }
        int stride = Math.ceilDiv(data.size(), SLOPE_ROWS);
        Observations rows = data.select(
                IntStream.range(0, data.size() / stride).map(i -> i * stride).toArray());
        Matrix design = Matrix.zeros(rows.size(), inputs.length);
        List<Double> centres = new ArrayList<>(), units = new ArrayList<>();
        for (int k = 0; k < inputs.length; k++) {
            double[] column = rows.inputs().column(inputs[k]);
            double centre = Mean.average(column),
                    deviation = scales.columns().get(inputs[k]).deviation();
            design.columnRange(k, 1)
                    .assign(Matrix.wrap(Arrays.stream(column)
                            .map(x -> (x - centre) / deviation)
                            .toArray()));
            centres.add(centre);
        }
        Matrix ridge = Dense.addToDiagonal(1e-3 * rows.size(), Gemm.gram(Form.TN, design, Workers.SERIAL));
        Cholesky.factor(ridge, Workers.SERIAL);
        Matrix slopes = Gemm.product(Form.TN, design, Matrix.wrap(rows.targets()), Workers.SERIAL);
        double[] effects = Cholesky.solve(ridge, slopes, Workers.SERIAL).data();
        double largest =
                Arrays.stream(effects).map(Math::abs).reduce(1e-6 * Math.sqrt(scales.targetVariance()), Math::max);
        for (int k = 0; k < inputs.length; k++) {
            units.add(scales.columns().get(inputs[k]).deviation() / Math.max(Math.abs(effects[k]) / largest, 0.01));
        }
        Kernel linear = Terms.linear(centres, units).times(largest * largest);
        Kernel trend = inputs.length == data.inputs().columns() ? linear : linear.on(inputs);
        return List.of(first(), shortened(first(), 3), Rewrites.scaled(first(), Kind.VARIANCE, 1e-4)).stream()
                .map(term -> new Guess(replaced(term).plus(trend), fitted.noise()))
                .toList();
    }

    private Kernel first() {
        return Rewrites.terms(fitted.kernel()).getFirst();
    }

    /** Returns the first term with no length so long that its gradient has vanished. */
    private Kernel awake() {
        return first().withParameters(first().parameters().stream()
                .mapToDouble(p -> p.kind() == Kind.LENGTH && scales.of(p).varies()
                        ? Math.min(
                                p.value(),
                                Math.max(
                                        30 * scales.of(p).deviation() * scales.reach(p),
                                        30 * shortestSpan() * scales.of(p).deviation()))
                        : p.value())
                .toArray());
    }

    /** Returns the least ratio of a length to its input's standard deviation. */
    private double shortestSpan() {
        return first().parameters().stream()
                .filter(p -> p.kind() == Kind.LENGTH && scales.of(p).varies())
                .mapToDouble(p -> p.value() / scales.of(p).deviation())
                .min()
                .orElse(1);
    }

    /** Divides the lengths by a factor, and lowers the variance so that the finest detail stays about as strong. */
    private Kernel shortened(Kernel term, double factor) {
        return Rewrites.scaled(
                Rewrites.scaled(term, Kind.LENGTH, 1 / factor),
                Kind.VARIANCE,
                Math.pow(factor, -2 * Math.min(nu, 2.5)));
    }

    private Kernel replaced(Kernel newFirst) {
        return Rewrites.terms(fitted.kernel()).stream().skip(1).reduce(newFirst, Kernel::plus);
    }

    private static double[] values(Kernel kernel) {
        return kernel.parameters().stream().mapToDouble(Parameter::value).toArray();
    }
}
