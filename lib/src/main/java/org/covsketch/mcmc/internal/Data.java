package org.covsketch.mcmc.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.covsketch.gp.internal.Points;
import org.covsketch.gp.likelihood.Observations;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter;
import org.covsketch.kernel.internal.KernelCovariance;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;
import org.covsketch.support.Mean;

/**
 * Checked training data.
 *
 * @param targets one column, with the mean taken out
 * @param variance the targets' mean square about the mean
 * @param spreads the standard deviation of each input
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record Data(Matrix inputs, Matrix targets, double mean, double variance, double[] spreads) {
    /** Inputs whose spreads differ by more than this are probably in different units. */
    private static final double UNLIKE_SPREADS = 30;

    public static Data of(double[][] inputs, double[] targets, OptionalDouble givenMean) {
        Matrix x = Points.of("inputs", inputs);
        Check.onePerRow("targets", targets, Check.atLeast("the number of rows", x.rows(), 2));
        double mean = givenMean.orElseGet(() -> Mean.average(targets));
        double variance = Mean.square(targets, mean);
        Check.that(variance > 0, "the target is constant, so there is no kernel or noise to infer");
        Check.that(
                variance > 1e-120 && variance < 1e120,
                "the targets' variance must be between 1e-120 and 1e120, but is %s; change their units",
                variance);
        double[] spreads = IntStream.range(0, x.columns())
                .mapToObj(x::column)
                .mapToDouble(Mean::deviation)
                .toArray();
        return new Data(x, Matrix.wrap(Arrays.stream(targets).map(y -> y - mean).toArray()), mean, variance, spreads);
    }

    /** Takes another mean out of the targets. The variance, which scales the priors, stays. */
    Data withMean(double other) {
        double[] shifted =
                Arrays.stream(targets.column(0)).map(y -> y + (mean - other)).toArray();
        return new Data(inputs, Matrix.wrap(shifted), other, variance, spreads);
    }

    /** Leaves out the rows that learning takes for copies, which would drive the noise to zero. */
    Data withoutCopies() {
        int[] kept = Observations.of(inputs, targets.column(0)).distinctRows();
        return kept.length == size()
                ? this
                : new Data(inputs.selectRows(kept), targets.selectRows(kept), mean, variance, spreads);
    }

    int size() {
        return inputs.rows();
    }

    Covariance covariance(Kernel kernel) {
        return new KernelCovariance(kernel, inputs);
    }

    /** Returns the mean of k(x, x). */
    double level(Kernel kernel) {
        return Check.positive("the variance of the kernel at the inputs", Mean.average(kernel.diagonal(inputs)));
    }

    /** Returns the root-mean-square distance of the rows from their centre, in the kernel's lengths; 1 if that is 0. */
    double reach(Kernel kernel) {
        double[] lengths = Kernels.lengths(kernel, inputs);
        double reach = IntStream.range(0, lengths.length)
                .mapToDouble(j -> spreads[j] / lengths[j])
                .reduce(0, Math::hypot);
        return reach > 0 ? reach : 1;
    }

    /** Warns if one length is shared by inputs of very different sizes. */
    Optional<String> unitsWarning(Kernel kernel) {
        double[] varying =
                Arrays.stream(spreads).filter(spread -> spread > 0).sorted().toArray();
        List<Parameter> lengths = FreeParameters.ofKind(kernel, Parameter.Kind.LENGTH);
        boolean shared = lengths.size() == 1 && lengths.getFirst().input() < 0;
        return shared && varying.length > 1 && varying[varying.length - 1] > UNLIKE_SPREADS * varying[0]
                ? Optional.of(String.format(
                        Locale.ROOT,
                        "one length is shared by inputs whose standard deviations run from %.3g to %.3g, so the small ones hardly count; scale the inputs, or give each a length",
                        varying[0],
                        varying[varying.length - 1]))
                : Optional.empty();
    }
}
