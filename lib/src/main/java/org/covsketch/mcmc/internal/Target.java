package org.covsketch.mcmc.internal;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.covsketch.Options;
import org.covsketch.gp.internal.Regression;
import org.covsketch.inverse.internal.Planner;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.Kernel;
import org.covsketch.operator.Problem;
import org.covsketch.operator.Rounding;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;

/** The posterior that Metropolis samples. A point is the logarithms of the kernel's parameters and of a free noise. */
final class Target {
    /** Keeps a parameter's square from overflowing or underflowing. */
    private static final double LARGEST_LOG = 340;

    private final Data data;
    private final Kernel template;
    private final OptionalDouble heldNoise;
    private final Options options;
    private final ToDoubleFunction<double[]> logPrior;
    private final AtomicLong failures = new AtomicLong();

    /** The options hold the knots or the sketch, so that the density depends on the point alone. */
    Target(Data data, Kernel template, OptionalDouble heldNoise, Options options, ToDoubleFunction<double[]> logPrior) {
        this.data = data;
        this.template = template;
        this.heldNoise = heldNoise;
        this.options = options;
        this.logPrior = logPrior;
    }

    /** Returns the log density up to a constant. A covariance that cannot be factored counts as a failure, and gives −∞. */
    double logDensity(double[] point, Workers workers) {
        if (!Arrays.stream(point).allMatch(value -> Math.abs(value) < LARGEST_LOG)) {
            return Double.NEGATIVE_INFINITY;
        }
        double prior = logPrior.applyAsDouble(point.clone());
        Check.that(prior < Double.POSITIVE_INFINITY, "the log prior must be a number or −∞, but is %s", prior);
        if (prior == Double.NEGATIVE_INFINITY) {
            return prior;
        }
        try {
            Regression regression = condition(point, workers);
            double likelihood = regression.logLikelihood();
            if (regression.plan().jitter() == 0 && Double.isFinite(likelihood)) {
                return prior + likelihood;
            }
        } catch (IllegalArgumentException _) {
            // The same data were factored at the start, so the failure is due to this point alone.
        }
        failures.incrementAndGet();
        return Double.NEGATIVE_INFINITY;
    }

    /** Returns the kernel's parameters at a point, and then the noise. */
    double[] values(double[] point) {
        return DoubleStream.concat(Arrays.stream(point).map(Math::exp), heldNoise.stream())
                .toArray();
    }

    long failures() {
        return failures.get();
    }

    Regression condition(double[] point, Workers workers) {
        double[] values = values(point);
        Kernel kernel = template.withParameters(Arrays.copyOf(values, values.length - 1));
        Covariance k = data.covariance(kernel);
        double[] noise = new double[data.size()], diagonal = k.diagonal();
        Arrays.fill(noise, values[values.length - 1]);
        var problem = new Problem(k, noise, diagonal, Rounding.of(k, diagonal), options, workers);
        return new Regression(kernel, data.inputs(), Planner.forRegression(problem), data.targets());
    }
}
