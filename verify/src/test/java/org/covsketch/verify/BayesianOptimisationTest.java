package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Gradients;
import org.covsketch.gp.Model;
import org.covsketch.gp.Prediction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The manual's example of Bayesian optimisation, by a lower confidence bound that grows less daring. */
@Tag("slow")
class BayesianOptimisationTest {
    private static final int EVALUATIONS = 50, RANDOM = 10, STARTS = 100;

    private final Random random = new Random(1);

    @Test
    void findsTheMinimumOfBranin() {
        double[][] tried = new double[EVALUATIONS][];
        double[] values = new double[EVALUATIONS];
        for (int n = 0; n < EVALUATIONS; n++) {
            tried[n] = random.doubles(2).toArray();
            if (n >= RANDOM) {
                Model surrogate = GaussianProcess.fit(Arrays.copyOf(tried, n), Arrays.copyOf(values, n));
                tried[n] = mostPromising(surrogate, (EVALUATIONS - n) / 16.0);
            }
            values[n] = branin(15 * tried[n][0] - 5, 15 * tried[n][1]);
        }
        assertThat(Arrays.stream(values).min().orElseThrow()).isBetween(0.397, 0.405);
    }

    /** Descends on the mean less so many standard deviations, from random starts in the unit square. */
    private double[] mostPromising(Model surrogate, double daring) {
        double[][] points =
                Stream.generate(() -> random.doubles(2).toArray()).limit(STARTS).toArray(double[][]::new);
        for (double step = 0.1; step > 1e-4; step *= 0.8) {
            Gradients slopes = surrogate.gradients(points);
            double[][] mean = slopes.mean(), sd = slopes.latentSd();
            for (int i = 0; i < STARTS; i++) {
                for (int d = 0; d < 2; d++) {
                    points[i][d] = Math.clamp(points[i][d] - step * Math.signum(mean[i][d] - daring * sd[i][d]), 0, 1);
                }
            }
        }
        Prediction ends = surrogate.predict(points);
        return points[
                IntStream.range(0, STARTS)
                        .boxed()
                        .min(Comparator.comparingDouble(i -> ends.mean()[i] - daring * ends.latentSd()[i]))
                        .orElseThrow()];
    }

    private static double branin(double a, double b) {
        return Math.pow(b - 5.1 * a * a / (4 * Math.PI * Math.PI) + 5 * a / Math.PI - 6, 2)
                + 10 * (1 - 1 / (8 * Math.PI)) * Math.cos(a)
                + 10;
    }
}
