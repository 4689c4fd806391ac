package org.covsketch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.covsketch.Options;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Prior;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PredictCommandTest {
    private static final String FIT = "fit {} --kernel se(length=0.8) --noise 0.01 --mean 10 --fixed --model {} ";

    @TempDir
    Path folder;

    private Path train;
    private Path test;
    private Path model;

    @BeforeEach
    void writeTables() throws IOException {
        train = Samples.table(folder.resolve("train.csv"), 150, 1);
        test = Samples.table(folder.resolve("test.csv"), 60, 2);
        model = folder.resolve("fit.model");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--method exact",
                "--method sketch --rank 20 --residual diagonal",
                "--rank 10 --residual neighbors",
                "--rank 40 --refine 1e-8"
            })
    void aSavedModelPredictsAsItsFitDid(String solver) {
        String direct = CommandRun.of(FIT + solver + " --test {} --predictions -", train, model, test)
                .expect(0)
                .out();
        CommandRun run = CommandRun.of("predict {} {}", model, test).expect(0);
        assertThat(run.out()).hasLineCount(61).isEqualTo(direct);
        assertThat(run.err()).contains("RMSE");
    }

    @Test
    void jsonScoresACompressedModel() {
        Path compressed = folder.resolve("fit.model.gz"), output = folder.resolve("out.csv");
        CommandRun fit =
                CommandRun.of(FIT + "--test {} --json", train, compressed, test).expect(0);
        assertThat(CommandRun.of("predict {} {} --json --output {}", compressed, test, output)
                        .expect(0)
                        .json())
                .containsEntry("rows", 60)
                .containsEntry("test.rmse", fit.number("test.rmse"));
        assertThat(output).content(UTF_8).hasLineCount(61);
        assertThat(CommandRun.of("predict {} {} --json", compressed, test)
                        .expect(0)
                        .json())
                .containsKey("warnings.0");
    }

    @Test
    void aModelFromTheLibraryTakesColumnsByPlace() throws IOException {
        Matrix points = Samples.uniform(20, 2, 1);
        Prior prior =
                Prior.defaults().withKernel(Kernel.se(0.3, 2)).withNoise(0.1).fixed();
        GaussianProcess process = GaussianProcess.fit(points.toRows(), points.column(0), prior, Options.defaults());
        process.save(model);
        CommandRun run = CommandRun.of("predict {} {}", model, Samples.write(folder.resolve("new.csv"), points))
                .expect(0);
        assertThat(Samples.column(run.out(), "mean"))
                .isEqualTo(process.predict(points.toRows()).mean());
        CommandRun.of("predict {} {}", model, test).assertRefused("2 inputs");
    }

    @Test
    void badFilesAreRefused() throws IOException {
        CommandRun.of("predict {} {}", model, test).assertRefused("no such file");
        CommandRun.of(FIT, train, model).expect(0);
        CommandRun.of("predict {} {}", test, model).assertRefused("test.csv");
        CommandRun.of("predict {} {} --output {}", model, test, model).assertRefused("overwrite");
        CommandRun.of("predict {} {}", model, Files.writeString(folder.resolve("few.csv"), "a,b\n1,2\n"))
                .assertRefused("colour");
        byte[] bytes = Files.readAllBytes(model);
        CommandRun.of(
                        "predict {} {}",
                        Files.write(folder.resolve("cut.model"), Arrays.copyOf(bytes, bytes.length / 2)),
                        test)
                .assertRefused("cut.model");
    }
}
