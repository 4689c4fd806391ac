package org.covsketch.bench.regression;

import static org.covsketch.bench.regression.Sides.THREADS;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.covsketch.bench.harness.Command.Usage;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.RealData;
import org.covsketch.bench.harness.RealData.Split;
import org.covsketch.bench.harness.ResultTable;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.bench.harness.Timing;

/** The whole default fit of small tables, against exact processes that learn their kernels. */
public final class LearningSuite {
    private static final double PATIENCE_SECONDS = 120;
    private static final String SCRIPT = "sklearn_gp.py";
    private static final String SCIKIT_LEARN = "scikit-learn GaussianProcessRegressor";
    private static final String SCIKIT_LEARN_SETUP = """
            scikit-learn's whole script is timed, imports included. It learns `ConstantKernel * Matern(nu=1.5) +
            WhiteKernel` with one shared length, from variance 1, length √inputs and noise 0.5, with `normalize_y` and
            no restarts. It then writes means and standard deviations, as we do.""";

    private LearningSuite() {}

    public static void abalone(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        Split raw = RealData.ABALONE.split(session), standard = Standardised.write(session, raw);
        Usage ours = session.median(Sides.defaultFit(session, raw));
        report.note("Ours is the whole default command on the raw table, which learns a length for each input and"
                + " chooses the smoothness. The peers get the same rows already coded and standardised, and run once.");
        report.note(SCIKIT_LEARN_SETUP);
        report.note("""
                Smile tunes a `GaussianKernel`'s length and the noise from the same start, on normalised targets, for
                up to 100 iterations at its default tolerance. Its time covers reading, fitting and predicting means,
                and leaves out the start of its JVM. Its Matérn kernel is not used, because the gradient that it gives
                disagrees with finite differences.""");
        report.note(
                "A peer is stopped after two minutes. It then has no RMSE, and its ratio is a lower bound, which can"
                        + " show that a target is met but not that it is missed.");
        ResultTable table = report.table("sides", "Each side", "side", "seconds", "RMSE", "libraries");
        table.row("covsketch", ours.seconds(), ours.number("rmse"), "");

        var race = new Race(report, table, ours.timing(), SCIKIT_LEARN, 20);
        Optional<Usage> peer = Sides.once(
                session, Sides.scikitLearn(session, SCRIPT, standard.train(), standard.test(), PATIENCE_SECONDS));
        race.finish(peer, peer.map(Usage::seconds).orElse(Double.NaN));

        race = new Race(report, table, ours.timing(), "Smile exact fit, tuned", 10);
        peer = Sides.once(session, Sides.smile(session, "exact", standard.train(), standard.test(), PATIENCE_SECONDS));
        race.finish(peer, Sides.number(peer, "seconds"));
    }

    public static void snelson(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        var split = new Split(RealData.file("snelson_train.csv"), RealData.file("snelson_test_inputs.csv"));
        List<Optional<Usage>> sides = Sides.inTurns(
                session,
                session.size(15, 1),
                Usage::seconds,
                List.of(
                        Optional.of(Sides.defaultFit(session, split)),
                        Sides.scikitLearn(session, SCRIPT, split.train(), split.test())));
        Usage ours = sides.getFirst().orElseThrow();
        Optional<Usage> peer = sides.getLast();
        double theirs = peer.map(Usage::seconds).orElse(Double.NaN);
        report.add(
                Comparison.ofTimes("Snelson, whole fit", THREADS, ours.timing(), SCIKIT_LEARN, Sides.timing(peer), 1.2)
                        .headlineIf(true));
        report.note("Ours is the whole default command. Both sides fit 200 rows and predict at 301 points. Those have"
                + " no targets, so the fits are compared by their log marginal likelihoods."
                + " The sides take fifteen turns, and the median counts.");
        report.note(SCIKIT_LEARN_SETUP);
        ResultTable table = report.table("sides", "Each side", "side", "seconds", "log likelihood", "libraries");
        table.row("covsketch", ours.seconds(), ours.number("logLikelihood"), "");
        table.row(SCIKIT_LEARN, theirs, Sides.number(peer, "logLikelihood"), Sides.libraries(peer));
    }

    /** A comparison on abalone with a peer that may have to be stopped. */
    private record Race(SuiteReport report, ResultTable table, Timing ours, String peer, double target) {
        void finish(Optional<Usage> run, double seconds) {
            boolean stopped = Sides.number(run, "stopped") == 1;
            String name = stopped ? peer + " (stopped: lower bound)" : peer;
            report.add(Comparison.ofTimes("abalone, whole fit", THREADS, ours, name, Timing.once(seconds), target)
                    .headlineIf(true));
            table.row(name, seconds, stopped ? Double.NaN : Sides.number(run, "rmse"), Sides.libraries(run));
        }
    }
}
