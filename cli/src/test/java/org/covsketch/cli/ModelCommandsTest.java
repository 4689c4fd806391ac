package org.covsketch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Several targets, trends, transforms, folds, updates and draws, as a user of the command line meets them. */
class ModelCommandsTest {
    private static final String FIXED = " --fixed --kernel matern(length=0.4) --noise 0.01";

    @TempDir
    Path folder;

    private Path train;
    private Path test;
    private Path model;
    private Path output;

    @BeforeEach
    void writeTables() throws IOException {
        train = table("train.csv", 0, 80);
        test = table("test.csv", 80, 110);
        model = folder.resolve("m.model");
        output = folder.resolve("out.csv");
    }

    @Test
    void severalTargetsAreScoredAndWrittenByName() throws IOException {
        CommandRun both = CommandRun.of("fit {} --target u --target v --test {} --model {} --json", train, test, model)
                .expect(0);
        assertThat(both.json())
                .containsEntry("targets.0.name", "u")
                .containsEntry("targets.1.name", "v")
                .containsEntry("targets.0.scale", 1.0);
        assertThat(both.number("targets.1.scale")).isGreaterThan(20);
        CommandRun again = CommandRun.of("predict {} {} --output {} --json", model, test, output)
                .expect(0);
        assertThat(again.number("targets.1.test.rmse"))
                .isEqualTo(both.number("targets.1.test.rmse"))
                .isLessThan(2);
        assertThat(Files.readAllLines(output).getFirst())
                .startsWith("a,b,u,v,u_mean,u_sd,")
                .endsWith("v_upper95");
    }

    @Test
    void theRepeatedFlagsGiveTheSameFit() {
        CommandRun learned = CommandRun.of(
                        "fit {} --target v --exclude u --trend linear --transform log --holdout 0.2 --seed 5 --rank 9 --json",
                        train)
                .expect(0);
        Map<String, Object> json = learned.json();
        assertThat(json).containsEntry("trend.1.input", "b").containsEntry("trend.2.input", "(intercept)");
        Object[] words = json.keySet().stream()
                .filter(key -> key.startsWith("repeat."))
                .map(json::get)
                .toArray();
        CommandRun repeated = CommandRun.of("fit --json " + train + " {}".repeat(words.length), words)
                .expect(0);
        assertThat(repeated.number("test.nlpd")).isCloseTo(learned.number("test.nlpd"), within(1e-9));
        assertThat(repeated.number("trend.0.standardError"))
                .isCloseTo(learned.number("trend.0.standardError"), within(1e-9));
    }

    @Test
    void aFitWithoutTestRowsIsStillScored() {
        String fit = "fit {} --target u --exclude v --json" + FIXED;
        double leftOut = CommandRun.of(fit, train).expect(0).number("leaveOneOut.rmse");
        assertThat(CommandRun.of(fit + " --folds loo", train).number("crossValidation.rmse"))
                .isEqualTo(leftOut);
        assertThat(CommandRun.of(fit + " --folds 80", train).number("crossValidation.rmse"))
                .isCloseTo(leftOut, within(1e-9));
        assertThat(CommandRun.of(fit + " --folds 2", train).number("crossValidation.rmse"))
                .isGreaterThan(leftOut);
        CommandRun.of(fit + " --folds 81", train).assertRefused("there are 80");
        CommandRun.of(fit + " --folds 1", train).assertRefused("loo or a whole number");
        CommandRun.of(fit + " --transform log", train).assertRefused("positive targets, but line");
    }

    @Test
    void anUpdateInPlaceEqualsAFitToAllTheRows() throws IOException {
        String flags = " --target u --exclude v" + FIXED;
        CommandRun.of("fit {} --model {}" + flags, table("first.csv", 0, 50), model)
                .expect(0);
        assertThat(CommandRun.of("update {} {} --model {} --json", model, table("rest.csv", 50, 80), model)
                        .expect(0)
                        .json())
                .containsEntry("rows", 80)
                .containsEntry("added", 30);
        assertThat(CommandRun.of("predict {} {} --output {} --json", model, test, output)
                        .number("test.nlpd"))
                .isCloseTo(
                        CommandRun.of("fit {} --test {} --json" + flags, train, test)
                                .number("test.nlpd"),
                        within(1e-9));
    }

    @Test
    void newLabelsJoinTheModelWithTheirOwnValues() throws IOException {
        CommandRun.of("fit {} --model {}", sites("old.csv", Map.of("a", 0.0, "b", 3.0, "c", -2.0)), model)
                .expect(0);
        CommandRun.of("update {} {} --model {}", model, sites("new.csv", Map.of("p", 10.0, "q", -10.0)), model)
                .expect(0);
        CommandRun.of("update {} {} --model {}", model, sites("last.csv", Map.of("r", 5.0)), model)
                .expect(0);
        CommandRun run = CommandRun.of(
                        "predict {} {} --output {} --json",
                        model,
                        sites("all.csv", Map.of("a", 0.0, "p", 10.0, "q", -10.0, "r", 5.0)),
                        output)
                .expect(0);
        assertThat(run.number("test.rmse")).isLessThan(0.2);
        assertThat(run.err()).doesNotContain("unseen");
    }

