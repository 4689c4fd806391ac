package org.covsketch.gp.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.gp.likelihood.Observations;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter;
import org.covsketch.kernel.Parameter.Kind;
import org.covsketch.kernel.internal.Kernels;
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
 * The table of what the default kernel may become. Each row makes guesses that are about as good as the fit itself, so that a
 * descent from them is short, or none where it does not apply.
 *
 * @param fitted a sum whose first term is a Matérn kernel
 * @param unpredicted the usual variance that a row's neighbours leave to it
 */
record Proposals(Hyperparameters fitted, double unpredicted, Scales scales, Observations data) {
    private static final List<Double> SMOOTHNESS = List.of(0.5, 1.5, 2.5, Double.POSITIVE_INFINITY);

    /** At this length, rows with different labels are independent. */
    private static final double UNRELATED = 0.01;

    /** With fewer labels, each has rows enough for the first term to find its level. */
    private static final double MANY_LABELS = 5;

    /** The rows from which slopes are estimated. */
    private static final int SLOPE_ROWS = 4096;

    /** Returns the rows that follow a rotation and any seasons. */
    static List<Row> table(Scales scales) {
        List<Row> table = new ArrayList<>();
        table.add(fit -> List.of(fit.smoothness(0.5, 1)));
        table.add(fit -> List.of(fit.smoothness(1.5, 1)));
        table.add(fit -> List.of(fit.smoothness(2.5, 1)));
        table.add(fit -> List.of(fit.smoothness(1.5, -1)));
        Arrays.stream(scales.categories()).forEach(category -> table.add(fit -> List.of(fit.offsets(category))));
        // A long term can imitate a line, so the two compete. Beside each other, the line would take the variance that
        // bridges gaps.
        table.add(fit -> Stream.concat(fit.secondScales().stream(), Stream.of(fit.line()))
                .toList());
        return table;
    }

    /** Returns the lone term of two inputs with its ellipse sheared either way, which is a turn in whatever units they have. */
    List<Guess> rotations() {
        if (scales.flatQuantities().length != 2 || scales.columns().size() != 2) {
            return List.of();
        }
        double[] values = values(fitted.kernel());
        double first = 1 / values[1], second = 1 / values[2];
        return DoubleStream.of(-0.9, -0.4, 0.4, 0.9)
                .mapToObj(shear -> {
                    // The eigenvectors and eigenvalues of the metric [a b; b c].
                    double a = first * first, b = shear * first * second, c = second * second;
                    double angle = Math.atan(2 * b / (a - c)) / 2, tangent = Math.tan(angle);
                    double[] turned = {values[0], 1 / Math.sqrt(a + b * tangent), 1 / Math.sqrt(c - b * tangent)};
                    return new Guess(fitted.kernel().withParameters(turned).rotated(angle), fitted.noise());
                })
                .toList();
    }

    /** Returns the next smoother or rougher kernel, if ν is the given one. A smoother one needs shorter lengths and more noise. */
    private List<Guess> smoothness(double from, int direction) {
        if (nu() != from) {
            return List.of();
        }
        Kernel other = Rewrites.withSmoothness(first(), SMOOTHNESS.get(SMOOTHNESS.indexOf(from) + direction));
        return Stream.of(new double[] {0.4, 0}, new double[] {0.8, 0.8}, new double[] {1.8, 1.8}, new double[] {1, 6})
                .map(logs -> new Guess(
                        replaced(Rewrites.scaled(other, Kind.LENGTH, Math.exp(-direction * logs[0]))),
                        fitted.noise() * Math.exp(direction * logs[1])))
                .toList();
    }

    /** Returns the kernel plus an offset for each label of a category, which the first term then all but ignores. */
    private List<Guess> offsets(int category) {
        if (scales.dimensions() == 1 || scales.columns().get(category).effectiveLabels() < MANY_LABELS) {
            return List.of();
        }
        Kernel offsets = Kernel.se(UNRELATED).fixed().categorical(0).on(category);
        double variance = scales.targetVariance(), excess = values(first())[0] / variance;
        // One term imitates a sum by a huge variance and long lengths, which it no longer needs.
        Kernel modest = shortened(first(), Math.pow(Math.max(1, excess), 1 / (2 * Math.min(nu(), 2.5))));
        Kernel indifferent = withLengths(modest, p -> p.input() == category ? 1 / UNRELATED : p.value());
        return DoubleStream.of(2, 20)
                .mapToObj(
                        share -> new Guess(replaced(indifferent).plus(offsets.times(variance / share)), fitted.noise()))
                .toList();
    }

    /** Returns the first term split into a long and a short one, or joined by a short one that takes over some of the noise. */
    private List<List<Guess>> secondScales() {
        if (scales.quantities().length == 0) {
            return List.of();
        }
        Kernel detail =
                Rewrites.scaled(awake(), Kind.VARIANCE, Math.max(unpredicted, fitted.noise()) / 2 / values(first())[0]);
        Stream<Guess> details = DoubleStream.of(5, 30, 300)
                .mapToObj(factor -> new Guess(
                        replaced(first().plus(Rewrites.scaled(detail, Kind.LENGTH, 1 / factor))), fitted.noise() / 2));
        List<Guess> alike = Stream.concat(splits(awake()).stream(), details).toList();
        // One rough term may only have stood in for two smoother ones.
        return nu() < 1 ? List.of(alike, splits(smoother(awake()))) : List.of(alike);
    }

