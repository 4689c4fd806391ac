package org.covsketch.mcmc;

import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;

/**
 * A caller's own moves for {@link Sampler#METROPOLIS}. A point holds the natural logarithms of the parameters, in the
 * order of {@link Posterior#parameters}, less a noise that is held. Chains call a proposal from several threads at once.
 */
public interface Proposal {
    /** Returns a candidate, using no randomness but the generator's. */
    double[] draw(double[] from, RandomGenerator random);

    /** Returns log q(to | from), up to a constant. A symmetric proposal may return 0. */
    double logDensity(double[] to, double[] from);

    /** Returns an independence proposal, whose tails should be no lighter than the posterior's. */
    static Proposal independent(Function<RandomGenerator, double[]> draw, ToDoubleFunction<double[]> logDensity) {
        return new Proposal() {
            @Override
            public double[] draw(double[] from, RandomGenerator random) {
                return draw.apply(random);
            }

            @Override
            public double logDensity(double[] to, double[] from) {
                return logDensity.applyAsDouble(to);
            }
        };
    }
}
