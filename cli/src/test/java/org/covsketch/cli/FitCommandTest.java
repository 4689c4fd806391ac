package org.covsketch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FitCommandTest {
    private static final String FIXED = "fit {} --kernel se(length=0.8) --noise 0.01 --mean 10 --fixed ";

    @TempDir
    Path folder;

    private Path train;
    private Path test;

    @BeforeEach
    void writeTables() throws IOException {
        train = Samples.table(folder.resolve("train.csv"), 150, 1);
        test = Samples.table(folder.resolve("test.csv"), 60, 2);
    }

    @Test
    void whatWasLearnedRepeatsTheFitWhenFixed() {
        CommandRun learned =
                CommandRun.of("fit {} --test {} --json", train, test).expect(0);
        Map<String, Object> json = learned.json();
        assertThat(json)
                .containsEntry("rows", 150)
                .containsEntry("method", "exact")
                .containsEntry("residual", "none")
                .containsEntry("rank", 150)
                .containsEntry("test.rows", 60)
                .containsEntry("relevance.0.input", "a")
                .containsEntry("accuracy.converged", true)
                .containsEntry("accuracy.iterations", 0)
                .containsEntry("accuracy.jitter", 0.0)
                .containsKeys("backend.vectorBits", "backend.lapack", "backend.threads");
        assertThat(learned.number("seconds.factor")).isPositive().isLessThan(learned.number("seconds.total"));
        assertThat(learned.number("accuracy.relativeResidual")).isLessThan(1e-10);
        assertThat(learned.number("test.rmse")).isLessThan(0.14);

        CommandRun fixed = CommandRun.of(
                        "fit {} --test {} --json --fixed --kernel {} --noise {} --mean {}",
                        train,
                        test,
                        json.get("kernel"),
                        json.get("noise"),
                        json.get("mean"))
                .expect(0);
        for (String key : List.of("logLikelihood", "test.rmse", "test.nlpd")) {
            assertThat(fixed.number(key)).as(key).isCloseTo(learned.number(key), within(1e-9));
        }
    }

    @Test
    void scoresAreThoseOfThePredictionsFile() throws IOException {
        Path output = folder.resolve("out.csv");
        CommandRun run = CommandRun.of(FIXED + "--test {} --predictions {} --json", train, test, output)
                .expect(0);
        String csv = Files.readString(output);
        assertThat(csv).startsWith("a,b,colour,y,mean,sd,latent_sd,lower95,upper95\n");
        double[] y = Samples.column(csv, "y"), mean = Samples.column(csv, "mean"), sd = Samples.column(csv, "sd");
        double[] lower = Samples.column(csv, "lower95"), upper = Samples.column(csv, "upper95");
        assertThat(y).isEqualTo(Samples.column(Files.readString(test), "y"));

        double centre = average(i -> y[i]), mse = average(i -> Math.pow(y[i] - mean[i], 2));
        Map.of(
                        "rmse", Math.sqrt(mse),
                        "mae", average(i -> Math.abs(y[i] - mean[i])),
                        "smse", mse / average(i -> Math.pow(y[i] - centre, 2)),
                        "nlpd",
                                average(i -> Math.log(sd[i] * Math.sqrt(2 * Math.PI))
                                        + Math.pow((y[i] - mean[i]) / sd[i], 2) / 2),
                        "coverage95", average(i -> lower[i] <= y[i] && y[i] <= upper[i] ? 1 : 0))
                .forEach((key, value) ->
                        assertThat(run.number("test." + key)).as(key).isCloseTo(value, within(1e-12)));
    }

    @Test
    void holdoutFollowsTheSeedAndNotTheThreads() {
        String line = FIXED + "--holdout 20% --method SKETCH --rank 30 --predictions - --seed {} --threads {}";
        CommandRun first = CommandRun.of(line, train, 5, 1).expect(0);
        assertThat(first.out().lines()).hasSize(31);
        assertThat(first.err()).contains("120 rows", "sketch (hadamard), rank 30", "1 thread");
        assertThat(CommandRun.of(line, train, 5, 3).out()).isEqualTo(first.out());
        assertThat(Samples.column(CommandRun.of(line, train, 6, 1).out(), "a"))
                .isNotEqualTo(Samples.column(first.out(), "a"));
    }

    @Test
    void meanErrorCoversTestRowsFarFromTheTrainingRows() throws IOException {
        Path far = Files.writeString(folder.resolve("far.csv"), "a,b\n10000000,-10000000\n");
        String line =
                "fit {} --inputs a,b --kernel linear(offset=1) --noise 1 --fixed --test {} --predictions {} --json ";
        Path exact = folder.resolve("exact.csv"), rough = folder.resolve("rough.csv");
        CommandRun.of(line, train, far, exact).expect(0);
        CommandRun run = CommandRun.of(line + "--rank 1 --residual none", train, far, rough)
                .expect(0);
        double gap =
                Samples.column(Files.readString(exact), "mean")[0] - Samples.column(Files.readString(rough), "mean")[0];
        assertThat(Math.abs(gap)).isGreaterThan(1e6).isLessThan(run.number("accuracy.meanError"));
        assertThat(run.json()).containsEntry("accuracy.converged", null).doesNotContainKey("test.rows");
    }

    @Test
    void unfinishedRefinementStillReportsAndWrites() {
        Path output = folder.resolve("out.csv");
        CommandRun run = CommandRun.of(
                        FIXED + "--rank 3 --residual none --refine 1e-12 --max-iterations 2 --json --predictions {}",
                        train,
                        output)
                .expect(3);
        assertThat(run.json()).containsEntry("accuracy.converged", false).containsEntry("accuracy.iterations", 2);
        assertThat(run.err()).contains("accuracy not reached", "best result so far");
        assertThat(output).isNotEmptyFile();
    }

    @Test
    void undefinedScoresAreNullAndWarningsAreListed() throws IOException {
        Path one = Files.writeString(folder.resolve("one.csv"), "y,colour,b,a\n10,green,0.5,1\n");
        CommandRun run = CommandRun.of(FIXED + "--test {} --sketch cosine --json", train, one)
                .expect(0);
        assertThat(run.json()).containsEntry("test.smse", null).containsEntry("test.rows", 1);
        assertThat(run.err()).contains("unseen category", "--sketch has no effect", (String)
                run.json().get("warnings.1"));
    }

    @Test
    void aNoiseColumnWidensItsRowsIntervals() throws IOException {
        Path noisy = Files.writeString(folder.resolve("noisy.csv"), "x,v,y\n0,0.5,10\n1,2,11\n2,0,9\n");
        String csv = CommandRun.of(FIXED + "--noise-column v --predictions -", noisy)
                .expect(0)
                .out();
        double[] sd = Samples.column(csv, "sd"), latent = Samples.column(csv, "latent_sd");
        assertThat(sd[1] * sd[1] - latent[1] * latent[1]).isCloseTo(2.01, within(1e-12));
        assertThat(latent[2]).isLessThan(0.1).isLessThan(latent[1] / 5);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --inputs a        | 900  | false
            --inputs a,b      | 900  | true
            --holdout 0.3     | 1120 | false
            --inputs a,colour | 1120 | false
            """)
    void thePlotSuitsTheInputs(String flags, int width, boolean maps) throws IOException {
        Path plot = folder.resolve("fit.svg");
        CommandRun.of(FIXED + flags + " --plot {}", train, plot).expect(0);
        // Labels are outlines, so the pictures are told apart by their width and by a map's many cells.
        String svg = Files.readString(plot);
        assertThat(svg).contains("viewBox=\"0 0 " + width + " ");
        assertThat(svg.split("<rect", -1).length > 1000).isEqualTo(maps);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --target nothing               | nothing
            --noise -1                     | --noise
            --mean NaN                     | --mean
            --rank 0                       | --rank
            --rank many                    | --rank
            --rank 5 --tolerance 1%        | not both
            --tolerance small              | --tolerance
            --refine 2                     | --refine
            --holdout 1                    | --holdout
            --holdout 0.999                | leaves none
            --holdout 0.1 --test t.csv     | not both
            --test absent.csv              | cannot read absent.csv
            --method magic                 | auto, exact, sketch
            --method exact --residual sdd  | takes no residual
            --threads 0                    | --threads
            --fixed                        | --kernel
            --fixed --kernel se()          | --noise
            --kernel se(lenght=1)          | lenght
            --plot fit.jpg                 | .png
            --predictions absent/out.csv   | cannot write
            --predictions - --json         | --json
            --ranks 3                      | --rank
            """)
    void badInputIsOneLine(String flags, String words) {
        CommandRun.of("fit {} " + flags, train).assertRefused(words);
    }

    @Test
    void aFailedRunDestroysNothing() throws IOException {
        String before = Files.readString(train);
        CommandRun.of("fit {} --predictions {}", train, train).assertRefused("overwrite");
        assertThat(train).hasContent(before);

        Samples.table(test, 20_000, 2);
        Files.writeString(test, Files.readString(test) + "oops,0.5,red,10\n");
        Path output = Files.writeString(folder.resolve("out.csv"), "old"),
                model = Files.writeString(folder.resolve("m"), "old");
        CommandRun.of(FIXED + "--test {} --predictions {} --model {}", train, test, output, model)
                .assertRefused("line 20002");
        assertThat(output).hasContent("old");
        assertThat(model).hasContent("old");
        try (Stream<Path> files = Files.list(folder)) {
            assertThat(files).containsExactlyInAnyOrder(train, test, output, model);
        }
    }

    private static double average(IntToDoubleFunction value) {
        return IntStream.range(0, 60).mapToDouble(value).average().orElseThrow();
    }
}
