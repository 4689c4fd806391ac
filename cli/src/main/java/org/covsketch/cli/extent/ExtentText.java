package org.covsketch.cli.extent;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.covsketch.cli.table.DateSpelling;
import org.covsketch.support.Check;

/** An {@link Extent} as an attribute of a model: a line for each part, its name and then its numbers. */
public final class ExtentText {
    private ExtentText() {}

    public static String write(Extent extent) {
        return "rows " + extent.rows() + "\n"
                + line("low", extent.low()) + line("high", extent.high()) + line("typical", extent.typical())
                + line("relevance", extent.relevance()) + line("longitudes", extent.longitudes())
                + line("times", extent.times())
                + "dates " + extent.dates().pattern() + "\noffset "
                + extent.dates().offset() + "\n"
                + line("sample", flat(extent.sample())) + line("recent", flat(extent.recent()))
                + line("ends", flat(extent.ends()));
    }

    /** Reads the extent of a model with so many inputs. */
    public static Extent read(String text, int inputs) {
        Map<String, String> parts = new HashMap<>();
        text.lines()
                .map(line -> line.split(" ", 2))
                .forEach(words -> parts.put(words[0], words.length > 1 ? words[1] : ""));
        Function<String, double[]> numbers = name -> Check.finite(
                name,
                Pattern.compile(" ")
                        .splitAsStream(parts.getOrDefault(name, ""))
                        .filter(word -> !word.isEmpty())
                        .mapToDouble(Double::parseDouble)
                        .toArray());
        Function<String, double[]> perInput = name -> Check.onePerRow(name, numbers.apply(name), inputs);
        try {
            var dates = new DateSpelling(
                    parts.getOrDefault("dates", ""), Integer.parseInt(parts.getOrDefault("offset", "")));
            return new Extent(
                    Long.parseLong(parts.getOrDefault("rows", "")),
                    perInput.apply("low"),
                    perInput.apply("high"),
                    perInput.apply("typical"),
                    perInput.apply("relevance"),
                    numbers.apply("longitudes"),
                    numbers.apply("times"),
                    dates,
                    rows(numbers.apply("sample"), inputs + 1),
                    rows(numbers.apply("recent"), inputs + 1),
                    rows(numbers.apply("ends"), inputs));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "the model's description of its training rows cannot be read: " + e.getMessage(), e);
        }
    }

    private static String line(String name, double[] values) {
        return Arrays.stream(values).mapToObj(Double::toString).collect(Collectors.joining(" ", name + " ", "\n"));
    }

    private static double[] flat(List<double[]> rows) {
        return rows.stream().flatMapToDouble(Arrays::stream).toArray();
    }

    private static List<double[]> rows(double[] flat, int width) {
        return IntStream.range(0, flat.length / width)
                .mapToObj(i -> Arrays.copyOfRange(flat, i * width, (i + 1) * width))
                .toList();
    }
}
