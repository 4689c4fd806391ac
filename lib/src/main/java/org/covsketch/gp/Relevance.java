package org.covsketch.gp;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Mean;

/** How much a kernel depends on each input: the input's standard deviation over its length. */
final class Relevance {
    private Relevance() {}

    static double[] of(Kernel kernel, Matrix inputs) {
        double[] lengths = Kernels.lengths(kernel, inputs);
        int[] categories = Kernels.categories(kernel, lengths.length);
        return IntStream.range(0, lengths.length)
                .mapToDouble(j -> Arrays.binarySearch(categories, j) >= 0
                        ? Mean.deviationOfLabels(inputs.column(j)) / lengths[j]
                        : standardDeviation(inputs.column(j)) / lengths[j])
                .toArray();
    }

    private static double standardDeviation(double[] values) {
        return values.length < 2 ? 0 : Mean.of(values).standardError() * Math.sqrt(values.length);
    }
}
