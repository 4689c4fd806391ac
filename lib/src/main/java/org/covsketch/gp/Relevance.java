package org.covsketch.gp;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.Globe;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Mean;

/** How much a kernel depends on each input: the input's standard deviation over its length. */
final class Relevance {
    private Relevance() {}

    static double[] of(Kernel kernel, Matrix inputs) {
        double[] lengths = Kernels.lengths(kernel, inputs);
        int[] categories = Kernels.categories(kernel, lengths.length);
        double[] relevance = IntStream.range(0, lengths.length)
                .mapToDouble(j -> Arrays.binarySearch(categories, j) >= 0
                        ? Mean.deviationOfLabels(inputs.column(j)) / lengths[j]
                        : standardDeviation(inputs.column(j)) / lengths[j])
                .toArray();
        // The degrees have a seam, so a pair on a sphere shares the spread of its x, y and z.
        for (Globe globe : Kernels.globes(kernel, lengths.length)) {
            Matrix places = globe.coordinates(inputs);
            double spread = IntStream.range(0, 3)
                            .mapToDouble(k -> standardDeviation(places.column(k)))
                            .reduce(0, Math::hypot)
                    / Math.sqrt(2)
                    / Globe.KM_PER_DEGREE;
            relevance[globe.longitude()] = spread / lengths[globe.longitude()];
            relevance[globe.latitude()] = spread / lengths[globe.latitude()];
        }
        return relevance;
    }

    private static double standardDeviation(double[] values) {
        return values.length < 2 ? 0 : Mean.of(values).standardError() * Math.sqrt(values.length);
    }
}
