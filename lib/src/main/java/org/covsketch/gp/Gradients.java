package org.covsketch.gp;

import org.covsketch.matrix.Matrix;

/**
 * The derivatives of a {@link Prediction} by the inputs: a row for each point, and an entry for each input. An input that
 * holds labels has the slope 0. Immutable: each array is a copy.
 */
public final class Gradients {
    private final Prediction prediction;
    private final Matrix slopes;
    private final Matrix noiseSlopes;
    private final double scale;

    /** Takes the derivatives of the normal law's mean and of its variance at a scale of 1, by each input in turn, and those of the noise. */
    Gradients(Prediction prediction, Matrix slopes, Matrix noiseSlopes, double scale) {
        this.noiseSlopes = noiseSlopes;
        this.prediction = prediction;
        this.slopes = slopes;
        this.scale = scale;
    }

    /** Returns the prediction itself. */
    public Prediction prediction() {
        return prediction;
    }

    /** Returns the gradients of {@link Prediction#mean}. */
    public double[][] mean() {
        return each(prediction::meanSlope);
    }

    /** Returns the gradients of {@link Prediction#sd}. */
    public double[][] sd() {
        return each((i, centre, variance, noise) -> prediction.sdSlope(i, true, centre, variance, noise));
    }

    /** Returns the gradients of {@link Prediction#latentSd}. */
    public double[][] latentSd() {
        return each((i, centre, variance, noise) -> prediction.sdSlope(i, false, centre, variance, noise));
    }

    private double[][] each(ChainRule rule) {
        double[][] gradients = new double[slopes.rows()][slopes.columns() / 2];
        for (int i = 0; i < gradients.length; i++) {
            for (int input = 0; input < gradients[i].length; input++) {
                gradients[i][input] = rule.apply(
                        i,
                        slopes.get(i, 2 * input),
                        scale * slopes.get(i, 2 * input + 1),
                        scale * noiseSlopes.get(i, input));
            }
        }
        return gradients;
    }

    private interface ChainRule {
        double apply(int point, double ofCentre, double ofVariance, double ofNoise);
    }
}
