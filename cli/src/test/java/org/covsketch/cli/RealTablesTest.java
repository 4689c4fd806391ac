package org.covsketch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import org.covsketch.testing.PublicData;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class RealTablesTest {
    @Test
    void aSketchOfAbaloneIsNearlyExact() {
        Path abalone = PublicData.file("abalone.csv");
        double exact = CommandRun.of("fit {} --holdout 0.1 --method exact --json", abalone)
                .expect(0)
                .number("test.rmse");
        CommandRun sketch = CommandRun.of("fit {} --holdout 0.1 --method sketch --rank 256 --json", abalone)
                .expect(0);
        assertThat(sketch.number("test.rmse")).isCloseTo(exact, withinPercentage(3));
    }

    @ParameterizedTest
    @ValueSource(strings = {"AirQualityUCI.csv", "beijing_pm25.csv.gz --target pm2.5", "mauna_loa_co2_weekly.csv"})
    void awkwardTablesFitAsTheyAre(String fileAndFlags) {
        String[] parts = (fileAndFlags + " ").split(" ", 2);
        CommandRun run = CommandRun.of("fit {} --holdout 0.1 --json " + parts[1], PublicData.file(parts[0]))
                .expect(0);
        assertThat(run.number("test.smse")).isLessThan(0.5);
    }
}
