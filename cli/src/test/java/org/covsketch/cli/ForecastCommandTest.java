package org.covsketch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.Options;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Prior;
import org.covsketch.kernel.Kernel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ForecastCommandTest {
    private static final String FIXED = "fit {} --fixed --kernel se --noise 0.1 --model {} ";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2020-02-14;2020-02-21;2020-02-28                    | 2020-03-06;2020-03-13
            2020-02-28;2020-02-21;2020-02-14                    | 2020-03-06;2020-03-13
            2023-10-31;2023-11-30;2023-12-31;2024-01-31         | 2024-02-29;2024-03-31
            2021-02;2021-03;2021-04;2021-05                     | 2021-06;2021-07
            Oct 1999;Nov 1999;Dec 1999                          | Jan 2000;Feb 2000
            2019-Q2;2019-Q3;2019-Q4                             | 2020-Q1;2020-Q2
            9/28/21;9/29/21;9/30/21                             | 10/1/21;10/2/21
            27.02.2020;28.02.2020;29.02.2020                    | 01.03.2020;02.03.2020
            2019-12-31 22:30;2019-12-31 23:00;2019-12-31 23:30  | 2020-01-01 00:00;2020-01-01 00:30
            2021-05-30T01:00:00+02:00;2021-05-31T01:00:00+02:00 | 2021-06-01T01:00:00+02:00;2021-06-02T01:00:00+02:00
            0.1;0.2;0.4;0.5                                     | 0.6;0.7
            1998;1999;2000                                      | 2001;2002
            """)
    void aHorizonContinuesTheStepsAndTheSpelling(String times, String expected) throws IOException {
        Path model = fit("t,y", Arrays.stream(times.split(";", -1)).map(time -> time + ",1.5"), "");
        assertThat(cells(CommandRun.of("predict {} --horizon 2", model), 1)).containsExactly(expected.split(";", -1));
    }

    @Test
    void aHorizonSkipsWeekendsAndFollowsAnUpdate() throws IOException {
        Path model = fit(
                "t,y",
                LocalDate.of(2024, 1, 1)
                        .datesUntil(LocalDate.of(2024, 2, 3))
                        .filter(day -> day.getDayOfWeek().getValue() < 6)
                        .map(day -> day + ",1"),
                "");
        assertThat(cells(CommandRun.of("predict {} --horizon 1", model), 1)).containsExactly("2024-02-05");
        CommandRun.of("update {} {} --model {}", model, table("more.csv", "t,y", Stream.of("2024-02-05,2")), model)
                .expect(0);
        assertThat(cells(CommandRun.of("predict {} --horizon 1 --plot {}", model, folder.resolve("next.png")), 1))
                .containsExactly("2024-02-06");
        assertThat(folder.resolve("next.png")).isNotEmptyFile();
    }

    @Test
    void aGridCrossesTheDateLineAndHoldsTheOtherInputs() throws IOException {
        Path model =
                fit("depth,lat,lon,y", Stream.of("1,-20,170,1", "2,-10,-170,2", "9,-15,178,3"), "--sphere lon,lat");
        assertThat(cells(CommandRun.of("predict {} --grid 3x2", model), 3))
                .containsExactly("2,-20,170", "2,-20,180", "2,-20,-170", "2,-10,170", "2,-10,180", "2,-10,-170");
        assertThat(cells(
                        CommandRun.of("predict {} --grid 1 --at depth=5 --plot {}", model, folder.resolve("map.png")),
                        3))
                .containsExactly("5,-15,180");
        CommandRun.of("predict {} --grid 2x2x2x2", model).assertRefused("needs 4 numeric inputs");
        CommandRun.of("predict {} --grid 20by3", model).assertRefused("such as 200x100");
        CommandRun.of("predict {} --grid 2 --at height=1", model).assertRefused("which is no input");
        CommandRun.of("predict {} --horizon 3", model).assertRefused("column of dates");
        CommandRun.of("predict {} --grid 2 --horizon 3", model).assertRefused("only one of");
        CommandRun.of("fit {} --sphere lat,lon", folder.resolve("train.csv")).assertRefused("swapped");
    }

    @Test
    void aModelWithoutItsExtentSaysSo() throws IOException {
        Path model = folder.resolve("library.model");
        GaussianProcess.fit(
                        new double[][] {{1}, {2}},
                        new double[] {1, 2},
                        Prior.defaults().withKernel(Kernel.se()).withNoise(1).fixed(),
                        Options.defaults())
                .save(model);
        CommandRun.of("predict {} --horizon 3", model).assertRefused("fit it again");
    }

    @Test
    void thePrintedKernelRepeatsASeasonalFitOfTheEarlierRows() throws IOException {
        var random = new SplittableRandom(1);
        Path train = table(
                "days.csv",
                "day,y",
                IntStream.range(0, 100)
                        .mapToObj(back -> LocalDate.of(2020, 2, 1).minusDays(back) + ","
                                + (back % 7 + 0.1 * random.nextGaussian())));
        Path tested = folder.resolve("tested.csv");
        CommandRun first = CommandRun.of("fit {} --holdout-last 0.1 --json --predictions {}", train, tested)
                .expect(0);
        assertThat(first.number("seasons.0") * 365.2425).isCloseTo(7, within(1e-12));
        assertThat(first.number("test.rmse")).isLessThan(0.2);
        assertThat(Files.readAllLines(tested)).hasSize(11).element(1).asString().startsWith("2020-02-01,");
        CommandRun again = CommandRun.of(
                        "fit {} --holdout-last 0.1 --json --fixed --kernel {} --noise {} --mean {}",
                        train,
                        first.json().get("kernel"),
                        first.number("noise"),
                        first.number("mean"))
                .expect(0);
        assertThat(again.number("test.rmse")).isEqualTo(first.number("test.rmse"));

        assertThat(CommandRun.of("fit {} --season off --json", train).expect(0).json())
                .doesNotContainKey("seasons.0");
        assertThat(CommandRun.of("fit {} --season 168h", train).expect(0).out()).contains("period=fixed(7d)");
        assertThat(CommandRun.of("fit {} --season 7", train).expect(0).err()).contains("steps of the series, or 7d");
        CommandRun.of("fit {} --season 24h", train).assertRefused("shorter than");
        CommandRun.of("fit {} --season 3m", train).assertRefused("perhaps a unit");
        CommandRun.of("fit {} --holdout 0.1 --holdout-last 0.1", train).assertRefused("not both");
    }

    private Path fit(String header, Stream<String> rows, String flags) throws IOException {
        Path model = folder.resolve("fit.model");
        CommandRun.of(FIXED + flags, table("train.csv", header, rows), model).expect(0);
        return model;
    }

    private Path table(String name, String header, Stream<String> rows) throws IOException {
        return Files.write(
                folder.resolve(name), Stream.concat(Stream.of(header), rows).toList());
    }

    /** Returns the first cells of each predicted row. */
    private static List<String> cells(CommandRun run, int count) {
        return run.expect(0)
                .out()
                .lines()
                .skip(1)
                .map(line -> String.join(",", Arrays.copyOf(line.split(",", -1), count)))
                .toList();
    }
}
