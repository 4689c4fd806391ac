package org.covsketch.gp.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.support.Mean;

/**
 * The columns H of a linear trend: a constant, and some of the inputs, each centred and scaled.
 *
 * @param inputs the inputs that have a slope, in order
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record Regressors(int[] inputs, double[] centres, double[] spreads) {
    /** An input is taken for a combination of the earlier ones if they leave it less than this share of its spread. */
    private static final double DEPENDENT = 1e-6;

    /** Takes those of the candidates that vary, and that do not follow from the ones before them. */
    public static Regressors of(Matrix points, int[] candidates) {
        List<Matrix> basis = new ArrayList<>();
        IntStream.Builder kept = IntStream.builder();
        for (int input : candidates) {
            Matrix left = on(points, input).slopes(points);
            // Gram–Schmidt, twice, which leaves the columns orthogonal to rounding.
            for (int pass = 0; pass < 2; pass++) {
                basis.forEach(earlier -> Dense.add(-Dense.dot(earlier, left), earlier, left));
            }
            if (Dense.norm(left) > DEPENDENT * Math.sqrt(points.rows())) {
                basis.add(Dense.scale(1 / Dense.norm(left), left));
                kept.add(input);
            }
        }
        return on(points, kept.build().toArray());
    }

    /** Returns the number of columns, with the constant. */
    public int count() {
        return 1 + inputs.length;
    }

    /** Returns H without its constant. */
    public Matrix slopes(Matrix points) {
        Matrix columns = Matrix.zeros(points.rows(), inputs.length);
        for (int k = 0; k < inputs.length; k++) {
            for (int i = 0; i < points.rows(); i++) {
                columns.set(i, k, (points.get(i, inputs[k]) - centres[k]) / spreads[k]);
            }
        }
        return columns;
    }

    /** Returns H. */
    public Matrix at(Matrix points) {
        return Dense.beside(Matrix.zeros(points.rows(), 1).fill(1), slopes(points));
    }

    /** Returns the derivative of so many rows of H by one input. */
    Matrix derivative(int rows, int input) {
        Matrix derivative = Matrix.zeros(rows, count());
        int k = Arrays.binarySearch(inputs, input);
        if (k >= 0) {
            derivative.columnRange(1 + k, 1).fill(1 / spreads[k]);
        }
        return derivative;
    }

    /** Returns the matrix whose columns turn coefficients of H into the value at the origin, and then each slope. */
    Matrix toOwnUnits() {
        Matrix map = Matrix.identity(count());
        for (int k = 0; k < inputs.length; k++) {
            map.set(1 + k, 0, -centres[k] / spreads[k]);
            map.set(1 + k, 1 + k, 1 / spreads[k]);
        }
        return map;
    }

    private static Regressors on(Matrix points, int... inputs) {
        return new Regressors(
                inputs,
                Arrays.stream(inputs)
                        .mapToDouble(d -> Mean.average(points.column(d)))
                        .toArray(),
                Arrays.stream(inputs)
                        .mapToDouble(d -> Mean.deviation(points.column(d)))
                        .toArray());
    }
}
