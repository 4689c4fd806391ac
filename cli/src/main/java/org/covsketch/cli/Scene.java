package org.covsketch.cli;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.covsketch.cli.extent.Extent;
import org.covsketch.cli.plot.Axis;
import org.covsketch.cli.plot.Curve;
import org.covsketch.cli.table.InputColumns;
import org.covsketch.cli.table.Schema;
import org.covsketch.gp.Model;
import org.covsketch.gp.Prediction;
import org.covsketch.matrix.Matrix;

/**
 * What there is to plot: a model's first target, its training rows and the rows that it has predicted.
 *
 * @param base the values of the inputs that a picture does not vary
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Scene(Model model, InputColumns columns, Extent extent, SeenRows seen, double[] base) {
    private static final double Z95 = 1.959963984540054;

    Scene(Model model, Schema schema, Extent extent, SeenRows seen) {
        this(model, new InputColumns(schema), extent, seen, extent.typical());
    }

    /** Returns this scene through the rows of a grid or a horizon. */
    Scene throughSeenRows() {
        return new Scene(
                model, columns, extent, seen, Arrays.copyOf(seen.sample().getFirst(), base.length));
    }

    String target() {
        return columns.schema().targets().stream().findFirst().orElse("target");
    }

    String name(int input) {
        return columns.schema().inputNames().get(input);
    }

    /** Returns the axis over the training rows and the predicted ones. */
    Axis axis(int input, int count) {
        return Axis.spanning(
                name(input),
                DoubleStream.concat(DoubleStream.of(extent.low()[input], extent.high()[input]), seen.ends(input))
                        .toArray(),
                count);
    }

    Curve curve(int input, Axis axis, double[] x) {
        Prediction prediction = model.predict(points(Matrix.wrap(x).toRows(), input));
        return new Curve(
                axis,
                columns.kind(input) == Schema.Kind.DATE,
                x,
                prediction.mean(),
                prediction.lower95(),
                prediction.upper95());
    }

    /** Returns the base with some inputs changed to each row of values. */
    double[][] points(double[][] values, int... inputs) {
        return Arrays.stream(values)
                .map(own -> {
                    double[] point = base.clone();
                    IntStream.range(0, inputs.length).forEach(k -> point[inputs[k]] = own[k]);
                    return point;
                })
                .toArray(double[][]::new);
    }

    /** Returns a target on the scale on which the model is normal. */
    double normal(double target) {
        return model.hasLogTransform() ? Math.log(target) : target;
    }

    /** Returns the sd, on that scale, of the prediction with this 95% interval. */
    double normalSd(double lower, double upper) {
        return (normal(upper) - normal(lower)) / (2 * Z95);
    }
}
