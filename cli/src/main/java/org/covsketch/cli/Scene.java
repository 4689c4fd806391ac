package org.covsketch.cli;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.covsketch.cli.extent.Extent;
import org.covsketch.cli.extent.MadeTable;
import org.covsketch.cli.extent.SeriesEnds;
import org.covsketch.cli.plot.Axis;
import org.covsketch.cli.plot.Curve;
import org.covsketch.cli.plot.Dots;
import org.covsketch.cli.table.InputColumns;
import org.covsketch.cli.table.Schema;
import org.covsketch.gp.Family;
import org.covsketch.gp.FamilyModel;
import org.covsketch.gp.FamilyPrediction;
import org.covsketch.gp.FittedModel;
import org.covsketch.gp.Model;
import org.covsketch.gp.Prediction;
import org.covsketch.matrix.Matrix;

/**
 * What there is to plot: a model's first target, its training rows and the rows that it has predicted.
 *
 * @param base the values of the inputs that a picture does not vary
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Scene(FittedModel model, InputColumns columns, Extent extent, SeenRows seen, double[] base) {
    Scene(FittedModel model, Schema schema, Extent extent, SeenRows seen) {
        this(model, new InputColumns(schema), extent, seen, extent.typical());
    }

    /** Returns this scene through the rows of a grid or a horizon. */
    Scene throughSeenRows() {
        return new Scene(
                model, columns, extent, seen, Arrays.copyOf(seen.sample().getFirst(), base.length));
    }

    /** Returns the name of what is predicted, which for counts is a rate. */
    String target() {
        String exposure = columns.schema().exposure();
        return columns.schema().targets().stream().findFirst().orElse("target")
                + (exposure == null ? "" : " per " + exposure);
    }

    /** Returns the model if it is one of classes. */
    Optional<FamilyModel> classifier() {
        return model instanceof FamilyModel family && family.classes() > 0 ? Optional.of(family) : Optional.empty();
    }

    /** Returns the targets of some rows along an input. Counts of other exposures than 1 are not on a curve's scale. */
    Dots dots(List<double[]> rows, int input) {
        return columns.schema().exposure() == null
                ? Dots.of(rows.stream().filter(this::isOfSeries).toList(), input, base.length)
                : Dots.NONE;
    }

    /** Names the series that a curve follows, where there are several. */
    String series() {
        return extent.ends().isEmpty()
                ? ""
                : Arrays.stream(columns.firstInputs())
                        .filter(input -> columns.kind(input) == Schema.Kind.CATEGORY)
                        .mapToObj(input -> MadeTable.cell(columns, extent, base, input))
                        .collect(Collectors.joining(", ", " for ", ""));
    }

    private boolean isOfSeries(double[] row) {
        return extent.ends().isEmpty() || SeriesEnds.labels(columns, row).equals(SeriesEnds.labels(columns, base));
    }

    /** Returns a row for each point with the mean, the sd and the ends of the 95% interval, for a target that is a number. */
    Matrix predict(double[][] points) {
        return Matrix.ofRows(
                        switch (model) {
                            case Model regression -> {
                                Prediction each = regression.predict(points);
                                yield new double[][] {each.mean(), each.sd(), each.lower95(), each.upper95()};
                            }
                            case FamilyModel family -> {
                                FamilyPrediction each = family.predict(points);
                                yield new double[][] {each.mean(), each.sd(), each.lower95(), each.upper95()};
                            }
                        })
                .transpose();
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
        Matrix prediction = predict(points(Matrix.wrap(x).toRows(), input));
        return new Curve(
                axis,
                columns.kind(input) == Schema.Kind.DATE,
                x,
                prediction.column(0),
                prediction.column(2),
                prediction.column(3),
                model instanceof FamilyModel family && family.family() == Family.Kind.STUDENT);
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
}
