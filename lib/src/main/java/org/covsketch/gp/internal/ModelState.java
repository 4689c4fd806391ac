package org.covsketch.gp.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * All that a saved model holds.
 *
 * @param inputs how many each point has
 * @param trend null unless the response has regressors
 * @param provenance null for a model of format 1, or from Spark
 * @param attributes the caller's own notes
 */
public record ModelState(
        Kernel kernel,
        double noise,
        int inputs,
        Predictor predictor,
        Response response,
        @Nullable Trend trend,
        @Nullable Provenance provenance,
        Map<String, String> attributes) {
    public ModelState {
        attributes = Map.copyOf(attributes);
    }

    /** Makes the state of one target with a constant mean. */
    public ModelState(
            Kernel kernel, double noise, double mean, int inputs, Predictor predictor, Map<String, String> attributes) {
        this(kernel, noise, inputs, predictor, Response.ofMean(mean), null, null, attributes);
    }

    /** Returns the state of a process that was conditioned on the response's sides at these inputs. */
    public static ModelState of(
            Kernel kernel, double noise, Response response, Matrix inputs, ConditionedProcess process) {
        Regressors regressors = response.regressors();
        Trend trend = regressors == null ? null : Trend.of(regressors, process.refinedProducts());
        return new ModelState(
                kernel,
                noise,
                inputs.columns(),
                process.predictor(),
                response,
                trend,
                Provenance.of(process, inputs),
                Map.of());
    }

    /** Returns the first target's mean, which under a trend is its value at the origin. */
    public double mean() {
        return response.levels().getFirst().mean()
                + (trend == null ? 0 : trend.coefficients(0).get(0, 0));
    }

    /** Returns the first target's factor of the kernel and the noise. */
    public double scale() {
        return response.levels().getFirst().scale();
    }

    /** Returns the variance of the noise at each point, at a scale of 1. */
    public double[] noise(Matrix points) {
        return Kernels.noise(kernel, noise, points);
    }

    public ModelState withAttributes(Map<String, String> others) {
        return new ModelState(kernel, noise, inputs, predictor, response, trend, provenance, others);
    }

    /** Returns the state of one of the targets. */
    public ModelState target(int target) {
        Matrix b = response.selection(target);
        var own = new Response(List.of(response.levels().get(target)), response.regressors(), response.logarithmic());
        return new ModelState(
                kernel,
                noise,
                inputs,
                predictor.combine(b),
                own,
                trend == null ? null : trend.combine(b),
                provenance == null ? null : provenance.combine(b),
                attributes);
    }

    /** Returns how many rows the model is conditioned on, if it can tell. */
    public OptionalLong rows() {
        return provenance != null ? OptionalLong.of(provenance.rows()) : predictor.rows();
    }

    /** Returns the rows that the model is conditioned on, if it holds them all. */
    public Optional<TrainingRows> training() {
        return Optional.ofNullable(provenance).map(Provenance::kept).or(predictor::held);
    }
}
