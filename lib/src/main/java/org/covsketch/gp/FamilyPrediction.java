package org.covsketch.gp;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.covsketch.NumericalException;
import org.covsketch.gp.family.NumericLaw;
import org.covsketch.gp.family.Observed;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;

/**
 * The law of a new count, or of a new observation with heavy tails, at each of some points. It is averaged over the
 * posterior of the latent function. Immutable: each array is worked out when it is asked for.
 */
public final class FamilyPrediction {
    private static final int ROWS_A_TASK = 64;

    private final NumericLaw law;
    private final Family.Kind kind;
    private final double[] latentMean;
    private final double[] latentSd;
    private final Workers workers;

    FamilyPrediction(NumericLaw law, Family.Kind kind, double[] latentMean, double[] latentSd, Workers workers) {
        this.law = law;
        this.kind = kind;
        this.latentMean = latentMean;
        this.latentSd = latentSd;
        this.workers = workers;
    }

    /** Returns this prediction of counts for a positive exposure at each point, in place of 1. */
    public FamilyPrediction withExposure(double[] exposure) {
        Check.that(kind.isCount(), "the family %s takes no exposure; only counts do", kind);
        Check.onePerRow("exposure", exposure, latentMean.length);
        double[] shifted = latentMean.clone();
        Arrays.setAll(shifted, i -> latentMean[i] + Math.log(Check.positive("the exposure", exposure[i])));
        return new FamilyPrediction(law, kind, shifted, latentSd, workers);
    }

    /** Returns the means. */
    public double[] mean() {
        return each(i -> law.mean(latentMean[i], latentSd[i]));
    }

    /** Returns the standard deviations of new observations. */
    public double[] sd() {
        return each(i -> law.deviation(latentMean[i], latentSd[i]));
    }

    /** Returns the 2.5% quantiles. Those of counts are whole, so their intervals hold 95% or more. */
    public double[] lower95() {
        return each(i -> law.quantile(0.025, latentMean[i], latentSd[i]));
    }

    /** Returns the 97.5% quantiles. */
    public double[] upper95() {
        return each(i -> law.quantile(0.975, latentMean[i], latentSd[i]));
    }

    /** Returns the standard deviations of the latent function: for counts, of the logarithm of their mean. */
    public double[] latentSd() {
        return latentSd.clone();
    }

    /** Returns for each point the probability that a new observation is at most a given value. */
    public double[] probabilityAtMost(double[] values) {
        Check.onePerRow("values", values, latentMean.length);
        return each(i -> law.cumulative(values[i], latentMean[i], latentSd[i]));
    }

    /** Returns the log-density of an observation at each point, or the log-probability of a count. */
    public double[] logDensity(double[] targets) {
        Check.onePerRow("targets", targets, latentMean.length);
        if (kind.isCount()) {
            Observed.checkCounts(targets, row -> "targets[" + row + "]");
        }
        return each(i -> law.logPredictive(targets[i], latentMean[i], latentSd[i]));
    }

    private double[] each(IntToDoubleFunction value) {
        double[] values = new double[latentMean.length];
        workers.forRanges(values.length, ROWS_A_TASK, (first, count) -> {
            for (int i = first; i < first + count; i++) {
                values[i] = value.applyAsDouble(i);
                if (!Double.isFinite(values[i])) {
                    throw new NumericalException(
                            "the prediction at points[%s] overflows: the latent function there is %s ± %s, too far from the training rows to say anything"
                                    .formatted(i, (float) latentMean[i], (float) latentSd[i]));
                }
            }
        });
        return values;
    }
}
