package org.covsketch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FamilyCommandTest {
    private static final String FIXED = " --fixed --kernel 4*se(length=0.5) ";

    @TempDir
    Path folder;

    private Path train;

    @BeforeEach
    void writeTable() throws IOException {
        var random = new Random(1);
        var text = new StringBuilder("a,b,area,pet,side,count,flag\n");
        for (int i = 0; i < 90; i++) {
            double a = random.nextDouble(), b = random.nextDouble(), blurred = a + 0.1 * random.nextGaussian();
            int area = 1 + random.nextInt(9);
            text.append("%s,%s,%s,%s,%s,%s,%s\n"
                    .formatted(
                            a,
                            b,
                            area,
                            blurred > 0.6 ? "cat" : b > 0.5 ? "dog" : "=eel",
                            blurred > 0.5 ? "right" : "left",
                            Math.round(area * Math.exp(2 * blurred)),
                            blurred > 0.5 ? 1 : 0));
        }
        train = Files.writeString(folder.resolve("train.csv"), text);
    }

    @Test
    void aTextTargetMeansClasses() {
        Path model = folder.resolve("model");
        CommandRun fit = fit("pet --holdout 0.3 --json --model {}", model).expect(0);
        assertThat(fit.json()).containsEntry("family", "classes").containsEntry("classes.1", "cat");
        assertThat(fit.number("test.accuracy")).isGreaterThan(0.75);

        String csv = CommandRun.of("predict {} {}", model, train).expect(0).out();
        assertThat(csv.lines().findFirst().orElseThrow()).endsWith(",predicted_class,p_=eel,p_cat,p_dog");
        assertThat(csv).doesNotContain(",=eel");
        List<String> labels = csv.lines()
                .skip(1)
                .map(line -> line.split(",", -1)[3].replace("'", ""))
                .toList();
        double loss = IntStream.range(0, 90)
                .mapToDouble(i -> -Math.log(Samples.column(csv, "p_" + labels.get(i))[i]))
                .average()
                .orElseThrow();
        assertThat(CommandRun.of("predict {} {} --json", model, train).number("test.logLoss"))
                .isCloseTo(loss, within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "side",
                "pet",
                "count --family poisson --exposure area",
                "count --family negative-binomial",
                "count --family student"
            })
    void thePrintedValuesRepeatAFit(String flags) {
        CommandRun learned = fit(flags + " --holdout 0.2 --json").expect(0);
        List<Object> words = new ArrayList<>(List.of(train));
        learned.json().forEach((key, value) -> words.addAll(key.startsWith("repeat.") ? List.of(value) : List.of()));
        CommandRun repeated = CommandRun.of("fit --json" + " {}".repeat(words.size()), words.toArray())
                .expect(0);
        String score = flags.contains("count") ? "test.nlpd" : "test.logLoss";
        assertThat(repeated.number(score)).isCloseTo(learned.number(score), within(1e-9));
    }

    @Test
    void theExposureMultipliesTheMean() throws IOException {
        Path model = folder.resolve("model");
        CommandRun fit = fit("count --family poisson --exposure area --folds 3 --json --model {}" + FIXED, model)
                .expect(0);
        assertThat(fit.number("crossValidation.rows")).isEqualTo(90);
        assertThat(fit.number("crossValidation.deviance")).isBetween(0.2, 2.0);

        CommandRun run = CommandRun.of("predict {} {}", model, write("a,b,area\n0.5,0.5,1\n0.5,0.5,10\n0.5,0.5,\n"))
                .expect(0);
        double[] means = Samples.column(run.out(), "mean");
        assertThat(means).containsExactly(new double[] {means[0], 10 * means[0], means[0]}, within(1e-9));
        assertThat(means[0]).isCloseTo(Math.E, withinPercentage(20));
        assertThat(run.err()).contains("exposure of 1");
        CommandRun.of(
                        "predict {} {} --json --output {}",
                        model,
                        write("a,b,area,count\n0.5,0.5,1,2.5\n"),
                        folder.resolve("out.csv"))
                .assertRefused("line 2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"side", "pet --noise 0.1", "count --family poisson"})
    @Tag("slow")
    void plotsShowAMapAndTheCalibration(String flags) throws IOException {
        Path plot = folder.resolve("plot.png"), model = folder.resolve("model");
        fit(flags + FIXED + "--plot {} --model {}", plot, model).expect(0);
        int withCalibration = ImageIO.read(plot.toFile()).getHeight();
        assertThat(CommandRun.of("predict {} --grid 4x3 --plot {}", model, plot)
                        .expect(0)
                        .out()
                        .lines())
                .hasSize(13);
        assertThat(ImageIO.read(plot.toFile()).getHeight()).isLessThan(withCalibration);
    }

    @Test
    void numbersStayGaussianWithAHint() {
        CommandRun flag = fit("flag --noise 1 --json" + FIXED).expect(0);
        assertThat(flag.json()).containsEntry("family", "gaussian");
        assertThat(flag.err()).contains("--family classes");
        assertThat(fit("count --noise 1" + FIXED).err()).contains("--family poisson");
        assertThat(fit("count --noise 1 --family gaussian" + FIXED).err()).doesNotContain("--family");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            side --method eigengp                       | regression only
            side --trend linear                         | no trend
            side --noise 0.1                            | no noise
            side --folds loo                            | number of folds
            side --estimate-log-det                     | --family gaussian
            side --noise-column area                    | known noise
            pet --mean 1                                | no mean
            count --family poisson --transform log      | no transform
            count --family poisson --target flag        | several targets
            count --exposure area                       | --family poisson
            count --family poisson --df 3               | --family student
            count --family student --df 2               | above 2
            count --family student --fixed --kernel se  | positive noise
            """)
    void whatCannotServeAFamilyIsRefused(String flags, String words) {
        fit(flags).assertRefused(words);
    }

    @Test
    void badTargetsAreRefused() throws IOException {
        CommandRun.of("fit {}", write("x,y\n1,cat\n2,cat\n3,cat\n")).assertRefused("same class");
        CommandRun.of("fit {} --family poisson", write("x,y\n1,2\n2,-1\n")).assertRefused("line 3 has -1");
        CommandRun.of("fit {} --family negative-binomial", write("x,y\n1,2.5\n2,1\n"))
                .assertRefused("whole number");
        fit("side --test {}", write("a,b,side\n0.1,0.2,middle\n")).assertRefused("did not see");
    }

    @Test
    void aFamilysModelIsDrawnAndDifferentiatedButNotUpdated() {
        Path model = folder.resolve("model"), out = folder.resolve("out");
        fit("side --model {}" + FIXED, model).expect(0);
        CommandRun.of("update {} {} --model {}", model, train, out).assertRefused("family classes");
        assertThat(CommandRun.of("draw {} {}", model, train)
                        .expect(0)
                        .out()
                        .lines()
                        .skip(1))
                .isNotEmpty()
                .allSatisfy(line -> assertThat(Double.parseDouble(line.substring(line.lastIndexOf(',') + 1)))
                        .isBetween(0.0, 1.0));
        assertThat(CommandRun.of("predict {} {} --gradient", model, train)
                        .expect(0)
                        .out()
                        .lines()
                        .findFirst()
                        .orElseThrow())
                .endsWith("d_a,d_b");
    }

    @Test
    void anUnconvergedModeExitsWithStatus3() {
        CommandRun run = fit("side --max-iterations 1 --json" + FIXED).expect(3);
        assertThat(run.json()).containsEntry("accuracy.converged", false);
        assertThat(run.err()).contains("did not converge");
    }

    private CommandRun fit(String targetAndFlags, Object... values) {
        return CommandRun.of(
                "fit {} --inputs a,b --target " + targetAndFlags,
                Stream.concat(Stream.of(train), Stream.of(values)).toArray());
    }

    private Path write(String text) throws IOException {
        return Files.writeString(folder.resolve("other.csv"), text);
    }
}
