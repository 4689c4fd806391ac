package org.covsketch.bench.regression;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.RealData.Numbers;
import org.covsketch.bench.harness.RealData.Split;
import org.covsketch.matrix.Matrix;

/** The tables that peers are given: numbers only, with each input scaled by its training mean and deviation. */
public final class Standardised {
    private Standardised() {}

    static Split write(Measurer session, Split raw) throws IOException {
        Numbers data = raw.load();
        Matrix training = Matrix.ofRows(data.inputs());
        for (int j = 0; j < training.columns(); j++) {
            double[] column = training.column(j);
            double mean = Arrays.stream(column).average().orElseThrow();
            double deviation = deviation(column);
            for (double[][] rows : List.of(data.inputs(), data.testInputs())) {
                for (double[] row : rows) {
                    row[j] = deviation > 0 ? (row[j] - mean) / deviation : 0;
                }
            }
        }
        var split = new Split(session.scratch("standard-train.csv"), session.scratch("standard-test.csv"));
        write(split.train(), data.inputs(), data.targets());
        write(split.test(), data.testInputs(), data.testTargets());
        return split;
    }

    public static double deviation(double[] column) {
        double mean = Arrays.stream(column).average().orElseThrow();
        return Math.sqrt(Arrays.stream(column)
                .map(x -> (x - mean) * (x - mean))
                .average()
                .orElseThrow());
    }

    private static void write(Path file, double[][] inputs, double[] targets) throws IOException {
        List<String> lines = new ArrayList<>();
        lines.add(
                IntStream.range(0, inputs[0].length).mapToObj(j -> "x" + j).collect(Collectors.joining(",", "", ",y")));
        for (int i = 0; i < targets.length; i++) {
            lines.add(Arrays.stream(inputs[i])
                    .mapToObj(Double::toString)
                    .collect(Collectors.joining(",", "", "," + targets[i])));
        }
        Files.write(file, lines);
    }
}
