package org.covsketch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SampleCommandTest {
    @TempDir
    Path folder;

    private Path train;

    @BeforeEach
    void writeTable() throws IOException {
        train = Samples.table(folder.resolve("train.csv"), 100, 1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"learned", "gibbs", "rejection", "metropolis"})
    void reportsWhatItsFilesHold(String sampler) throws IOException {
        Path test = Samples.table(folder.resolve("test.csv"), 60, 2);
        Path draws = folder.resolve("draws.csv"), predictions = folder.resolve("predictions.csv");
        CommandRun run = CommandRun.of(
                        "sample {} --sampler {} --chains 2 --iterations 300 --burn-in 100 --test {} --draws {} --predictions {} --json",
                        train,
                        sampler,
                        test,
                        draws,
                        predictions)
                .expect(0);
        assertThat(run.json())
                .containsEntry("rows", 100)
                .containsEntry("method", "exact")
                .containsEntry("test.rows", 60)
                .containsKeys("residual", "rank", "seconds.factor", "seconds.total", "backend.threads");
        assertThat(run.number("test.rmse")).isLessThan(0.2);
        String csv = Files.readString(draws);
        assertThat(csv)
                .startsWith("chain,draw,variance,length,noise\n1,1,")
                .contains("\n2,300,")
                .hasLineCount(601);
        for (String name : new String[] {"variance", "length", "noise"}) {
            double mean = Arrays.stream(Samples.column(csv, name)).average().orElseThrow();
            assertThat(run.number("parameters." + name + ".mean"))
                    .isCloseTo(mean, withinPercentage(1e-9))
                    .isBetween(
                            run.number("parameters." + name + ".hpd95.0"),
                            run.number("parameters." + name + ".hpd95.1"));
            assertThat(run.number("parameters." + name + ".rhat")).isLessThan(1.2);
        }
        assertThat(Samples.column(Files.readString(predictions), "latent_sd")).hasSize(60);
    }

    @ParameterizedTest
    @CsvSource({
        "--seed 2 --threads 1 --mean 10 --chains 2, learned",
        "--sampler learned --kernel matern(nu=2.5) --rank 20, learned",
        "--kernel se(), gibbs",
        "--scale-inputs, gibbs",
        "--lengths 1, gibbs",
        "--nu 1.5, gibbs",
        "--method auto, gibbs",
        "--rank 20, gibbs",
        "--refine off, gibbs"
    })
    void aKernelAGridOrASolverSelectsGibbs(String flags, String sampler) {
        assertThat(CommandRun.of("sample {} --iterations 20 --json " + flags, train)
                        .expect(0)
                        .json())
                .containsEntry("sampler", sampler);
    }

    @Test
    void theDefaultNamesTheInputOfItsLengthAndTakesTextAsCategories() {
        assertThat(CommandRun.of("sample {} --iterations 20", train).expect(0).out())
                .contains("on 3 inputs", "length is that of \"a\"", "categories=[3]");
    }

    @Test
    @Tag("slow")
    void takesAGridAndPriorsAndDrawsThem() throws IOException {
        Path plot = folder.resolve("chains.svg");
        CommandRun run = CommandRun.of(
                        "sample {} --lengths 0.01:0.1:5 --nu 1.5,inf --noise-prior 1e6,2e6 --iterations 200 --plot {}",
                        train,
                        plot)
                .expect(0);
        assertThat(run.out()).contains("10 kernels", "nu inf").containsPattern("noise +(1\\.99|2)");
        assertThat(run.err()).contains("piles up");
        assertThat(Files.readString(plot)).contains("<svg");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--residual neighbors | none or diagonal",
                "--method eigengp | eigengp",
                "--lengths 2:1:5 | FIRST:LAST:COUNT",
                "--lengths 1,x | --lengths takes positive numbers",
                "--noise-prior 1 | SHAPE,RATE",
                "--sampler metropolis --nu 1.5 | takes no grid",
                "--sampler learned --nu 1.5 | finds its own",
                "--sampler slice | gibbs, metropolis, rejection",
                "--iterations 1 | at least 4",
                "--iterations 2000000000 | memory"
            })
    void refusesBadFlags(String flags, String words) {
        CommandRun.of("sample {} " + flags, train).assertRefused(words);
    }
}
