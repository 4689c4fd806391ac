package org.covsketch.operator.multipole;

import java.util.List;
import org.covsketch.InvalidInputException;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;

/**
 * What the multipole product would cost, counted in entries of K, of which a tiled product takes n²/2. It is a guess from
 * the kernel's form and evenly spread points, so it builds no tree.
 *
 * @param setup that of preparing the operator
 * @param product that of one product with one column
 */
public record MultipoleCost(double setup, double product) {
    /** For no stationary kernel, and for one on one, two and three inputs, at the reference accuracy. */
    private static final double[] ENTRIES_PER_ROW = {4, 50, 550, 8000}, ENTRIES_OF_SERIES = {0, 2e6, 3e7, 4e8};

    private static final double REFERENCE_DIGITS = 9;

    /** Further features share the near field's entries. */
    private static final double FURTHER_FEATURE = 0.6;

    /** Returns the cost, which is infinite if the kernel's form does not suit. */
    public static MultipoleCost of(Kernel kernel, Matrix points, double accuracy) {
        double attainable = MultipoleOperator.attainable(accuracy), setup = 0, product = 0;
        List<Component> components;
        try {
            components = Component.of(kernel, points, attainable);
        } catch (InvalidInputException unsuitable) {
            return new MultipoleCost(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
        }
        double n = points.rows(), digits = -Math.log10(attainable) / REFERENCE_DIGITS;
        for (Component component : components) {
            int axes = component.stationary().map(s -> s.inputs().size()).orElse(0);
            double perRow = ENTRIES_PER_ROW[axes] * Math.pow(digits, axes);
            // A kink along a line or a plane keeps all the boxes that it crosses near.
            double kinked = component
                    .stationary()
                    .map(s -> (double) s.kinkDimensions() / axes)
                    .orElse(0.0);
            double once = n * Math.min(n / 2, perRow * Math.pow(Math.max(1, n / perRow), kinked));
            product += once * (1 + FURTHER_FEATURE * (component.featureCount() - 1));
            setup += Math.min(once, n * ENTRIES_PER_ROW[axes]) + ENTRIES_OF_SERIES[axes];
        }
        return new MultipoleCost(setup, product);
    }
}
