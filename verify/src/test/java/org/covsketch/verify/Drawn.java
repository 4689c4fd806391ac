package org.covsketch.verify;

import java.util.Arrays;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.Options;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Prediction;
import org.covsketch.gp.Prior;
import org.covsketch.support.Seeds;

/** Rows that a seeded rule has drawn, each with its inputs and last its target. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Drawn(double[][] rows) {
    /** A longer draw with the same seed begins with the rows of a shorter one. */
    static Drawn of(int count, long seed, Function<RandomGenerator, double[]> rule) {
        RandomGenerator random = Seeds.stream(seed, "drawn rows");
        return new Drawn(Stream.generate(() -> rule.apply(random)).limit(count).toArray(double[][]::new));
    }

    double[][] inputs() {
        return Arrays.stream(rows)
                .map(row -> Arrays.copyOf(row, row.length - 1))
                .toArray(double[][]::new);
    }

    double[] targets() {
        return Arrays.stream(rows).mapToDouble(row -> row[row.length - 1]).toArray();
    }

    GaussianProcess fit() {
        return fit(Prior.defaults());
    }

    GaussianProcess fit(Prior prior) {
        return GaussianProcess.fit(inputs(), targets(), prior, Options.defaults());
    }

    Score score(GaussianProcess process) {
        Prediction prediction = process.predict(inputs());
        double[] y = targets(), mean = prediction.mean(), lower = prediction.lower95(), upper = prediction.upper95();
        return new Score(
                Math.sqrt(IntStream.range(0, y.length)
                                .mapToDouble(i -> Math.pow(y[i] - mean[i], 2))
                                .sum()
                        / y.length),
                IntStream.range(0, y.length)
                                .filter(i -> lower[i] <= y[i] && y[i] <= upper[i])
                                .count()
                        / (double) y.length);
    }

    /** The flow of water through a borehole: a smooth function of eight inputs, with no noise. */
    static double[] borehole(RandomGenerator random) {
        double radius = random.nextDouble(0.05, 0.15), reach = random.nextDouble(100, 50_000);
        double upperFlow = random.nextDouble(63_070, 115_600), upperHead = random.nextDouble(990, 1110);
        double lowerFlow = random.nextDouble(63.1, 116), lowerHead = random.nextDouble(700, 820);
        double length = random.nextDouble(1120, 1680), conductivity = random.nextDouble(9855, 12_045);
        double log = Math.log(reach / radius);
        double resistance =
                log * (1 + upperFlow / lowerFlow) + 2 * length * upperFlow / (radius * radius * conductivity);
        double flow = 2 * Math.PI * upperFlow * (upperHead - lowerHead) / resistance;
        return new double[] {radius, reach, upperFlow, upperHead, lowerFlow, lowerHead, length, conductivity, flow};
    }

    record Score(double rmse, double coverage) {}
}
