package org.covsketch.verify.mcmc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter;
import org.covsketch.mcmc.Posterior;

/**
 * The posterior of the default model under the priors that the manual states, by the midpoint rule over the logarithms of
 * the length, the variance and the noise. Nothing is integrated out or interpolated.
 */
final class DenseQuadrature {
    static final List<String> PARAMETERS = List.of("length", "variance", "noise");

    private static final int NODES = 36;

    private final double[][] inputs;
    private final double[] centred;

    private final List<WeightedNode> terms = new ArrayList<>();

    /** Takes the kernel's form, the mean and a generous range from the posterior that is being checked. */
    DenseQuadrature(Posterior posterior, double[][] inputs, double[] targets, double[][] newInputs) {
        this.inputs = inputs;

        centred = Arrays.stream(targets).map(y -> y - posterior.mean()).toArray();
        Kernel kernel = posterior.grid().getFirst().kernel();
        Parameter relevant = kernel.parameters().stream()
                .filter(p -> p.kind() == Parameter.Kind.LENGTH)
                .max(Comparator.comparingDouble(p -> spread(p) / p.value()))
                .orElseThrow();
        double targetVariance = variance(targets);
        double[] variances = nodes(posterior, "variance"), noises = nodes(posterior, "noise");
        for (double length : nodes(posterior, "length")) {
            Kernel scaled = kernel.withParameters(kernel.parameters().stream()
                    .mapToDouble(p -> p.kind() == Parameter.Kind.LENGTH
                            ? p.value() / relevant.value() * Math.exp(length)
                            : p.value())
                    .toArray());
            double[][] k = values(scaled, inputs), cross = values(scaled, newInputs);
            double[] own = Arrays.stream(newInputs)
                    .mapToDouble(x -> scaled.value(x, x))
                    .toArray();
            for (double variance : variances) {
                for (double noise : noises) {
                    double logPrior = -Math.pow((length - Math.log(spread(relevant))) / 3, 2) / 2
                            - 0.5 * variance
                            - 0.005 * targetVariance * Math.exp(-variance)
                            - 0.1 * noise
                            - 1e-6 * targetVariance * Math.exp(-noise);
                    add(new double[] {length, variance, noise}, logPrior, k, cross, own);
                }
            }
        }
    }

    /** Returns the mean of a function of the three logarithms. */
    double mean(ToDoubleFunction<double[]> function) {
        return average(term -> function.applyAsDouble(term.logs));
    }

    /** Returns the predicted mean at a new input, less the model's. */
    double predictedMean(int point) {
        return average(term -> term.means[point]);
    }

    double latentSd(int point) {
        double mean = predictedMean(point);
        return Math.sqrt(average(term -> term.variances[point] + Math.pow(term.means[point] - mean, 2)));
    }

    private void add(double[] logs, double logPrior, double[][] k, double[][] cross, double[] own) {
        double variance = Math.exp(logs[1]), noise = Math.exp(logs[2]);
        double[][] c = new double[k.length][k.length];
        for (int i = 0; i < k.length; i++) {
            for (int j = 0; j <= i; j++) {
                c[i][j] = variance * k[i][j] + (i == j ? noise : 0);
            }
        }
        double[][] lower = Textbook.cholesky(c);
        double[] white = Textbook.solve(lower, centred),
                means = new double[own.length],
                variances = new double[own.length];
        double logDensity = logPrior - Textbook.dot(white, white) / 2;
        for (int i = 0; i < k.length; i++) {
            logDensity -= Math.log(lower[i][i]);
        }
        for (int i = 0; i < own.length; i++) {
            double[] seen = Textbook.solve(lower, cross[i]);
            means[i] = variance * Textbook.dot(seen, white);
            variances[i] = variance * (own[i] - variance * Textbook.dot(seen, seen));
        }
        // The far corners of the range are singular to rounding, and have no mass.
        if (Double.isFinite(logDensity)) {
            terms.add(new WeightedNode(logs, Math.exp(logDensity), means, variances));
        }
    }

    private double average(ToDoubleFunction<WeightedNode> value) {
        return terms.stream()
                        .mapToDouble(term -> term.weight * value.applyAsDouble(term))
                        .sum()
                / terms.stream().mapToDouble(WeightedNode::weight).sum();
    }

    private double[][] values(Kernel kernel, double[][] rows) {
        return Arrays.stream(rows)
                .map(x -> Arrays.stream(inputs)
                        .mapToDouble(y -> kernel.value(x, y))
                        .toArray())
                .toArray(double[][]::new);
    }

    private double spread(Parameter length) {
        return Math.sqrt(variance(Arrays.stream(inputs)
                .mapToDouble(x -> x[Math.max(0, length.input())])
                .toArray()));
    }

    /** Goes a quarter beyond the draws at either end, so that a tail that they miss would show. */
    private static double[] nodes(Posterior posterior, String parameter) {
        DoubleSummaryStatistics logs =
                Arrays.stream(Wave.pooled(posterior, parameter)).map(Math::log).summaryStatistics();
        double range = logs.getMax() - logs.getMin();
        return IntStream.range(0, NODES)
                .mapToDouble(i -> logs.getMin() + range * (1.5 * (i + 0.5) / NODES - 0.25))
                .toArray();
    }

    private static double variance(double[] values) {
        double mean = Arrays.stream(values).average().orElseThrow();
        return Arrays.stream(values)
                .map(value -> Math.pow(value - mean, 2))
                .average()
                .orElseThrow();
    }

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record WeightedNode(double[] logs, double weight, double[] means, double[] variances) {}
}
