package org.covsketch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tables on which features that work alone could go wrong together. */
class FitCasesTest {
    private static final Path CASES = Path.of("src/test/resources/cases");

    @TempDir
    Path folder;

    @Test
    void aRowThatLacksOneTargetCountsForTheOthers() {
        Path model = folder.resolve("model"), rows = CASES.resolve("gaps.csv"), test = CASES.resolve("gaps-test.csv");
        CommandRun both = CommandRun.of(
                        "fit {} --target b --target a --test {} --model {} --plot {} --json",
                        rows,
                        test,
                        model,
                        folder.resolve("fit.svg"))
                .expect(0);
        double alone = CommandRun.of("fit {} --target a --inputs x --test {} --json", rows, test)
                .number("test.rmse");
        assertThat(both.number("targets.1.test.rmse")).isEqualTo(alone).isLessThan(0.025);
        assertThat(both.json()).containsKey("targets.1.kernel");
        assertThat(CommandRun.of("predict {} {} --json", model, test).number("targets.1.test.rmse"))
                .isEqualTo(alone);
        assertThat(CommandRun.of("fit {} --target b --target a --json", rows).number("targets.0.leaveOneOut.rmse"))
                .isLessThan(0.3);
    }

    @Test
    void aTargetThatSuffersFromTheOthersIsNamed() throws IOException {
        assertThat(warningsOfTwo((u, v) -> Math.sin(6 * v), 0.02))
                .contains("target 1 of 2 suffers", "target 2 of 2 suffers");
        assertThat(warningsOfTwo((u, v) -> Math.cos(6 * u), 1)).contains("target 2 of 2 suffers");
        assertThat(warningsOfTwo((u, v) -> 5 * Math.cos(6 * u), 0.1)).doesNotContain("suffers");
    }

    @Test
    void aRareClassKeepsItsPeak() {
        List<String[]> rows = CommandRun.of(
                        "fit {} --inputs u,v --test {} --predictions -",
                        CASES.resolve("rare.csv"),
                        CASES.resolve("rare-test.csv"))
                .expect(0)
                .out()
                .lines()
                .skip(1)
                .map(line -> line.split(",", -1))
                .toList();
        assertThat(rows.stream()
                        .filter(row -> Double.parseDouble(row[2]) > 0.3)
                        .mapToDouble(row -> Double.parseDouble(row[7]))
                        .average()
                        .orElseThrow())
                .isBetween(0.4, 0.6);
    }

    @Test
    void outliersDoNotSetTheScaleOfARobustFitsPlot() throws IOException {
        BufferedImage image = plot(CASES.resolve("student-plot.csv"), "--family student");
        // The curve is the upper half, and would be one flat line.
        assertThat(rowsInColour(image, 0, image.getHeight() / 2)).isGreaterThan(image.getHeight() / 5);
    }

    @Test
    void aCategoryHasItsPanelOfEffects() throws IOException {
        BufferedImage image = plot(
                table("site,y", random -> {
                    int site = random.nextInt(3);
                    return "s" + site + "," + (5 * site + random.nextGaussian());
                }),
                "");
        // The last panel has a bar for each label, beside the one bar of relevance.
        assertThat(rowsInColour(image, 2 * 480, image.getHeight())).isGreaterThan(3 * 40);
    }

    @Test
    void largeWholeNumbersAreNotTakenForCounts() throws IOException {
        for (int level : new int[] {3, 3000}) {
            Path rows = table("x,y", random -> random.nextDouble() + "," + (level + random.nextInt(20)));
            assertThat(CommandRun.of("fit {}", rows).expect(0).err().contains("poisson"))
                    .isEqualTo(level == 3);
        }
    }

    private static long rowsInColour(BufferedImage image, int from, int to) {
        return IntStream.range(from, to)
                .filter(y ->
                        IntStream.range(0, image.getWidth()).anyMatch(x -> (image.getRGB(x, y) & 0xffffff) == 0x0072b2))
                .count();
    }

    private BufferedImage plot(Path rows, String flags) throws IOException {
        Path file = folder.resolve("plot.png");
        CommandRun.of("fit {} --plot {} " + flags, rows, file).expect(0);
        return ImageIO.read(file.toFile());
    }

    private String warningsOfTwo(DoubleBinaryOperator second, double sd) throws IOException {
        Path rows = table("u,v,a,b", random -> {
            double u = random.nextDouble(), v = random.nextDouble();
            return u + "," + v + "," + (Math.sin(6 * u) + 0.02 * random.nextGaussian()) + ","
                    + (second.applyAsDouble(u, v) + sd * random.nextGaussian());
        });
        return CommandRun.of("fit {} --target a --target b", rows).expect(0).err();
    }

    private Path table(String header, Function<SplittableRandom, String> row) throws IOException {
        var random = new SplittableRandom(1);
        return Files.write(
                folder.resolve("rows.csv"),
                Stream.concat(
                                Stream.of(header),
                                Stream.generate(() -> row.apply(random)).limit(200))
                        .toList());
    }
}
