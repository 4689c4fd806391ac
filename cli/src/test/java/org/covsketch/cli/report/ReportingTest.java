package org.covsketch.cli.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.covsketch.gp.Prediction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportingTest {
    @ParameterizedTest
    @CsvSource({
        "0, 0",
        "100, 100",
        "44812.3, 44812",
        "-0.00123456, -0.0012346",
        "1.5e-9, 1.5e-9",
        "1.7e9, 1.7e9",
        "NaN, undefined"
    })
    void numbersAreShort(double value, String expected) {
        assertThat(Words.number(value)).isEqualTo(expected);
    }

    @Test
    void theBarDrawsAfterItsDelayAndErasesItself() {
        var bytes = new ByteArrayOutputStream();
        var terminal = new PrintStream(bytes, true, UTF_8);
        new ProgressBar(terminal, Long.MAX_VALUE / 2).onProgress("factoring", 0.5);
        assertThat(bytes.size()).isZero();

        var bar = new ProgressBar(terminal, 0);
        bar.onProgress("factoring", 0.5);
        bar.clear();
        assertThat(bytes.toString(UTF_8))
                .contains("[############------------] 50% factoring")
                .endsWith("\r\033[K");
    }

    @Test
    void thePlotsSampleIsBoundedAndEven() {
        double[] rows = IntStream.range(0, 100_000).asDoubleStream().toArray();
        var scores = new Scores();
        scores.add(rows, Prediction.of(rows, rows, 1));
        double[] sampled = scores.sample().column(0);
        assertThat(sampled.length).isLessThan(rows.length / 2);
        assertThat(Arrays.stream(sampled).average().orElseThrow()).isCloseTo(50_000, withinPercentage(2));
    }
}
