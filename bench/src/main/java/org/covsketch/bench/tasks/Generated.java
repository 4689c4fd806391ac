package org.covsketch.bench.tasks;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.Options;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Prior;
import org.covsketch.kernel.Kernel;

/** Points and their targets. Generated points lie in the unit cube, and their noisy target has a long and a short scale. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Generated(double[][] points, double[] targets) {
    static final double NOISE = 0.01;

    static Generated of(int rows, int inputs, long seed) {
        var random = new SplittableRandom(seed);
        double[][] points = Stream.generate(() -> random.doubles(inputs).toArray())
                .limit(rows)
                .toArray(double[][]::new);
        return at(points, random);
    }

    static Generated at(double[][] points, RandomGenerator random) {
        int inputs = points[0].length;
        double[] targets = Arrays.stream(points)
                .mapToDouble(x -> Math.sin(6 * x[0]) * Math.cos(4 * x[inputs - 1])
                        + 0.3 * Math.sin(90 * x[0] * x[inputs - 1])
                        + Math.sqrt(NOISE) * random.nextGaussian())
                .toArray();
        return new Generated(points, targets);
    }

    /** Fits with the given kernel and the true noise. */
    GaussianProcess fit(Kernel kernel, Options options) {
        return GaussianProcess.fit(
                points,
                targets,
                Prior.defaults().withKernel(kernel).withNoise(NOISE).fixed(),
                options);
    }

    Path writeCsv(Path file) throws IOException {
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write(IntStream.range(0, points[0].length)
                    .mapToObj(j -> "x" + j)
                    .collect(Collectors.joining(",", "", ",y\n")));
            for (int i = 0; i < points.length; i++) {
                out.write(Arrays.stream(points[i])
                        .mapToObj(Double::toString)
                        .collect(Collectors.joining(",", "", "," + targets[i] + "\n")));
            }
        }
        return file;
    }
}
