package org.covsketch.operator.multipole;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.InputMap;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;

/**
 * The function Σⱼ k(x, pointⱼ) weightsⱼ, such as a posterior mean. It takes O(n) to build, and then O(log n) at any x,
 * among the points or not. Threads may share it.
 */
public final class KernelField {
    private static final int TARGETS_PER_TASK = 256;

    private final InputMap map;
    private final int inputs;
    private final int sides;
    private final List<ComponentField> components;

    private KernelField(InputMap map, int inputs, int sides, List<ComponentField> components) {
        this.map = map;
        this.inputs = inputs;
        this.sides = sides;
        this.components = components;
    }

    /**
     * Builds the function for each column of weights.
     *
     * @param accuracy as for {@link MultipoleOperator#of}
     * @throws org.covsketch.InvalidInputException with the reason, if the kernel does not suit
     */
    public static KernelField of(Kernel kernel, Matrix points, Matrix weights, double accuracy, Workers workers) {
        Check.atLeast("the number of points", points.rows(), 1);
        Check.atLeast("the number of columns of weights", weights.columns(), 1);
        Check.that(
                weights.rows() == points.rows(), "there are %s weights for %s points", weights.rows(), points.rows());
        double share = MultipoleOperator.SHARE * MultipoleOperator.attainable(accuracy);
        InputMap map = Kernels.map(kernel);
        Matrix coordinates = map.coordinates(points), scaled = map.scaled(points, weights);
        List<ComponentField> components = Component.of(Kernels.unmapped(kernel), coordinates, share).stream()
                .map(component ->
                        new ComponentField(component, stationaryField(component, coordinates, scaled, share, workers)))
                .toList();
        return new KernelField(map, points.columns(), weights.columns(), components);
    }

    /** Returns a row of values for each target. They do not depend on which other targets are asked for. */
    public Matrix at(Matrix targets, Workers workers) {
        Check.that(targets.columns() == inputs, "the targets have %s inputs, not %s", targets.columns(), inputs);
        Matrix coordinates = map.coordinates(targets), values = Matrix.zeros(targets.rows(), sides);
        workers.forRanges(targets.rows(), TARGETS_PER_TASK, (first, count) -> {
            for (ComponentField component : components) {
                component.add(coordinates.rowRange(first, count), values.rowRange(first, count));
            }
        });
        return map.scaled(targets, values);
    }

    /** Returns the map from targets to the field of the stationary kernel, for each feature of each column of weights. */
    private static UnaryOperator<Matrix> stationaryField(
            Component component, Matrix points, Matrix weights, double accuracy, Workers workers) {
        int features = component.featureCount(), total = Math.multiplyExact(features, weights.columns());
        if (component.stationary().isEmpty()) {
            List<Double> sums = workers.map(
                    total,
                    j -> Arrays.stream(component.weights(j, points, weights)).sum());
            return targets -> {
                Matrix field = Matrix.zeros(targets.rows(), total);
                Arrays.setAll(field.data(), i -> sums.get(i / targets.rows()));
                return field;
            };
        }
        Matrix columns = Matrix.zeros(points.rows(), total);
        workers.forEach(
                total, j -> columns.columnRange(j, 1).assign(Matrix.wrap(component.weights(j, points, weights))));
        StationaryKernel kernel = component.stationary().get();
        var field = new TreeField(new Interactions(kernel, points, accuracy, workers), columns, workers);
        int[] chosen = kernel.inputs().stream().mapToInt(Integer::intValue).toArray();
        return targets -> field.at(Dense.selectColumns(targets, chosen));
    }

    private record ComponentField(Component component, UnaryOperator<Matrix> stationaryField) {
        void add(Matrix targets, Matrix values) {
            Matrix field = stationaryField.apply(targets);
            for (int j = 0; j < field.columns(); j++) {
                component.addField(j, targets, field.column(j), values);
            }
        }
    }
}
