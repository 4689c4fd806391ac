package org.covsketch.cli.plot;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The statistics that only pictures need. */
final class Distributions {
    private Distributions() {}

    /** Returns P(|Z| ≤ z) for a standard normal Z, from a series of positive terms; meant for z up to about 5. */
    static double normalCoverage(double z) {
        double sum = 0, term = z;
        for (int k = 3; sum + term > sum; k += 2) {
            sum += term;
            term *= z * z / k;
        }
        return sum * Math.exp(-z * z / 2) * Math.sqrt(2 / Math.PI);
    }

    /** Returns the share of the actual values that lie within z standard deviations of their means. */
    static double coverage(double z, double[] errors) {
        return (double) Arrays.stream(errors)
                        .filter(error -> Math.abs(error) <= z)
                        .count()
                / errors.length;
    }

    /** Returns a Gaussian kernel estimate of the density along the axis, with Silverman's bandwidth. */
    static double[] density(double[] draws, Axis axis) {
        double[] sorted = Arrays.stream(draws).sorted().toArray(), counts = new double[axis.count()];
        double spread = (sorted[(int) (0.75 * sorted.length)] - sorted[sorted.length / 4]) / 1.34;
        double width = Math.max(1, 0.9 * spread * Math.pow(sorted.length, -0.2) / axis.step());
        for (double draw : draws) {
            counts[(int) Math.round((draw - axis.from()) / axis.step())]++;
        }
        double[] density = new double[counts.length];
        for (int from = 0; from < counts.length; from++) {
            double centre = from;
            double[] bump = IntStream.range(0, counts.length)
                    .mapToDouble(i -> Math.exp(-0.5 * Math.pow((i - centre) / width, 2)))
                    .toArray();
            // Each sample's kernel is normalised over the axis, so the density is not biased low near a bound.
            double weight = counts[from] / (Arrays.stream(bump).sum() * draws.length * axis.step());
            Arrays.setAll(density, i -> density[i] + weight * bump[i]);
        }
        return density;
    }
}
