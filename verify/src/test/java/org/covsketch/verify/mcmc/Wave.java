package org.covsketch.verify.mcmc;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.kernel.Kernel;
import org.covsketch.mcmc.Gamma;
import org.covsketch.mcmc.Posterior;
import org.covsketch.mcmc.Sampler;
import org.covsketch.mcmc.Sampling;

/** Twelve points of a wave with a ripple, the test problem whose posterior is known by quadrature. */
final class Wave {
    static final int ROWS = 12;
    static final double[][] INPUTS =
            IntStream.range(0, ROWS).mapToObj(i -> new double[] {i / 11.0}).toArray(double[][]::new);
    static final double[] TARGETS = IntStream.range(0, ROWS)
            .mapToDouble(i -> Math.sin(6 * i / 11.0) + 0.3 * Math.cos(37 * i))
            .toArray();
    static final Sampling GIBBS = Sampling.defaults().withSampler(Sampler.GIBBS);
    static final Sampling PRIORS =
            GIBBS.withMean(0).withNoisePrior(new Gamma(2, 0.5)).withSignalPrior(new Gamma(2, 2));

    /** The kernels exp(−c·r²) for c = 1, 3, 9 and 27. */
    static final List<Kernel> GRID =
            Stream.of(1, 3, 9, 27).map(c -> Kernel.se(Math.sqrt(0.5 / c))).toList();

    /** With as many columns as rows before the cut, projection gives the top three eigenpairs exactly. */
    static final Options TOP_THREE =
            Options.defaults().withMethod(Method.PROJECTION).withRank(3);

    private Wave() {}

    static Posterior sample(Sampling sampling, Options options) {
        return Posterior.sample(INPUTS, TARGETS, sampling, options);
    }

    static double[] pooled(Posterior posterior, String parameter) {
        return Arrays.stream(posterior.draws(parameter))
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }
}
