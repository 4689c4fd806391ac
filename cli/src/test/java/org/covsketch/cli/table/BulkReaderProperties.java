package org.covsketch.cli.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.covsketch.support.Workers;

/** Reading in blocks must give the table, the warnings and the error that reading row by row gives. */
class BulkReaderProperties {
    private static final List<String> ODD_CELLS = List.of(
            "",
            "NA",
            "NAN",
            "n/a",
            "-200",
            "-200.0",
            " 7 ",
            "\"8\"",
            "\"1\n2\"",
            "5%",
            "2K",
            "oops",
            "1e999",
            "1e",
            "-",
            ".",
            "+.5",
            "5.",
            "-0",
            "1E-400",
            "1 234",
            "1.2.3",
            "é",
            "\"",
            "Total",
            "#",
            "1\r2",
            "1-",
            "0.1234567890123456789",
            "\t1");
    private static final List<String> ODD_LINES =
            List.of("", " ", "# a b c d", "Total,,,9", "Source: none", ",,,", "1");
    private static final TableFormat FORMAT =
            new TableFormat(null, null, null, null, null, null, 0, List.of("-200"), List.of(), null);

    @Property(tries = 200, seed = "1")
    void blocksChangeNothing(@ForAll long seed) throws IOException {
        var random = new SplittableRandom(seed);
        Roles roles = Roles.DEFAULT
                .withExcluded(random.nextBoolean() ? List.of("2") : List.of())
                .withNoise(random.nextInt(4) == 0 ? "3" : null);
        Path file =
                Files.write(Files.createTempFile("bulk", ".csv"), table(random).getBytes(UTF_8));
        try {
            assertThat(outcome(file, roles, 16 + random.nextInt(300)))
                    .isEqualTo(outcome(file, roles, Integer.MAX_VALUE));
        } finally {
            Files.delete(file);
        }
    }

    @Example
    void takesPlainAndQuotedNumbersAndGivesUpOnWords() throws IOException {
        Path file = Files.createTempFile("bulk", ".csv");
        try {
            Files.writeString(file, "x,y\r\n" + "1.5,-2e3\r\n".repeat(20) + "\r\n\"3\",NA");
            BulkValues values = bulk(file);
            assertThat(values.columns.get(0)).startsWith(1.5).endsWith(3);
            assertThat(values.columns.get(1)).startsWith(-2000).endsWith(Double.NaN);
            assertThat(values.lines).startsWith(2).endsWith(21, 0, 23);
            Files.writeString(file, "x,y\n" + "1.5,-2e3\n".repeat(20) + "oops,1\n");
            assertThat(bulk(file)).isNull();
        } finally {
            Files.delete(file);
        }
        double[][] columns = new double[2][2];
        assertThat(new PlainLines(';', Numbers.COMMA, columns).parse("1,5; -2,5e1\r\n3;\n".getBytes(UTF_8), 0, 2))
                .isTrue();
        assertThat(columns[1]).containsExactly(-25, Double.NaN);
    }

    private static BulkValues bulk(Path file) {
        Sheet sheet = Formats.open(Source.of(file, null, _ -> {}), TableFormat.DETECT, null);
        var survey = new Survey(sheet, new int[] {0, 1});
        return new BulkReader(Workers.common(), 32).read(sheet, List.of(survey.numbers(0), survey.numbers(1)));
    }

    private static List<Object> outcome(Path file, Roles roles, int blockBytes) {
        List<Object> outcome = new ArrayList<>();
        try {
            Sheet sheet = Formats.open(Source.of(file, null, outcome::add), FORMAT, null);
            Table table = new TableBuilder(sheet, roles).read(false, new BulkReader(Workers.common(), blockBytes));
            outcome.add(table.schema());
            outcome.add(Arrays.deepToString(
                    new Object[] {table.inputs().toRows(), table.target(), table.noise(), table.lines()}));
        } catch (IllegalArgumentException e) {
            outcome.add(e.getMessage());
        }
        return outcome;
    }

    private static String table(SplittableRandom random) {
        String delimiter = pick(random, List.of(",", ", ", ";", "\t", " ", "  \t"));
        String end = pick(random, List.of("\n", "\n", "\r\n", "\r"));
        char mark = delimiter.equals(";") && random.nextBoolean() ? ',' : '.';
        double oddShare = pick(random, List.of(0.0, 0.005, 0.02));
        var text = new StringBuilder(pick(random, List.of("", "", "\uFEFF")));
        if (random.nextInt(4) > 0) {
            text.append(String.join(delimiter, "a", "b", "c", "y")).append(end);
        }
        for (int row = 0; row < 30; row++) {
            List<String> cells = new ArrayList<>();
            for (int column = 0; column < 4; column++) {
                cells.add((random.nextDouble() < oddShare ? pick(random, ODD_CELLS) : number(random, column))
                        .replace('.', mark));
            }
            text.append(random.nextDouble() < oddShare ? pick(random, ODD_LINES) : String.join(delimiter, cells));
            text.append(row < 29 || random.nextBoolean() ? end : "");
        }
        return text.toString();
    }

    private static String number(SplittableRandom random, int column) {
        double value = column == 2 ? random.nextDouble() : random.nextGaussian();
        return switch (random.nextInt(4)) {
            case 0 -> Long.toString((long) (value * Math.pow(10, random.nextInt(19))));
            case 1 -> Double.toString(value * Math.pow(10, random.nextInt(-30, 30)));
            default -> String.format(Locale.ROOT, "%." + random.nextInt(18) + "f", value);
        };
    }

    private static <T> T pick(SplittableRandom random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
