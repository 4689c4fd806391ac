package org.covsketch.kernel.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.covsketch.InvalidInputException;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter;
import org.covsketch.matrix.Matrix;

/** What a kernel does by default, knowing only its values. */
public final class Pointwise {
    /** About ∛ε, which balances the truncation and the rounding of a central difference. */
    private static final double LOG_STEP = 0x1p-17;

    private Pointwise() {}

    public static void fill(Kernel kernel, Matrix rows, Matrix columns, Matrix tile) {
        Tiles.checkShape(rows, columns, "tile", tile);
        double[][] ys = columns.toRows();
        for (int i = 0; i < tile.rows(); i++) {
            double[] x = rows.row(i);
            for (int j = 0; j < ys.length; j++) {
                tile.set(i, j, finiteValue(kernel, x, ys[j]));
            }
        }
    }

    public static double[] diagonal(Kernel kernel, Matrix points) {
        return IntStream.range(0, points.rows())
                .mapToObj(points::row)
                .mapToDouble(x -> finiteValue(kernel, x, x))
                .toArray();
    }

    public static void addGradient(Kernel kernel, Matrix rows, Matrix columns, Matrix weights, double[] gradient) {
        double[] values = values(kernel);
        Tiles.checkGradient(rows, columns, weights, gradient, values.length);
        for (int p = 0; p < values.length; p++) {
            for (int sign = -1; sign <= 1; sign += 2) {
                double[] moved = values.clone();
                moved[p] *= Math.exp(sign * LOG_STEP);
                double sum = Tiles.weightedSum(kernel.withParameters(moved), rows, columns, weights);
                gradient[p] += sign * sum / (2 * LOG_STEP);
            }
        }
    }

    static double[] values(Kernel kernel) {
        return kernel.parameters().stream().mapToDouble(Parameter::value).toArray();
    }

    private static double finiteValue(Kernel kernel, double[] x, double[] y) {
        double value = kernel.value(x, y);
        if (!Double.isFinite(value)) {
            throw new InvalidInputException(
                    "kernel gives " + value + " at " + Arrays.toString(x) + " and " + Arrays.toString(y));
        }
        return value;
    }
}
