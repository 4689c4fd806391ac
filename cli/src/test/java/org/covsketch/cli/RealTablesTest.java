package org.covsketch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.cli.table.Source;
import org.covsketch.testing.PublicData;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class RealTablesTest {
    @TempDir
    Path folder;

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

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            magic.csv.gz    | --family classes                                      | logLoss  | 0.31
            hemlock.csv.gz  | --family classes                                      | logLoss  | 0.20
            pendigits.csv   | --family classes                                      | logLoss  | 0.07
            bei_counts.csv  | --family poisson                                      | deviance | 1.22
            argo2016.csv.gz | --target temp100 --inputs lon,lat,day --sphere lon,lat | rmse     | 0.96
            """)
    void everyTenthRowIsPredictedWell(String file, String flags, String score, double ceiling) throws IOException {
        List<String> lines = lines(file);
        Path train = write("train.csv", lines, row -> row % 10 != 0),
                test = write("test.csv", lines, row -> row % 10 == 0);
        assertThat(CommandRun.of("fit {} --test {} --json " + flags, train, test)
                        .expect(0)
                        .number("test." + score))
                .isLessThan(ceiling);
    }

    @Test
    void aTurnedMapIsLearnedAsWell() throws IOException {
        Path train = write("train.csv", turned(lines("modis_lst_train.csv.gz")), _ -> true);
        Path test = write("test.csv", turned(lines("modis_lst_test.csv.gz")), _ -> true);
        CommandRun run = CommandRun.of("fit {} --test {} --json", train, test).expect(0);
        assertThat(run.number("test.rmse")).isLessThan(1.70);
        assertThat(run.number("test.coverage95")).isBetween(0.92, 0.98);
    }

    @Test
    void twoOutliersDoNotTurnAMapIntoStripes() {
        CommandRun run = CommandRun.of(
                        "fit {} --test {} --json",
                        PublicData.file("sic2004_emergency_train.csv"),
                        PublicData.file("sic2004_emergency_test.csv"))
                .expect(0);
        assertThat(run.number("test.rmse")).isLessThan(80);
    }

    private static List<String> turned(List<String> lines) {
        double cos = Math.cos(Math.toRadians(75)), sin = Math.sin(Math.toRadians(75));
        Stream<String> rows = lines.stream().skip(1).map(line -> {
            String[] cells = line.split(",", -1);
            double x = Double.parseDouble(cells[0]), y = Double.parseDouble(cells[1]);
            return (cos * x - sin * y) + "," + (sin * x + cos * y) + "," + cells[2];
        });
        return Stream.concat(Stream.of(lines.getFirst()), rows).toList();
    }

    private static List<String> lines(String name) throws IOException {
        try (var reader = new BufferedReader(
                Source.of(PublicData.file(name), null, _ -> {}).open())) {
            return reader.lines().toList();
        }
    }

    /** Writes the header and the chosen rows, which count from 1. */
    private Path write(String name, List<String> lines, IntPredicate chosen) throws IOException {
        return Files.write(
                folder.resolve(name),
                IntStream.range(0, lines.size())
                        .filter(row -> row == 0 || chosen.test(row))
                        .mapToObj(lines::get)
                        .toList());
    }
}
