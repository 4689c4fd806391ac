package org.covsketch.operator.multipole;

import java.util.List;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Workers;

/**
 * What the multipole product would cost, counted in entries of one term of K, of which a tiled product takes n²/2.
 *
 * @param setup that of preparing the operator
 * @param product that of one product with one column
 * @param axes the most inputs that a term's tree has
 */
public record MultipoleCost(double setup, double product, int axes) {
    /** For no stationary kernel, and for one on one, two and three inputs, at the typical accuracy. */
    private static final double[] ENTRIES_PER_ROW = {4, 40, 550, 7000}, ENTRIES_OF_SERIES = {0, 2e6, 3e7, 4e8};

    private static final double TYPICAL_ACCURACY = 1e-9;

    /** Further features share the near field's entries. */
    private static final double FURTHER_FEATURE = 0.6;

    /** Up to this slant, a kernel costs little more than one whose lengths lie along the inputs. */
    private static final double SLIGHT_SLANT = 3;

    /**
     * Guesses the cost from the kernel's form, in O(n). Where the form does not tell, it builds the operator and counts.
     *
     * @throws org.covsketch.InvalidInputException with the reason, if the kernel does not suit
     */
    public static MultipoleCost of(Kernel kernel, Matrix points, Workers workers) {
        List<Component> components =
                Component.of(Kernels.unmapped(kernel), Kernels.map(kernel).coordinates(points), TYPICAL_ACCURACY);
        double n = points.rows(), setup = 0, product = 0;
        int mostAxes = 0;
        for (Component component : components) {
            int axes = component.stationary().map(s -> s.inputs().size()).orElse(0);
            double once = n * Math.min(n / 2, ENTRIES_PER_ROW[axes]);
            product += once * (1 + FURTHER_FEATURE * (component.featureCount() - 1));
            setup += n * ENTRIES_PER_ROW[Math.min(axes, 2)] + ENTRIES_OF_SERIES[axes];
            mostAxes = Math.max(mostAxes, axes);
        }
        boolean predictable = components.stream()
                .flatMap(component -> component.stationary().stream())
                .allMatch(stationary -> stationary.isPlain() && stationary.slant() <= SLIGHT_SLANT);
        return new MultipoleCost(
                setup,
                predictable
                        ? product
                        : MultipoleOperator.of(kernel, points, TYPICAL_ACCURACY, workers)
                                .cost(),
                mostAxes);
    }
}
