package org.covsketch.bench.regression;

import static org.covsketch.bench.peer.Sides.THREADS;

import java.io.IOException;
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

/** The default fit's error, density, coverage and time on a panel of twelve public tables. */
public final class AccuracySuite {
    private static final String RELEASE = Release.LATEST.toString();

    private AccuracySuite() {}

    public static void run(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        report.note("""
                One run of `bin/covsketch fit TRAIN --test TEST --predictions FILE` on each table, and right after it the
                release and LightGBM. kin40k and pol have their own test files. Of the others, every tenth row is held out.
                NLPD is the mean negative log density of the test targets, and coverage their share inside the 95% intervals.
                LightGBM stops early on a tenth of the training rows, whose errors also give it a constant sd. Its time leaves
                out its imports. The targets hold for the means. A single table only guards against a regression of 5%.""");
        ResultTable table =
                report.table("fits", "The panel", "data", "rows", "side", "RMSE", "NLPD", "coverage", "seconds");
        List<Score> ours = new ArrayList<>(), release = new ArrayList<>(), boosting = new ArrayList<>();
        for (RealData data : RealData.panel()) {
            Split split = data.split(session);
            Sides.Pair fits = Sides.besideRelease(session, 1, Sides.defaultFit(session, split));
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
            report.add(Comparison.atMost(
                    data + " RMSE", THREADS, ours.getLast().rmse, 1.05, RELEASE, release.getLast().rmse, "RMSE"));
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
