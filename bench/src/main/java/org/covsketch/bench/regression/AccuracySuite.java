package org.covsketch.bench.regression;

import static org.covsketch.bench.peer.Sides.THREADS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.covsketch.bench.harness.Command.Usage;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.RealData;
import org.covsketch.bench.harness.RealData.Split;
import org.covsketch.bench.harness.ResultTable;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.bench.peer.Release;
import org.covsketch.bench.peer.Sides;

/** The default fit's error, density, coverage and time on a panel of twelve public tables, and on a map. */
public final class AccuracySuite {
    private static final String RELEASE = Release.LATEST.toString();
    private static final int TURNS = 3;

    private AccuracySuite() {}

    public static void run(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        report.note("""
                `bin/covsketch fit TRAIN --test TEST --predictions FILE` on each table: the median of three turns with the
                release, and then LightGBM. kin40k and pol have their own test files. Of the others, every tenth row is held out.
                NLPD is the mean negative log density of the test targets, and coverage their share inside the 95% intervals.
                LightGBM stops early on a tenth of the training rows, whose errors also give it a constant sd. Its time leaves
                out its imports. A single table's RMSE only guards against a regression of 5%. Its coverage must be
                within 4 points of 94%, to two standard errors.""");
        ResultTable table =
                report.table("fits", "The panel", "data", "rows", "side", "RMSE", "NLPD", "coverage", "seconds");
        List<Score> ours = new ArrayList<>(), release = new ArrayList<>(), boosting = new ArrayList<>();
        for (RealData data : RealData.panel()) {
            Split split = data.split(session);
            Sides.Pair fits = Sides.besideRelease(session, session.size(TURNS, 1), Sides.defaultFit(session, split));
            Split numbers = Standardised.write(session, split);
            Optional<Usage> trees = Sides.once(
                    session, Sides.python(session, "lightgbm", "lightgbm_fit.py", numbers.train(), numbers.test()));
            ours.add(Score.of(Optional.of(fits.ours()), Usage::seconds));
            release.add(Score.of(fits.release(), Usage::seconds));
            boosting.add(Score.of(trees, run -> run.number("seconds")));
            addRows(
                    table,
                    data,
                    (int) fits.ours().number("rows"),
                    ours.getLast(),
                    release.getLast(),
                    boosting.getLast());
            report.add(fits.error(data.toString(), "rmse", 1.05, "RMSE"));
            report.add(coverage(
                    data,
                    ours.getLast().coverage,
                    Files.readAllLines(split.test()).size() - 1));
            report.add(fits.comparison(data + ", default fit", 1));
        }
        Score mean = Score.mean(ours), before = Score.mean(release), trees = Score.mean(boosting);
        addRows(table, "means; geometric for RMSE and time", "", mean, before, trees);
        report.add(Comparison.atMost("the panel's RMSE", THREADS, mean.rmse, 0.92, RELEASE, before.rmse, "RMSE"));
        report.add(Comparison.atMost("the panel's RMSE", THREADS, mean.rmse, 1, "LightGBM", trees.rmse, "RMSE"));
        report.add(Comparison.atMost(
                "the panel's exp(NLPD)",
                THREADS,
                Math.exp(mean.nlpd),
                Math.exp(-0.2),
                RELEASE,
                Math.exp(before.nlpd),
                "1/density"));
        report.add(Comparison.atMost("the panel's time", THREADS, mean.seconds, 0.6, RELEASE, before.seconds, "s"));
    }

    /** A map must be fitted as well whichever way its axes point. */
    public static void maps(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        report.note("MODIS is fitted once on each side, with the coordinates of both files turned alike.");
        Split map = RealData.MODIS.split(session);
        for (int degrees : new int[] {0, 30, 75, 135}) {
            var turned = new Split(
                    turn(map.train(), degrees, session.scratch("turned-train.csv")),
                    turn(map.test(), degrees, session.scratch("turned-test.csv")));
            Sides.Pair fits = Sides.besideRelease(session, 1, Sides.defaultFit(session, turned));
            String name = "MODIS turned by " + degrees + "°,";
            report.add(fits.error(name, "rmse", 1, "RMSE"));
            report.add(fits.comparison(name + " default fit", 1));
        }
    }

    private static Comparison coverage(RealData data, double coverage, int rows) {
        double allowed = 0.04 + 2 * Math.sqrt(coverage * (1 - coverage) / rows);
        return Comparison.atMost(
                data + " coverage, off 94%", THREADS, Math.abs(coverage - 0.94), 1, "allowed", allowed, "share");
    }

    private static Path turn(Path from, int degrees, Path to) throws IOException {
        double cos = Math.cos(Math.toRadians(degrees)), sin = Math.sin(Math.toRadians(degrees));
        List<String> lines = Files.readAllLines(from);
        lines.subList(1, lines.size()).replaceAll(line -> {
            String[] cells = line.split(",", -1);
            double x = Double.parseDouble(cells[0]), y = Double.parseDouble(cells[1]);
            return (cos * x - sin * y) + "," + (sin * x + cos * y) + "," + cells[2];
        });
        return Files.write(to, lines);
    }

    private static void addRows(ResultTable table, Object data, Object rows, Score... sides) {
        List<String> names = List.of("covsketch", RELEASE, "LightGBM");
        for (int i = 0; i < sides.length; i++) {
            table.row(data, rows, names.get(i), sides[i].rmse, sides[i].nlpd, sides[i].coverage, sides[i].seconds);
        }
    }

    /** One side's figures, which are NaN if it is missing. */
    private record Score(double rmse, double nlpd, double coverage, double seconds) {
        static Score of(Optional<Usage> run, Function<Usage, Double> time) {
            return new Score(
                    Sides.number(run, "rmse"),
                    Sides.number(run, "nlpd"),
                    Sides.number(run, "coverage95"),
                    run.map(time).orElse(Double.NaN));
        }

        static Score mean(List<Score> all) {
            return new Score(
                    Math.exp(mean(all, s -> Math.log(s.rmse))),
                    mean(all, Score::nlpd),
                    mean(all, Score::coverage),
                    Math.exp(mean(all, s -> Math.log(s.seconds))));
        }

        private static double mean(List<Score> all, ToDoubleFunction<Score> figure) {
            return all.stream().mapToDouble(figure).average().orElseThrow();
        }
    }
}