    @Test
    void indicatorsDoNotMergeNewLabels() throws IOException {
        CommandRun.of("fit {} --model {}" + FIXED, sites("old.csv", Map.of("a", 0.0, "b", 3.0)), model)
                .expect(0);
        CommandRun.of("update {} {} --model {}", model, sites("new.csv", Map.of("p", 10.0, "q", -10.0)), model)
                .assertRefused("second new label");
    }

    @Test
    void underTheLogTransformTheMeanItsSlopeAndItsDrawsAgree() throws IOException {
        Path rows = Files.writeString(folder.resolve("log.csv"), "x,v,y\n0,0.1,1\n0.2,0.2,2\n0.4,0.1,5\n0.6,0.1,6\n");
        Path asked = Files.writeString(folder.resolve("asked.csv"), "x,v\n0.299,1\n0.3,1\n0.301,1\n");
        CommandRun fit = CommandRun.of("fit {} --transform log --noise-column v --model {} --json" + FIXED, rows, model)
                .expect(0);
        assertThat(fit.json()).containsEntry("accuracy.meanError", null).containsKey("accuracy.logMeanError");
        double[][] predicted = numbers(CommandRun.of("predict {} {} --gradient", model, asked));
        assertThat(predicted[1][7]).isCloseTo((predicted[2][2] - predicted[0][2]) / 0.002, withinPercentage(0.5));
        double[] draws = numbers(CommandRun.of("draw {} {} --count 2000", model, asked))[1];
        assertThat(Arrays.stream(draws).skip(2).average().orElseThrow())
                .isCloseTo(predicted[1][2], withinPercentage(3));
    }

    private static double[][] numbers(CommandRun run) {
        return run.expect(0)
                .out()
                .lines()
                .skip(1)
                .map(line -> Arrays.stream(line.split(",", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toArray(double[][]::new);
    }

    private Path sites(String name, Map<String, Double> levels) throws IOException {
        var text = new StringBuilder("x,site,y\n");
        var random = new SplittableRandom(1);
        new TreeMap<>(levels)
                .forEach((site, level) -> random.doubles(40, 0, 3)
                        .boxed()
                        .toList()
                        .forEach(x -> text.append(
                                x + "," + site + "," + (level + Math.sin(x) + 0.05 * random.nextGaussian()) + "\n")));
        return Files.writeString(folder.resolve(name), text);
    }

    @Test
    void anUpdateSaysWhenTheRefinementIsLost() {
        CommandRun.of("fit {} --model {} --rank 5 --refine 1e-8" + FIXED, train, model)
                .expect(0);
        assertThat(CommandRun.of("update {} {} --model {}", model, test, output)
                        .expect(0)
                        .err())
                .contains("was refined and no longer is");
        assertThat(CommandRun.of("update {} {} --model {} --refine 1e-8", model, test, output)
                        .expect(0)
                        .err())
                .isEmpty();
    }

    @Test
    void drawsAreColumnsBesideTheRowsAndFollowTheSeed() throws IOException {
        Path tabbed = folder.resolve("draws.tsv");
        CommandRun.of("fit {} --target u --exclude v --model {}" + FIXED, train, model)
                .expect(0);
        CommandRun.of("draw {} {} --count 3 --output {}", model, test, tabbed).expect(0);
        List<String> lines = Files.readAllLines(tabbed);
        assertThat(lines).hasSize(31).first().isEqualTo("a\tb\tu\tv\tdraw1\tdraw2\tdraw3");
        assertThat(CommandRun.of("draw {} {} --count 3", model, test)
                        .out()
                        .replace(',', '\t')
                        .lines())
                .isEqualTo(lines);
        assertThat(CommandRun.of("draw {} {} --count 3 --seed 2", model, test)
                        .out()
                        .replace(',', '\t')
                        .lines())
                .isNotEqualTo(lines);
        CommandRun.of("draw {} {} --count 0", model, test).assertRefused("--count");
    }

    @Test
    void theGradientIsTheSlopeOfTheMean() throws IOException {
        CommandRun.of("fit {} --target u --exclude v --model {}" + FIXED, train, model)
                .expect(0);
        Path points = Files.writeString(folder.resolve("points.csv"), "a,b\n0.3,0.5\n0.2999,0.5\n0.3001,0.5\n");
        List<String[]> rows = CommandRun.of("predict {} {} --gradient", model, points)
                .expect(0)
                .out()
                .lines()
                .map(line -> line.split(","))
                .toList();
        assertThat(rows.getFirst()).endsWith("upper95", "d_a", "d_b");
        double difference = (Double.parseDouble(rows.get(3)[2]) - Double.parseDouble(rows.get(2)[2])) / 2e-4;
        assertThat(Double.parseDouble(rows.get(1)[7])).isCloseTo(difference, within(1e-5));
    }

    private Path table(String name, int from, int to) throws IOException {
        var random = new SplittableRandom(1);
        return Files.writeString(
                folder.resolve(name),
                Stream.generate(() -> random.doubles(4).toArray())
                        .limit(to)
                        .skip(from)
                        .map(x -> x[0] + "," + x[1] + "," + (Math.sin(6 * x[0]) + 0.2 * x[2]) + ","
                                + (40 + 10 * Math.cos(6 * x[0]) + 5 * x[1] + 2 * x[3]))
                        .collect(Collectors.joining("\n", "a,b,u,v\n", "\n")));
    }
}
