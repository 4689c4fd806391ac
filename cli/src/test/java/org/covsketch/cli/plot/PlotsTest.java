package org.covsketch.cli.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.w3c.dom.Document;

class PlotsTest {
    static Stream<Arguments> figures() {
        var random = new Random(1);
        var time = new Axis("year", 1990, 2002, 300);
        double[] x = random.doubles(300, 1990, 2000).toArray(), actual = normal(random, 100_000), one = {5};
        var east = new Axis("east", -3, 3, 100);
        var north = new Axis("north", 40, 44, 100);
        double[][] grid = east.by(north);
        double[] sizes = {1000, 2000, 5000, 10_000, 20_000}, ranks = new Axis("", 0, 30, 200).values();
        var scaling = new Chart("Time against size", "rows", "seconds").logX().logY();
        IntStream.rangeClosed(1, 6).forEach(k -> scaling.line("method " + k, sizes, map(sizes, n -> k * n * n / 1e9)));
        double[][][] draws = new double[2][3][];
        Arrays.stream(draws)
                .forEach(chains -> Arrays.setAll(chains, _ -> map(normal(random, 1000), v -> 1e-5 * Math.exp(v / 3))));
        return Stream.of(
                Arguments.of(
                        "curve",
                        Figure.of(new Curve(
                                        time,
                                        true,
                                        time.values(),
                                        map(time.values(), Math::sin),
                                        map(time.values(), t -> Math.sin(t) - 0.4),
                                        map(time.values(), t -> Math.sin(t) + 0.4),
                                        false)
                                .over(
                                        "Level",
                                        "level",
                                        new Dots(x, map(x, t -> Math.sin(t) + 0.2 * random.nextGaussian())),
                                        Dots.NONE,
                                        2000))),
                Arguments.of("bars", Figure.of(new Bars("Relevance", List.of("a", "b"), new double[] {2, 0}))),
                Arguments.of(
                        "maps",
                        new Ground(east, north, 1.5, Dots.NONE, Dots.NONE)
                                .maps(
                                        "height",
                                        Arrays.stream(grid)
                                                .mapToDouble(p -> Math.sin(p[0]) * (p[1] - 40))
                                                .toArray(),
                                        Arrays.stream(grid)
                                                .mapToDouble(p -> 0.01 * Math.hypot(p[0], p[1] - 41))
                                                .toArray(),
                                        new double[grid.length])),
                Arguments.of(
                        "agreement",
                        Plots.agreement(
                                "rings",
                                actual,
                                map(actual, v -> v + 0.3 * random.nextGaussian()),
                                map(actual, _ -> 1.2 * random.nextGaussian()))),
                Arguments.of("inversion", Plots.inversion(map(ranks, r -> 1e4 * Math.exp(-r)), 0.01, new double[] {
                    1, 1e-3, 1e-7, 1e-9, 0
                })),
                Arguments.of("chains", Plots.chains(List.of("length", "noise"), draws)),
                Arguments.of(
                        "scaling",
                        Figure.of(scaling, new Chart("Empty", "x", "y").logY().line("zero", one, new double[1]))),
                Arguments.of("one-row", Plots.agreement("y", one, one, new double[1])),
                Arguments.of("stuck", Plots.chains(List.of("length"), new double[][][] {{{2, 2, 2}}})),
                Arguments.of(
                        "flat-map",
                        new Ground(
                                        new Axis("time", 1.7e9, 1.7e9 + 100, 2),
                                        Axis.spanning("", one, 2),
                                        Double.NaN,
                                        Dots.NONE,
                                        Dots.NONE)
                                .maps("y", new double[] {7, 7, 7, 7}, new double[4], new double[4])));
    }

    /** Leaves the pictures in target/plots, to be looked at. */
    @ParameterizedTest(name = "{0}")
    @MethodSource("figures")
    void drawsInColour(String name, Figure figure) throws IOException {
        byte[] png = bytes(figure, ImageFormat.PNG);
        Files.write(Files.createDirectories(Path.of("target", "plots")).resolve(name + ".png"), png);
        BufferedImage image = ImageIO.read(new ByteArrayInputStream(png));
        int[] pixels = image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
        assertThat(Arrays.stream(pixels)
                        .filter(rgb -> (rgb & 0xff) - ((rgb >> 16) & 0xff) > 80)
                        .count())
                .isGreaterThan(200);
    }

    @Test
    void svgIsWellFormedAndSmallWhateverTheLabelsAndRows() throws Exception {
        double[] many = normal(new Random(2), 500_000);
        byte[] svg = bytes(Plots.agreement("<script>&\"\u0001</svg>", many, many, map(many, _ -> 1)), ImageFormat.SVG);
        Files.write(Files.createDirectories(Path.of("target", "plots")).resolve("labels.svg"), svg);
        Document document =
                DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder().parse(new ByteArrayInputStream(svg));
        assertThat(document.getDoctype()).isNull();
        assertThat(document.getElementsByTagName("script").getLength()).isZero();
        assertThat(document.getElementsByTagName("circle").getLength()).isBetween(3000, 3010);
        assertThat(svg.length).isLessThan(1_000_000);
    }

    @Test
    void thinnedLineKeepsItsEndsAndSpikes() {
        double[] y = new double[100_000];
        y[31_416] = 1;
        y[27_183] = -1;
        assertThat(Thinning.outline(IntStream.range(0, y.length).toArray(), y))
                .contains(0, 27_183, 31_416, 99_999)
                .isSorted()
                .hasSizeLessThanOrEqualTo(Thinning.MOST_POINTS);
    }

    @Test
    void statisticsMatchTheNormalDistribution() {
        double[] draws = normal(new Random(3), 100_000);
        assertThat(Distributions.normalCoverage(1.959963984540054)).isCloseTo(0.95, within(1e-14));
        assertThat(Distributions.coverage(1, draws)).isCloseTo(0.6827, within(0.005));
        assertThat(Distributions.density(draws, new Axis("z", -6, 6, 201))[100]).isCloseTo(0.3989, within(0.01));
    }

    @Test
    void extensionChoosesTheFormat() {
        assertThat(ImageFormat.of(Path.of("a.png", "fit.Svg"))).isEqualTo(ImageFormat.SVG);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ImageFormat.of(Path.of("fit.pdf")))
                .withMessageContaining("fit.pdf");
    }

    private static byte[] bytes(Figure figure, ImageFormat format) throws IOException {
        var out = new ByteArrayOutputStream();
        figure.write(out, format);
        return out.toByteArray();
    }

    private static double[] normal(Random random, int count) {
        return DoubleStream.generate(random::nextGaussian).limit(count).toArray();
    }

    private static double[] map(double[] values, DoubleUnaryOperator function) {
        return Arrays.stream(values).map(function).toArray();
    }
}
