package org.covsketch.bench.tasks;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.covsketch.bench.harness.Command.Usage;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.bench.peer.Sides;
import org.covsketch.cli.table.Roles;
import org.covsketch.cli.table.Table;
import org.covsketch.cli.table.TableFormat;
import org.covsketch.cli.table.TableReader;
import org.covsketch.support.Check;

/** Reading a large table of numbers. */
public final class ReadingSuite {
    private ReadingSuite() {}

    public static void run(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        int rows = session.size(1_000_000, 1000);
        Path file = session.scratch("table.csv");
        write(file, rows);
        List<Optional<Usage>> sides = Sides.inTurns(
                session,
                session.size(3, 1),
                run -> run.number("seconds"),
                List.of(
                        Optional.of(session.java(ReadingSuite.class, file)),
                        Sides.python(session, "pandas", "read_csv.py", file)));
        Usage ours = sides.getFirst().orElseThrow();
        Check.that(
                !(Math.abs(ours.number("sum") / Sides.number(sides.getLast(), "sum") - 1) > 1e-12),
                "the two sides read different numbers");
        report.add(Comparison.ofTimes(
                "reading " + rows + " × 10",
                Runtime.getRuntime().availableProcessors(),
                ours.timing(),
                "pandas.read_csv, whose parser has one thread",
                Sides.timing(sides.getLast()),
                1.5));
        report.note("Each side times its first read in a new process, so ours includes loading and compiling its code."
                + " The numbers have up to nine digits.");
    }

    /** Our side: times reading a table, and prints the sum of its cells as a check. */
    public static void main(String[] arguments) {
        long start = System.nanoTime();
        Table table =
                new TableReader(TableFormat.DETECT, System.err::println).training(Path.of(arguments[0]), Roles.DEFAULT);
        double seconds = (System.nanoTime() - start) / 1e9,
                sum = Arrays.stream(table.target()).sum();
        for (int j = 0; j < table.inputs().columns(); j++) {
            sum += Arrays.stream(table.inputs().column(j)).sum();
        }
        System.out.println("{\"seconds\": " + seconds + ", \"sum\": " + sum + "}");
    }

    private static void write(Path file, int rows) throws IOException {
        var random = new SplittableRandom(1);
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write("a,b,c,d,e,f,g,h,i,y\n");
            for (int i = 0; i < rows; i++) {
                out.write(random.ints(10, 0, 1_000_000_000)
                        .mapToObj(digits -> Double.toString(digits / 1e6))
                        .collect(Collectors.joining(",", "", "\n")));
            }
        }
    }
}
