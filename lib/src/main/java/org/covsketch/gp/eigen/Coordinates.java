package org.covsketch.gp.eigen;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.covsketch.kernel.Parameter;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.optimize.Bounds;
import org.covsketch.optimize.Objective;

/**
 * The optimiser's variables. They are 0 at the start, and do not depend on the units of the data.
 * They are the logarithms of the kernel's parameters and of the noise, the basis points in units of the
 * starting lengths, and the log weights if they are free.
 */
final class Coordinates {
    /** How far a logarithm may move either way: a factor of about 20,000. */
    static final double REACH = 10;

    /** The noise must be free to grow to the targets' variance, however small it starts. */
    private static final double NOISE_REACH = 50;

    private final BasisParameters start;
    private final Matrix inputs;
    private final Freedom freedom;
    private final double[] parameters;
    private final double[] units;
    private final int firstPoint;
    private final int firstWeight;
    private final int size;

    Coordinates(BasisParameters start, Matrix inputs, Freedom freedom, boolean freeWeights) {
        this.start = start;
        this.inputs = inputs;
        this.freedom = freedom;
        parameters = start.kernel().parameters().stream()
                .mapToDouble(Parameter::value)
                .toArray();
        // A basis point affects only the rows near it, and a length affects all, so the points take longer steps.
        double stride = Math.sqrt(Math.max(2, start.rank() / 8.0));
        units = Arrays.stream(Kernels.lengths(start.kernel(), start.points()))
                .map(length -> stride * length)
                .toArray();
        firstPoint = parameters.length + 1;
        firstWeight = firstPoint + start.rank() * units.length;
        size = firstWeight + (freeWeights ? start.rank() : 0);
    }

    Bounds bounds() {
        double[] lower = new double[size], upper = new double[size];
        Arrays.fill(upper, 0, parameters.length, freedom == Freedom.BASIS ? 0 : REACH);
        upper[parameters.length] = freedom == Freedom.EVERYTHING ? REACH : 0;
        Arrays.fill(upper, firstPoint, firstWeight, Double.POSITIVE_INFINITY);
        Arrays.fill(upper, firstWeight, size, REACH);
        Arrays.setAll(lower, i -> -upper[i]);
        upper[parameters.length] *= NOISE_REACH / REACH;
        if (size > firstWeight) {
            keepPointsNearInputs(lower, upper);
        }
        return new Bounds(lower, upper);
    }

    /** With a free weight, a point far outside would fit the rows by its tail, and predict huge values beyond them. */
    private void keepPointsNearInputs(double[] lower, double[] upper) {
        double[] lengths = Kernels.lengths(start.kernel(), start.points());
        for (int k = 0, at = firstPoint; k < units.length; k++) {
            DoubleSummaryStatistics range = Arrays.stream(inputs.column(k)).summaryStatistics();
            for (double place : start.points().column(k)) {
                lower[at] = (range.getMin() - place - lengths[k]) / units[k];
                upper[at++] = (range.getMax() - place + lengths[k]) / units[k];
            }
        }
    }

    BasisParameters setting(double[] point) {
        double[] values = new double[parameters.length];
        Arrays.setAll(values, p -> parameters[p] * Math.exp(point[p]));
        Matrix points = start.points().copy();
        double[] entries = points.data();
        for (int i = 0; i < entries.length; i++) {
            entries[i] += units[i / start.rank()] * point[firstPoint + i];
        }
        return new BasisParameters(
                start.kernel().withParameters(values),
                start.noise() * Math.exp(point[parameters.length]),
                points,
                size > firstWeight ? Arrays.copyOfRange(point, firstWeight, size) : null);
    }

    /** Returns minus the log evidence. */
    Objective objective(BasisData data) {
        return (point, slopes) -> {
            BasisLikelihood at = new BasisLikelihood(data, setting(point));
            if (Double.isFinite(at.value())) {
                Differentiation.Gradient gradient = Differentiation.gradient(at);
                double[] byPoints = gradient.points().data();
                System.arraycopy(gradient.kernel(), 0, slopes, 0, parameters.length);
                slopes[parameters.length] = gradient.noise();
                for (int i = 0; i < byPoints.length; i++) {
                    slopes[firstPoint + i] = units[i / start.rank()] * byPoints[i];
                }
                System.arraycopy(gradient.logWeights(), 0, slopes, firstWeight, size - firstWeight);
                Dense.scale(-1, Matrix.wrap(slopes));
            }
            return -at.value();
        };
    }

    /** What the prior leaves to be learned, beside the weights. */
    enum Freedom {
        BASIS,
        BASIS_AND_KERNEL,
        EVERYTHING
    }
}
