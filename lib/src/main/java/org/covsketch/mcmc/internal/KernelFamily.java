package org.covsketch.mcmc.internal;

import java.util.Optional;
import java.util.stream.IntStream;
import org.covsketch.inverse.Interval;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.kernel.internal.Rewrites;
import org.covsketch.support.Mean;

/**
 * A learned kernel, with all its free lengths scaled together.
 *
 * @param unit the learned kernel over its mean variance at the inputs
 * @param input the most relevant input, whose length stands for all, or −1 if no length is free
 * @param length that input's length in the learned kernel
 * @param spread that input's standard deviation, or its length if it is constant
 */
record KernelFamily(Kernel unit, int input, double length, double spread) {
    /** The grid stays within this many standard deviations of the prior. */
    private static final double REACH = 5;

    static KernelFamily of(Kernel learned, Data data) {
        Optional<Kernel> withLengths = Rewrites.terms(learned).stream()
                .filter(term -> FreeParameters.lengths(term).length > 0)
                .reduce(Kernel::plus);
        if (withLengths.isEmpty()) {
            return new KernelFamily(unit(learned, data), -1, 1, 1);
        }
        double[] lengths = Kernels.lengths(withLengths.get(), data.inputs()),
                spreads = data.spreads().clone();
        for (int category : Kernels.categories(learned, spreads.length)) {
            spreads[category] = Mean.deviationOfLabels(data.inputs().column(category));
        }
        int input = IntStream.range(0, lengths.length)
                .filter(j -> Double.isFinite(lengths[j]))
                .reduce((i, j) -> spreads[j] / lengths[j] > spreads[i] / lengths[i] ? j : i)
                .orElseThrow();
        return new KernelFamily(
                unit(learned, data), input, lengths[input], spreads[input] > 0 ? spreads[input] : lengths[input]);
    }

    boolean hasLengths() {
        return input >= 0;
    }

    /** Returns the kernel in which the most relevant input's length has this logarithm. */
    Kernel at(double logLength) {
        return Rewrites.scaled(unit, Parameter.Kind.LENGTH, Math.exp(logLength) / length);
    }

    /** The length is log-normal about its input's spread. */
    double logPrior(double logLength) {
        return -Math.pow((logLength - Math.log(spread)) / WeakPrior.WIDTH, 2) / 2;
    }

    Interval logLengths() {
        return new Interval(Math.log(spread) - REACH * WeakPrior.WIDTH, Math.log(spread) + REACH * WeakPrior.WIDTH);
    }

    /** Divides the kernel's own variances where that scales all of it once, since the expression then stays short. */
    private static Kernel unit(Kernel learned, Data data) {
        double factor = 1 / data.level(learned);
        Kernel scaled = Rewrites.scaled(learned, Parameter.Kind.VARIANCE, factor);
        return Math.abs(data.level(scaled) - 1) < 1e-12 ? scaled : learned.times(factor);
    }
}
