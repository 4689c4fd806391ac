package org.covsketch.bench.regression;

import static org.covsketch.bench.regression.Sides.THREADS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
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

/** Classes, counts and heavy tails: their scores on public data, and what they cost. */
public final class FamiliesSuite {
    private static final String MAGIC = "magic.csv.gz";

    private FamiliesSuite() {}

    public static void run(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        report.note("""
                One run of `bin/covsketch fit TRAIN --test TEST --family FAMILY` on each set, with every tenth row held
                out. Gradient boosting is scikit-learn's `HistGradientBoosting` with its defaults, and for counts the
                Poisson loss. The regression on MAGIC takes the classes for 0 and 1. The outliers are three targets of 80,
                −60 and 100 among 15,000 of sin 6x₁ + cos 4x₂ with noise of sd 0.1.""");
        ResultTable table = report.table(
                "fits", "The fits", "data", "family", "rows", "score", "ours", "gradient boosting", "seconds");
        for (Task task : List.of(
                new Task("MAGIC", MAGIC, "classes", 0.31, 0.87),
                new Task("hemlock", "hemlock.csv.gz", "classes", 0.20, Double.NaN),
                new Task("pendigits", "pendigits.csv", "classes", 0.07, 0.99),
                new Task("bei", "bei_counts.csv", "poisson", 1.22, Double.NaN))) {
            Split split = task.source.equals(MAGIC)
                    ? magic(session, Integer.MAX_VALUE)
                    : RealData.everyTenth(session, task.source);
            Usage fit = session.once(fit(session, split, task.family));
            Optional<Usage> boosting = Sides.once(
                    session,
                    Sides.scikitLearn(session, "sklearn_families.py", task.family, split.train(), split.test()));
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
            String loss = classes ? "log loss" : "deviance";
            report.add(Comparison.atMost(
                    task.name + " " + loss,
                    THREADS,
                    fit.number(classes ? "logLoss" : "deviance"),
                    1,
                    "ceiling",
                    task.mostLoss,
                    loss));
            if (!Double.isNaN(task.leastAccuracy)) {
                double accuracy = fit.number("accuracy");
                report.add(new Comparison(
                        task.name + " accuracy",
                        "floor",
                        accuracy / task.leastAccuracy,
                        1,
                        accuracy,
                        task.leastAccuracy,
                        "share",
                        THREADS));
            }
            if (task.source.equals(MAGIC)) {
                double regression =
                        session.once(fit(session, split, "gaussian")).seconds();
                report.add(Comparison.atMost(
                        "MAGIC's two classes", THREADS, fit.seconds(), 5, "a regression", regression, "s"));
            }
        }
        outliers(session, report, table);
    }

    /** scikit-learn takes many minutes, so this is a suite of its own. */
    public static void classifier(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        Split split = magic(session, 4000);
        Usage ours = session.once(fit(session, split, "classes"));
        Optional<Usage> theirs = Sides.once(
                session, Sides.scikitLearn(session, "sklearn_families.py", "process", split.train(), split.test()));
        report.note("""
                Whole commands, once each, on the same 4,000 random training rows of MAGIC. `GaussianProcessClassifier` has
                standardised inputs, and learns a variance and a Matérn 3/2 length for each input, as we do. Its libraries:\s""" + Sides.libraries(theirs) + ".");
        report.add(Comparison.ofTimes(
                "two classes, 4,000 rows", THREADS, ours.timing(), "scikit-learn", Sides.timing(theirs), 20));
        report.add(Comparison.atMost(
                "two classes, log loss",
                THREADS,
                ours.number("logLoss"),
                1,
                "scikit-learn's + 0.01",
                Sides.number(theirs, "logLoss") + 0.01,
                "log loss"));
    }

    private static void outliers(Measurer session, SuiteReport report, ResultTable table)
            throws IOException, InterruptedException {
        int rows = session.size(15_000, 200);
        Path test = waves(session.scratch("waves-test.csv"), rows / 5, 1, Map.of());
        Usage clean = session.once(
                fit(session, new Split(waves(session.scratch("waves.csv"), rows, 2, Map.of()), test), "gaussian"));
        Path spoiled = waves(
                session.scratch("spoiled.csv"), rows, 2, Map.of(rows / 7, 80.0, rows / 2, -60.0, rows - 9, 100.0));
        Usage student = session.once(fit(session, new Split(spoiled, test), "student"));
        report.add(Comparison.atMost(
                "outliers RMSE",
                THREADS,
                student.number("rmse"),
                1.1,
                "the fit without them",
                clean.number("rmse"),
                "RMSE"));
        for (String key : List.of("rmse", "noise")) {
            table.row("outliers", "student", rows, key, student.number(key), Double.NaN, student.seconds());
        }
    }

    private static Path waves(Path file, int rows, long seed, Map<Integer, Double> outliers) throws IOException {
        var random = new Random(seed);
        List<String> lines = new ArrayList<>(List.of("x1,x2,y"));
        for (int row = 0; row < rows; row++) {
            double first = random.nextDouble(), second = random.nextDouble();
            double y = Math.sin(6 * first) + Math.cos(4 * second) + 0.1 * random.nextGaussian();
            lines.add(first + "," + second + "," + outliers.getOrDefault(row, y));
        }
        return Files.write(file, lines);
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

    private static Command fit(Measurer session, Split split, String family) throws IOException, InterruptedException {
        return session.covsketch(
                "fit", split.train(), "--test", split.test(), "--family", family, "--threads", THREADS, "--json");
    }

    /** A data set and its targets. An accuracy of NaN is not asked for. */
    private record Task(String name, String source, String family, double mostLoss, double leastAccuracy) {}
}
