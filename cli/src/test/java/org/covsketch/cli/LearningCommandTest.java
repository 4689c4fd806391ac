package org.covsketch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the command line adds to learning: the coding of categories, line numbers, and the likelihood's name. */
class LearningCommandTest {
    private static final String FIXED = "fit {} --json --fixed --noise 0.01 --mean 10 --kernel {}";

    @TempDir
    Path folder;

    private Path train;

    @BeforeEach
    void writeTable() throws IOException {
        train = Samples.table(folder.resolve("train.csv"), 150, 1);
    }

    @Test
    void theLikelihoodIsReported() {
        assertThat(CommandRun.of("fit {} --json", train).expect(0).json()).containsEntry("likelihood", "exact");
        assertThat(CommandRun.of("fit {} --json --likelihood neighbors", train)
                        .expect(0)
                        .json())
                .containsEntry("likelihood", "neighbors");
        assertThat(CommandRun.of(FIXED, train, "se").expect(0).json()).containsEntry("likelihood", null);
    }

    @Test
    void aNoiseThatGrowsIsFollowedAndRepeatedFromAFile() throws IOException {
        Path table = Samples.copy("noise.csv", folder),
                test = Samples.copy("noise-test.csv", folder),
                output = folder.resolve("out.csv");
        CommandRun fit = CommandRun.of("fit {} --test {} --predictions {} --json", table, test, output)
                .expect(0);
        String predictions = Files.readString(output);
        double[] x = Samples.column(predictions, "x"), y = Samples.column(predictions, "y");
        double[] lower = Samples.column(predictions, "lower95"), upper = Samples.column(predictions, "upper95");

        assertThat(fit.json()).containsEntry("noiseModel", "varying").containsEntry("metric", "lengths");
        for (DoublePredicate part : List.<DoublePredicate>of(at -> at < 0.2, at -> at > 0.8)) {
            assertThat(IntStream.range(0, x.length)
                            .filter(i -> part.test(x[i]))
                            .map(i -> lower[i] <= y[i] && y[i] <= upper[i] ? 1 : 0)
                            .average()
                            .orElseThrow())
                    .isBetween(0.9, 0.98);
        }
        Path kernel = Files.writeString(folder.resolve("kernel.txt"), fit.json().get("kernel") + "\n");
        CommandRun again = CommandRun.of(
                        "fit {} --test {} --json --fixed --kernel {} --noise {} --mean {}",
                        table,
                        test,
                        "@" + kernel,
                        fit.number("noise"),
                        fit.number("mean"))
                .expect(0);
        assertThat(again.number("test.nlpd")).isEqualTo(fit.number("test.nlpd"));
        assertThat(CommandRun.of("fit {} --noise-model constant --json", table)
                        .expect(0)
                        .json())
                .containsEntry("noiseModel", "constant");
    }

    @Test
    void aKernelWithoutCategoriesStillSeesAnIndicatorForEachLevel() {
        CommandRun indicators =
                CommandRun.of(FIXED, train, "se(length=[1, 3, 4, 3])").expect(0);
        CommandRun numbered = CommandRun.of(FIXED, train, "se(length=[1, 3, 2.4], categories=[colour])")
                .expect(0);
        assertThat(indicators.json()).containsEntry("inputs.3", "colour=red");
        assertThat(numbered.json()).containsEntry("inputs.2", "colour").doesNotContainKey("inputs.3");
        assertThat(numbered.number("logLikelihood")).isCloseTo(indicators.number("logLikelihood"), within(1e-8));
    }

    @Test
    void aSavedModelTreatsUnseenAndMissingLabelsAsOthers() throws IOException {
        Path model = folder.resolve("model"), output = folder.resolve("out.csv");
        Path points = Files.writeString(
                folder.resolve("new.csv"), "a,b,colour\n1,0.5,blue\n1,0.5,red\n1,0.5,green\n1,0.5,NA\n");
        CommandRun.of("fit {} --model {}", train, model).expect(0);
        CommandRun.of("predict {} {} --output {}", model, points, output).expect(0);
        double[] mean = Samples.column(Files.readString(output), "mean"),
                sd = Samples.column(Files.readString(output), "latent_sd");
        assertThat(mean[1] - mean[0]).isCloseTo(0.3, within(0.08));
        assertThat(mean[3]).isCloseTo(mean[2], within(1e-9));
        assertThat(sd[2]).isGreaterThan(2 * sd[0]);
    }

    @Test
    void anOutlierIsNamedByItsLineInTheFile() throws IOException {
        List<String> lines = new ArrayList<>(Files.readAllLines(train));
        lines.add(5, "1,0.5,red,");
        lines.add(41, "1,0.5,red,-999");
        CommandRun run = CommandRun.of("fit {} --holdout 0.05", Files.write(train, lines))
                .expect(0);
        assertThat(run.err()).contains("line 42 (target -999.0) is an outlier");
    }
}
