package org.covsketch.mcmc.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter;
import org.covsketch.mcmc.Gamma;
import org.covsketch.support.Check;

/** The default prior of Metropolis, on the logarithms of the parameters. */
final class WeakPrior {
    /** The standard deviation of a logarithm: a factor of twenty. */
    static final double WIDTH = 3;

    /** The terms of a sum may differ in variance by far more than in anything else. */
    private static final double VARIANCE_WIDTH = 2 * WIDTH;

    private WeakPrior() {}

    /**
     * The noise and a lone overall variance have the grid model's Gamma priors. The rest are log-normal: lengths about
     * the inputs' spread, variances about the targets', and others about their given values.
     */
    static ToDoubleFunction<double[]> of(Data data, Settings settings, Kernel kernel) {
        boolean lone = FreeParameters.hasOneVariance(kernel);
        Check.that(
                lone || settings.signalPrior == null,
                "a signal prior needs one overall variance, and kernel %s has none or several",
                kernel);
        Kernel unit = FreeParameters.change(kernel, Parameter.Kind.VARIANCE, _ -> 1);
        double joint = Arrays.stream(data.spreads()).reduce(0, Math::hypot);
        List<DoubleUnaryOperator> terms = new ArrayList<>();
        for (Parameter p : kernel.parameters()) {
            terms.add(
                    switch (p.kind()) {
                        case VARIANCE ->
                            lone
                                    ? reciprocalGamma(settings.signalPrior(data, unit))
                                    : logNormal(data.variance() / data.level(unit), VARIANCE_WIDTH);
                        case LENGTH -> {
                            double spread = p.input() < 0
                                    ? joint
                                    : data.spreads()[p.input()] * Math.sqrt(data.spreads().length);
                            yield logNormal(spread > 0 ? spread : p.value(), WIDTH);
                        }
                        case PERIOD, SHAPE, OFFSET -> logNormal(p.value(), WIDTH);
                    });
        }
        terms.add(reciprocalGamma(settings.noisePrior(data)));
        return point -> IntStream.range(0, point.length)
                .mapToDouble(i -> terms.get(i).applyAsDouble(point[i]))
                .sum();
    }

    /** The density of log x when 1/x has the given law, Jacobian included. */
    private static DoubleUnaryOperator reciprocalGamma(Gamma precision) {
        return log -> -precision.shape() * log - precision.rate() * Math.exp(-log);
    }

    private static DoubleUnaryOperator logNormal(double median, double width) {
        double centre = Math.log(median);
        return log -> -Math.pow((log - centre) / width, 2) / 2;
    }
}
