package org.covsketch.bench.regression;

import static org.covsketch.bench.peer.Sides.THREADS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.bench.harness.Command;
import org.covsketch.bench.harness.Command.Usage;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.RealData;
import org.covsketch.bench.harness.RealData.Split;
import org.covsketch.bench.harness.ResultTable;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.bench.peer.Sides;

/** Classes, counts and outliers: their scores on public data, and what they cost. */
public final class FamiliesSuite {
    private static final String MAGIC = "magic.csv.gz";

    private FamiliesSuite() {}

    public static void run(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        report.note("""
                One run of `bin/covsketch fit TRAIN --test TEST --family FAMILY` on each set and each side, with every tenth
                row held out. Gradient boosting is scikit-learn's `HistGradientBoosting` with its defaults, and for counts the
                Poisson loss. The outliers are targets of 80, −60 and 100 among 15,000 of sin 6x₁ + cos 4x₂ with noise of sd 0.1.""");
        ResultTable table = report.table(
                "fits", "The fits", "data", "family", "rows", "score", "ours", "gradient boosting", "seconds");
        for (Task task : List.of(
                new Task("MAGIC", MAGIC, "classes"),
                new Task("hemlock", "hemlock.csv.gz", "classes"),
                new Task("pendigits", "pendigits.csv", "classes"),
                new Task("bei", "bei_counts.csv", "poisson"))) {
            Split split = task.source.equals(MAGIC)
                    ? magic(session, Integer.MAX_VALUE)
                    : RealData.everyTenth(session, task.source);
            Sides.Pair fits = Sides.besideRelease(session, 1, fit(session, split, task.family));
            Usage fit = fits.ours();
            Optional<Usage> boosting = Sides.once(
                    session,
                    Sides.python(session, "sklearn", "sklearn_families.py", task.family, split.train(), split.test()));
            boolean classes = task.family.equals("classes");
            for (String key : classes ? List.of("accuracy", "logLoss") : List.of("deviance")) {
                table.row(
                        task.name,
                        task.family,
                        (int) fit.number("rows"),
                        key,
                        fit.number(key),
                        Sides.number(boosting, key),
                        fit.seconds());
            }
            String loss = classes ? "logLoss" : "deviance";
            report.add(Comparison.atMost(
                    task.name + " " + loss,
                    THREADS,
                    fit.number(loss),
                    1,
                    "gradient boosting",
                    Sides.number(boosting, loss),
                    loss));
            report.add(fits.error(task.name, loss, 1, loss));
            report.add(fits.comparison(task.name + ", " + task.family, 1));
        }
        int rows = session.size(15_000, 200);
        var spoiled = new Split(
                waves(session.scratch("waves.csv"), rows, 80, -60, 100),
                waves(session.scratch("waves-test.csv"), rows / 5));
        Sides.Pair student = Sides.besideRelease(session, 1, fit(session, spoiled, "student"));
        report.add(student.error("outliers", "rmse", 1, "RMSE"));
        report.add(student.comparison("outliers, student", 1));
    }

    /** scikit-learn takes half an hour for 4,000 rows, so the table is small. */
    public static void classifier(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        Split split = magic(session, 1000);
        Usage ours = session.once(fit(session, split, "classes"));
        Optional<Usage> theirs = Sides.once(
                session,
                Sides.python(session, "sklearn", "sklearn_families.py", "process", split.train(), split.test()));
        report.note("""
                Whole commands, once each, on the same 1,000 random training rows of MAGIC. `GaussianProcessClassifier` has
                standardised inputs, and learns a variance and a Matérn 3/2 length for each input, as we do. Its libraries:\s""" + Sides.libraries(theirs) + ".");
        report.add(Comparison.ofTimes(
                "two classes, 1,000 rows", THREADS, ours.timing(), "scikit-learn", Sides.timing(theirs), 1));
        report.add(Comparison.atMost(
                "two classes, log loss",
                THREADS,
                ours.number("logLoss"),
                1,
                "scikit-learn's + 0.01",
                Sides.number(theirs, "logLoss") + 0.01,
                "log loss"));
    }

    /** Returns MAGIC with its classes as 0 and 1, and at most so many training rows, at random. */
    private static Split magic(Measurer session, int most) throws IOException {
        Split split = RealData.everyTenth(session, MAGIC);
        for (Path file : List.of(split.train(), split.test())) {
            List<String> lines = Files.readAllLines(file);
            // The file is sorted by class, so the first rows that a smoke run takes need a second one.
            boolean smoke = session.size(0, 1) == 1;
            Stream<String> coded = IntStream.range(1, lines.size())
                    .mapToObj(i -> lines.get(i)
                            .replaceFirst(
                                    "[gh]$", (smoke ? i % 2 == 0 : lines.get(i).endsWith("h")) ? "1" : "0"));
            List<String> rows = coded.collect(Collectors.toCollection(ArrayList::new));
            if (file.equals(split.train()) && rows.size() > most) {
                Collections.shuffle(rows, new Random(1));
                rows.subList(most, rows.size()).clear();
            }
            rows.addFirst(lines.getFirst());
            Files.write(file, rows);
        }
        return split;
    }

    /** Writes a smooth function with noise, whose first targets are the given outliers instead. */
    private static Path waves(Path file, int rows, double... outliers) throws IOException {
        var random = new Random(rows);
        List<String> lines = new ArrayList<>(List.of("x1,x2,y"));
        for (int i = 0; i < rows; i++) {
            double first = random.nextDouble(), second = random.nextDouble();
            double target = Math.sin(6 * first) + Math.cos(4 * second) + 0.1 * random.nextGaussian();
            lines.add(first + "," + second + "," + (i < outliers.length ? outliers[i] : target));
        }
        return Files.write(file, lines);
    }

    private static Command fit(Measurer session, Split split, String family) throws IOException, InterruptedException {
        return session.covsketch(
                "fit", split.train(), "--test", split.test(), "--family", family, "--threads", THREADS, "--json");
    }

    private record Task(String name, String source, String family) {}
}