    private List<Guess> splits(Kernel shorter) {
        return Stream.of(new double[] {1, 4}, new double[] {4, 3}, new double[] {8, 16})
                .map(factors -> Rewrites.scaled(smoother(first()), Kind.LENGTH, factors[0])
                        .plus(shortened(shorter, factors[1])))
                .map(sum -> new Guess(replaced(sum), fitted.noise()))
                .toList();
    }

    /** Returns a term with a ν of at least 3/2. The same variance and range call for shorter lengths then. */
    private Kernel smoother(Kernel term) {
        return nu() < 1 ? Rewrites.scaled(Rewrites.withSmoothness(term, 1.5), Kind.LENGTH, 0.25) : term;
    }

    /** Returns the kernel plus a linear term, which the first term may have been imitating. */
    private List<Guess> line() {
        if (scales.flatQuantities().length == 0) {
            return List.of();
        }
        Kernel line = leastSquaresLine();
        return Stream.of(first(), shortened(first(), 3), Rewrites.scaled(first(), Kind.VARIANCE, 1e-4))
                .map(term -> new Guess(replaced(term).plus(line), fitted.noise()))
                .toList();
    }

    /** Returns a linear term whose slopes have about the sizes that least squares finds. */
    private Kernel leastSquaresLine() {
        int[] inputs = scales.flatQuantities();
        int stride = Math.ceilDiv(data.size(), SLOPE_ROWS);
        Observations rows = data.select(
                IntStream.range(0, data.size() / stride).map(i -> i * stride).toArray());
        Matrix design = Dense.selectColumns(rows.inputs(), inputs);
        List<Double> centres = IntStream.range(0, inputs.length)
                .mapToObj(k -> Mean.average(design.column(k)))
                .toList();
        double[] deviations = Arrays.stream(inputs)
                .mapToDouble(input -> scales.columns().get(input).deviation())
                .toArray();
        Dense.centerColumns(design);
        IntStream.range(0, inputs.length).forEach(k -> Dense.scale(1 / deviations[k], design.columnRange(k, 1)));
        Matrix ridge = Dense.addToDiagonal(1e-3 * rows.size(), Gemm.gram(Form.TN, design, Workers.SERIAL));
        Cholesky.factor(ridge, Workers.SERIAL);
        double[] effects = Cholesky.solve(
                        ridge,
                        Gemm.product(Form.TN, design, Matrix.wrap(rows.targets()), Workers.SERIAL),
                        Workers.SERIAL)
                .data();
        double largest =
                Arrays.stream(effects).map(Math::abs).reduce(1e-6 * Math.sqrt(scales.targetVariance()), Math::max);
        List<Double> units = IntStream.range(0, inputs.length)
                .mapToObj(k -> deviations[k] / Math.max(Math.abs(effects[k]) / largest, 0.01))
                .toList();
        Kernel linear = Terms.linear(centres, units).times(largest * largest);
        return inputs.length == data.inputs().columns() ? linear : linear.on(inputs);
    }

    private Kernel first() {
        return Rewrites.terms(fitted.kernel()).getFirst();
    }

    private double nu() {
        return Kernels.smoothness(first()).orElseThrow();
    }

    /** Returns the first term with no length so long, beside its input's spread and the other lengths, that its gradient has vanished. */
    private Kernel awake() {
        double shortest = first().parameters().stream()
                .filter(p -> p.kind() == Kind.LENGTH && scales.of(p).varies())
                .mapToDouble(p -> p.value() / scales.of(p).deviation())
                .min()
                .orElse(1);
        return withLengths(
                first(),
                p -> scales.of(p).varies()
                        ? Math.min(p.value(), 30 * scales.of(p).deviation() * Math.max(scales.reach(p), shortest))
                        : p.value());
    }

    /** Divides the lengths by a factor, and lowers the variance so that the finest detail stays about as strong. */
    private Kernel shortened(Kernel term, double factor) {
        return Rewrites.scaled(
                Rewrites.scaled(term, Kind.LENGTH, 1 / factor),
                Kind.VARIANCE,
                Math.pow(factor, -2 * Math.min(nu(), 2.5)));
    }

    private Kernel replaced(Kernel newFirst) {
        return Rewrites.terms(fitted.kernel()).stream().skip(1).reduce(newFirst, Kernel::plus);
    }

    private static Kernel withLengths(Kernel term, ToDoubleFunction<Parameter> length) {
        return term.withParameters(term.parameters().stream()
                .mapToDouble(p -> p.kind() == Kind.LENGTH ? length.applyAsDouble(p) : p.value())
                .toArray());
    }

    private static double[] values(Kernel kernel) {
        return kernel.parameters().stream().mapToDouble(Parameter::value).toArray();
    }

    /** Forms that compete with each other, each with guesses of which only the best is followed. */
    interface Row {
        List<List<Guess>> rivals(Proposals fit);

        /** Returns how many parameters a form must pay for beyond its own. */
        default double surcharge(Kernel form) {
            return 0;
        }

        /** Returns whether a form that has paid its price did so for the right reason. */
        default boolean confirms(Candidate found, Descent descent, double price) {
            return true;
        }

        static Row priced(double surcharge, Row row) {
            return new Row() {
                @Override
                public List<List<Guess>> rivals(Proposals fit) {
                    return row.rivals(fit);
                }

                @Override
                public double surcharge(Kernel form) {
                    return surcharge;
                }
            };
        }
    }
}
