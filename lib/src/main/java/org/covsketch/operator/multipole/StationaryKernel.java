package org.covsketch.operator.multipole;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.kernel.internal.Summand.Opaque;

/**
 * A function of x − y in up to three of the inputs.
 *
 * @param kernel takes points that have those inputs alone
 * @param kinkDimensions those of the largest set of differences at which a factor is known not to be smooth
 */
record StationaryKernel(Kernel kernel, List<Integer> inputs, int kinkDimensions) {
    static final int MOST_INPUTS = 3;

    /** The share of the variance that is left at the distance that counts as the kernel's length. */
    private static final double LEFT_AT_LENGTH = 0.9;

    private static final double SHORTEST = 0x1p-900;
    private static final double LONGEST = 0x1p400;
    private static final int BISECTIONS = 8;

    /** Returns the product of some stationary factors. */
    static StationaryKernel of(List<Opaque> factors) {
        List<Integer> inputs = inputsOf(factors);
        Kernel product = factors.stream()
                .map(factor -> factor.inputs().equals(inputs)
                        ? factor.kernel()
                        : factor.kernel()
                                .on(factor.inputs().stream()
                                        .mapToInt(inputs::indexOf)
                                        .toArray()))
                .reduce(Kernel::times)
                .orElseThrow();
        int kinkDimensions = factors.stream()
                .filter(factor ->
                        Double.isFinite(Kernels.smoothness(factor.kernel()).orElse(Double.POSITIVE_INFINITY)))
                .mapToInt(factor -> inputs.size() - factor.inputs().size())
                .max()
                .orElse(0);
        return new StationaryKernel(product, inputs, kinkDimensions);
    }

    static List<Integer> inputsOf(List<Opaque> factors) {
        return factors.stream()
                .flatMap(factor -> factor.inputs().stream())
                .distinct()
                .toList();
    }

    double variance() {
        return valueAt(0, 0);
    }

    /** Returns how far along each axis the kernel starts to fall. It is measured, so any kernel has an answer. */
    double[] lengths() {
        return IntStream.range(0, inputs.size()).mapToDouble(this::length).toArray();
    }

    private double length(int axis) {
        double fallen = LEFT_AT_LENGTH * variance(), length = SHORTEST;
        while (length < LONGEST && valueAt(axis, 2 * length) > fallen) {
            length *= 2;
        }
        for (double step = length / 2, last = Math.scalb(length, -BISECTIONS); step >= last; step /= 2) {
            length += valueAt(axis, length + step) > fallen ? step : 0;
        }
        return length;
    }

    private double valueAt(int axis, double distance) {
        double[] origin = new double[inputs.size()], place = Arrays.copyOf(origin, origin.length);
        place[axis] = distance;
        return kernel.value(place, origin);
    }
}
