package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Prediction;
import org.covsketch.testing.PublicData;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class RealDataAccuracyTest {
    private static final int RINGS = 8;

    @Test
    void theDefaultFitPredictsEveryTenthAbalone() throws IOException {
        List<String[]> rows = PublicData.rows("abalone.csv");
        List<String[]> train = IntStream.range(0, rows.size())
                .filter(i -> i % 10 != 9)
                .mapToObj(rows::get)
                .toList();
        List<String[]> test = IntStream.range(0, rows.size())
                .filter(i -> i % 10 == 9)
                .mapToObj(rows::get)
                .toList();

        Prediction prediction = GaussianProcess.fit(inputs(train), rings(train)).predict(inputs(test));

        double[] actual = rings(test),
                mean = prediction.mean(),
                lower = prediction.lower95(),
                upper = prediction.upper95();
        double squares = 0, covered = 0;
        for (int i = 0; i < actual.length; i++) {
            squares += Math.pow(actual[i] - mean[i], 2);
            covered += lower[i] <= actual[i] && actual[i] <= upper[i] ? 1 : 0;
        }
        assertThat(Math.sqrt(squares / actual.length)).as("RMSE").isLessThanOrEqualTo(2.05);
        assertThat(covered / actual.length).as("coverage").isBetween(0.91, 0.98);
    }

    private static double[][] inputs(List<String[]> rows) {
        return rows.stream()
                .map(row -> DoubleStream.concat(
                                Stream.of("F", "I", "M").mapToDouble(sex -> sex.equals(row[0]) ? 1 : 0),
                                Arrays.stream(row, 1, RINGS).mapToDouble(Double::parseDouble))
                        .toArray())
                .toArray(double[][]::new);
    }

    private static double[] rings(List<String[]> rows) {
        return rows.stream().mapToDouble(row -> Double.parseDouble(row[RINGS])).toArray();
    }
}
