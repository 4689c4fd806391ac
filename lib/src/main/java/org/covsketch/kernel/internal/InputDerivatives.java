package org.covsketch.kernel.internal;

import java.util.Objects;
import java.util.stream.IntStream;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;

/** The derivatives of a kernel by one input of its second point, from which the slope of a prediction follows. */
public final class InputDerivatives {
    /** The step of a central difference is about 2 to this power, times the length along the input. */
    private static final int STEP_EXPONENT = -12;

    private InputDerivatives() {}

    /**
     * Returns the matrix whose entry (i, j) is ∂k(row i, point j)/∂(that input of point j). It is 0 for a category, and at
     * a kink such as the exponential kernel's at r = 0. A user's own kernel gets extrapolated central differences.
     */
    public static Matrix of(Kernel kernel, Matrix rows, Matrix points, int input) {
        Tiles.checkSameInputs(rows.columns(), points.columns());
        Objects.checkIndex(input, points.columns());
        Term term = Foreign.orTerm(kernel);
        term.checkInputs(points.columns());
        return derivatives(term, rows, points, input);
    }

    private static Matrix derivatives(Term term, Matrix rows, Matrix points, int input) {
        Matrix result = Matrix.zeros(rows.rows(), points.rows());
        switch (term) {
            case Sum sum -> sum.parts.forEach(part -> Tiles.add(derivatives(part, rows, points, input), result));
            case Product product -> addProductRule(product, rows, points, input, result);
            case Selection selection
            when selection.inputs.contains(input) -> {
                int[] seen =
                        selection.inputs.stream().mapToInt(Integer::intValue).toArray();
                return derivatives(
                        selection.term,
                        Dense.selectColumns(rows, seen),
                        Dense.selectColumns(points, seen),
                        selection.inputs.indexOf(input));
            }
            case Radial radial ->
                Term.forEachBlock(rows, points, result, (x, y, block) -> {
                    radial.distance.fillPulls(x, y, input, block);
                    radial.multiplyBySlopes(x, y, block);
                });
            case Periodic periodic ->
                Term.forEachBlock(rows, points, result, (x, y, block) -> periodic.fillDerivatives(x, y, input, block));
            case Linear linear -> {
                for (int i = 0; i < rows.rows(); i++) {
                    result.rowRange(i, 1).fill(linear.standard(rows.get(i, input), input) / linear.scale(input));
                }
            }
            case Mapped mapped -> {
                return throughMap(mapped, rows, points, input);
            }
            case Foreign foreign -> addDifferences(foreign, rows, points, input, result);
            case Selection _, Constant _, White _, Step _ -> {}
        }
        return result;
    }

    /** The chain rule: the input moves all the coordinates in one direction, and changes the signal's factor. */
    private static Matrix throughMap(Mapped mapped, Matrix rows, Matrix points, int input) {
        InputMap map = mapped.map;
        Matrix x = map.coordinates(rows), y = map.coordinates(points);
        double[] direction = IntStream.range(0, points.columns())
                .mapToDouble(k -> map.metric(k, input))
                .toArray();
        Matrix result = along(mapped.term, x, y, direction);
        Matrix values = map.has(InputMap.Part.SIGNAL) ? values(mapped.term, x, y) : null;
        for (int j = 0; j < points.rows(); j++) {
            Matrix column =
                    Dense.scale(map.slope(InputMap.Part.WARP, input, points.get(j, input)), result.columnRange(j, 1));
            if (values != null) {
                Dense.add(
                        map.slope(InputMap.Part.SIGNAL, input, points.get(j, input)), values.columnRange(j, 1), column);
            }
        }
        return mapped.scale(rows, points, result);
    }

    /** Returns the derivatives in a direction. A term of distances takes one pass for that, and any other one for each input. */
    private static Matrix along(Term term, Matrix rows, Matrix points, double[] direction) {
        Matrix result = Matrix.zeros(rows.rows(), points.rows());
        switch (term) {
            case Sum sum -> sum.parts.forEach(part -> Tiles.add(along(part, rows, points, direction), result));
            case Product product
            when product.varying.size() == 1 ->
                Dense.add(product.constant, along(product.varying.getFirst(), rows, points, direction), result);
            case Radial radial
            when radial.distance.isDiagonal(direction) ->
                Term.forEachBlock(rows, points, result, (x, y, block) -> {
                    radial.distance.fillPulls(x, y, direction, block);
                    radial.multiplyBySlopes(x, y, block);
                });
            default ->
                IntStream.range(0, direction.length)
                        .filter(k -> direction[k] != 0)
                        .forEach(k -> Dense.add(direction[k], derivatives(term, rows, points, k), result));
        }
        return result;
    }

    private static void addProductRule(Product product, Matrix rows, Matrix points, int input, Matrix result) {
        for (int v = 0; v < product.varying.size(); v++) {
            Matrix share = derivatives(product.varying.get(v), rows, points, input);
            for (int other = 0; other < product.varying.size(); other++) {
                if (other != v) {
                    Tiles.multiply(values(product.varying.get(other), rows, points), share);
                }
            }
            Dense.add(product.constant, share, result);
        }
    }

    /** Richardson's combination of two central differences. A power of two as the step moves even a Unix time exactly. */
    private static void addDifferences(Foreign kernel, Matrix rows, Matrix points, int input, Matrix result) {
        double length = Kernels.lengths(kernel, rows)[input];
        double step = Math.scalb(1.0, Math.getExponent(Double.isFinite(length) ? length : 1) + STEP_EXPONENT);
        for (int steps = 1; steps <= 2; steps++) {
            Matrix difference = values(kernel, rows, moved(points, input, steps * step));
            Dense.add(-1, values(kernel, rows, moved(points, input, -steps * step)), difference);
            Dense.add((steps == 1 ? 8 : -1) / (12 * step), difference, result);
        }
    }

    private static Matrix moved(Matrix points, int input, double by) {
        Matrix moved = points.copy();
        for (int j = 0; j < moved.rows(); j++) {
            moved.add(j, input, by);
        }
        return moved;
    }

    private static Matrix values(Term term, Matrix rows, Matrix points) {
        Matrix tile = Matrix.zeros(rows.rows(), points.rows());
        term.fill(rows, points, tile);
        return tile;
    }
}
