package org.covsketch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.testing.PublicData;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SeriesCasesTest {
    private static final Path CASES = Path.of("src/test/resources/cases");

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"panel, --transform log, 15", "clock-offset, '', 1.5", "shock, --family student, 7"})
    void theSeasonSurvives(String name, String flags, double ceiling) {
        assertThat(CommandRun.of(
                                "fit {} --test {} --json " + flags,
                                CASES.resolve(name + ".csv"),
                                CASES.resolve(name + "-test.csv"))
                        .expect(0)
                        .number("test.rmse"))
                .isLessThan(ceiling);
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource({
        "champagne_monthly.csv, 12, 330",
        "page_views_daily.csv, 364, 0.68",
        "yosemite_temperature.csv, 576, 1.2",
        "mauna_loa_co2_weekly.csv, 104, 0.87"
    })
    void theEndOfARealSeriesIsForecast(String file, int held, double ceiling) throws IOException {
        List<String> lines = Files.readAllLines(PublicData.file(file)),
                rows =
                        lines.stream()
                                .skip(1)
                                .filter(line -> !line.matches(".*,(NaN)?"))
                                .toList();
        int end = rows.size() - held;
        CommandRun run = CommandRun.of(
                        "fit {} --test {} --json",
                        table("train.csv", lines.getFirst(), rows.subList(0, end).stream()),
                        table("test.csv", lines.getFirst(), rows.stream().skip(end)))
                .expect(0);
        assertThat(run.number("test.rmse")).isLessThan(ceiling);
        assertThat(run.number("test.coverage95")).isGreaterThan(0.8);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            mon-wed-fri      | 2023-03-13;2023-03-15;2023-03-17;2023-03-20
            last-working-day | 2019-03-29;2019-04-30;2019-05-31;2019-06-28
            twice-monthly    | 2022-01-15;2022-01-31;2022-02-15;2022-02-28
            market           | 2023-01-30 09:30;2023-01-30 10:00
            iso-week         | 2021-W04;2021-W05
            clock-offset     | 2023-03-29T00:00:00+02:00
            """)
    void aHorizonFollowsTheSeriesOwnCalendar(String name, String next) {
        String[] expected = next.split(";", -1);
        assertThat(column(
                        CommandRun.of("predict {} --horizon {}", fixed(CASES.resolve(name + ".csv")), expected.length),
                        0))
                .containsExactly(expected);
    }

    @Test
    void aHorizonRefusesTimesThatItCannotContinue() throws IOException {
        CommandRun.of("predict {} --horizon 5", fixed(CASES.resolve("microseconds.csv")))
                .assertRefused("give a table");
        Path events = table(
                "events.csv",
                "t,y",
                new SplittableRandom(1)
                        .ints(40, 0, 900)
                        .mapToObj(day -> LocalDate.of(2020, 1, 1).plusDays(day) + ",1"));
        CommandRun.of("predict {} --horizon 5", fixed(events)).assertRefused("give a table");
    }

    @Test
    void eachLabelsSeriesGoesOnFromItsOwnEnd() throws IOException {
        Path model = fixed(table(
                "shops.csv",
                "t,shop,y",
                Stream.of("2020-01,a,1", "2020-02,a,2", "2020-03,a,3", "2020-01,b,4", "2020-02,b,5")));
        for (String command : List.of("predict", "draw")) {
            CommandRun run = CommandRun.of(command + " {} --horizon 2", model);
            assertThat(column(run, 0)).containsExactly("2020-04", "2020-05", "2020-03", "2020-04");
            assertThat(column(run, 1)).containsExactly("a", "a", "b", "b");
        }
        assertThat(column(
                        CommandRun.of("predict {} --horizon 1 --at shop=b --plot {}", model, folder.resolve("b.png")),
                        0))
                .containsExactly("2020-03");
    }

    @Test
    void aLaunchDoesNotMakeTheForecastRunAway() {
        Path model = folder.resolve("launch.model");
        CommandRun.of("fit {} --family poisson --model {}", CASES.resolve("launch.csv"), model)
                .expect(0);
        assertThat(column(CommandRun.of("predict {} --horizon 90", model), 1))
                .allSatisfy(mean -> assertThat(Double.parseDouble(mean)).isBetween(12.0, 19.0));
    }

    @Test
    void aForecastThatLosesToTheLastSeasonSaysSo() {
        CommandRun
                plain =
                        CommandRun.of("fit {} --season off --json", CASES.resolve("shock.csv"))
                                .expect(0),
                robust =
                        CommandRun.of("fit {} --family student --json", CASES.resolve("shock.csv"))
                                .expect(0);
        assertThat(plain.number("backtest.rmse")).isGreaterThan(plain.number("backtest.naiveRmse"));
        assertThat(plain.err()).contains("last stretch loses");
        assertThat(robust.number("backtest.naiveRmse"))
                .isEqualTo(plain.number("backtest.naiveRmse"))
                .isBetween(5.0, 10.0);
        assertThat(robust.err()).doesNotContain("loses");
    }

    @Test
    void aConstantColumnChangesNothing() throws IOException {
        var random = new SplittableRandom(1);
        List<String> rows = IntStream.range(0, 150)
                .mapToObj(t -> t + "," + (Math.sin(t / 2.0) + 0.2 * random.nextGaussian()))
                .toList();
        CommandRun alone = CommandRun.of("fit {} --json", table("a.csv", "t,y", rows.stream())),
                beside =
                        CommandRun.of(
                                "fit {} --json",
                                table("b.csv", "c,t,y", rows.stream().map(row -> "7," + row)));
        for (String key : List.of("seasons.0", "noise", "logLikelihood")) {
            assertThat(beside.number(key)).isCloseTo(alone.number(key), withinPercentage(0.1));
        }
    }

    @Test
    void aCycleOfUnevenLengthIsFoundAsADampedOne() throws IOException {
        var random = new SplittableRandom(1);
        double[] y = new double[300];
        for (int t = 2; t < y.length; t++) {
            y[t] = 2 * 0.96 * Math.cos(2 * Math.PI / 11) * y[t - 1] - 0.96 * 0.96 * y[t - 2] + random.nextGaussian();
        }
        assertThat(CommandRun.of(
                                "fit {} --json",
                                table(
                                        "cycle.csv",
                                        "t,y",
                                        IntStream.range(0, y.length).mapToObj(t -> t + "," + y[t])))
                        .number("seasons.0"))
                .isCloseTo(11, withinPercentage(10));
    }

    private Path fixed(Path rows) {
        Path model = folder.resolve("fixed.model");
        CommandRun.of("fit {} --fixed --kernel se --noise 0.1 --model {}", rows, model)
                .expect(0);
        return model;
    }

    private Path table(String name, String header, Stream<String> rows) throws IOException {
        return Files.write(
                folder.resolve(name), Stream.concat(Stream.of(header), rows).toList());
    }

    private static List<String> column(CommandRun run, int column) {
        return run.expect(0)
                .out()
                .lines()
                .skip(1)
                .map(line -> line.split(",", -1)[column])
                .toList();
    }
}
