package org.covsketch.operator.multipole;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.kernel.internal.Summand.Opaque;
import org.covsketch.matrix.Matrix;

/**
 * A function of x − y in up to three of the inputs.
 *
 * @param kernel takes points that have those inputs alone
 * @param isPlain whether it is built in, and known to be smooth wherever x and y differ
 */
record StationaryKernel(Kernel kernel, List<Integer> inputs, boolean isPlain) {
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
        // A Matérn factor that sees only some of the inputs has a kink wherever those agree.
        boolean kinked = factors.stream()
                .filter(factor -> factor.inputs().size() < inputs.size())
                .anyMatch(factor -> Kernels.smoothness(factor.kernel()).stream().anyMatch(Double::isFinite));
        return new StationaryKernel(product, inputs, !kinked && Kernels.isExpression(product));
    }

    static List<Integer> inputsOf(List<Opaque> factors) {
        return factors.stream()
                .flatMap(factor -> factor.inputs().stream())
                .distinct()
                .toList();
    }

    double variance() {
        return valueAt(0, new double[inputs.size()]);
    }

    /** Returns how far along each axis the kernel starts to fall. It is measured, so any kernel has an answer. */
    double[] lengths() {
        return IntStream.range(0, inputs.size())
                .mapToDouble(axis -> length(Matrix.identity(inputs.size()).column(axis)))
                .toArray();
    }

    /** Returns how many times longer it is along one diagonal of its first two axes than along the other. */
    double slant() {
        if (inputs.size() == 1) {
            return 1;
        }
        double[] rising = lengths(), falling = rising.clone();
        falling[1] *= -1;
        double ratio = length(rising) / length(falling);
        return Math.max(ratio, 1 / ratio);
    }

    private double length(double[] direction) {
        double fallen = LEFT_AT_LENGTH * variance(), length = SHORTEST;
        while (length < LONGEST && valueAt(2 * length, direction) > fallen) {
            length *= 2;
        }
        for (double step = length / 2, last = Math.scalb(length, -BISECTIONS); step >= last; step /= 2) {
            length += valueAt(length + step, direction) > fallen ? step : 0;
        }
        return length;
    }

    private double valueAt(double distance, double[] direction) {
        return kernel.value(Arrays.stream(direction).map(d -> distance * d).toArray(), new double[direction.length]);
    }
}
