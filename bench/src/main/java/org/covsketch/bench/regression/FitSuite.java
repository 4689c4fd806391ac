package org.covsketch.bench.regression;

import static org.covsketch.bench.peer.Sides.THREADS;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.covsketch.bench.harness.Command;
import org.covsketch.bench.harness.Command.Usage;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.RealData;
import org.covsketch.bench.harness.RealData.Split;
import org.covsketch.bench.harness.ResultTable;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.bench.peer.Release;
import org.covsketch.bench.peer.Sides;

/** The whole default fit, against the release and against exact processes that learn their kernels. */
public final class FitSuite {
    private static final String SCIKIT_LEARN = "scikit-learn GaussianProcessRegressor";

    private FitSuite() {}

    public static void headline(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        report.note("""
                Ours is the whole default command on the raw table. Peers get abalone's rows coded and standardised.
                scikit-learn's whole script is timed. It learns `ConstantKernel * Matern(nu=1.5) + WhiteKernel` with one
                shared length and no restarts, and writes means and standard deviations, as we do.""");
        ResultTable table = report.table("sides", "Each side", "data", "side", "seconds", "score", "value");
        var snelson = new Split(RealData.file("snelson_train.csv"), RealData.file("snelson_test_inputs.csv"));
        race(session, report, table, "Snelson", snelson, snelson, "logLikelihood", session.size(5, 1));
        Split abalone = RealData.ABALONE.split(session);
        race(session, report, table, "abalone", abalone, Standardised.write(session, abalone), "rmse", 1);
        report.add(Sides.besideRelease(session, 1, Sides.defaultFit(session, RealData.CALIFORNIA.split(session)))
                .comparison("California, whole fit", 1));
    }

    private static void race(
            Measurer session,
            SuiteReport report,
            ResultTable table,
            String data,
            Split raw,
            Split numbers,
            String score,
            int turns)
            throws IOException, InterruptedException {
        Command fit = Sides.defaultFit(session, raw);
        List<String> names = List.of("covsketch", Release.LATEST.toString(), SCIKIT_LEARN);
        List<Optional<Usage>> sides = Sides.inTurns(
                session,
                turns,
                Usage::seconds,
                List.of(
                        Optional.of(fit),
                        Release.LATEST.inPlaceOfOurs(session, fit),
                        Sides.python(session, "sklearn", "sklearn_gp.py", numbers.train(), numbers.test())));
        for (int i = 0; i < sides.size(); i++) {
            table.row(
                    data, names.get(i), Sides.timing(sides.get(i)).seconds(), score, Sides.number(sides.get(i), score));
            if (i > 0) {
                report.add(Comparison.ofTimes(
                        data + ", whole fit",
                        THREADS,
                        Sides.timing(sides.getFirst()),
                        names.get(i),
                        Sides.timing(sides.get(i)),
                        1));
            }
        }
    }

    public static void smile(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        Split raw = RealData.ABALONE.split(session), numbers = Standardised.write(session, raw);
        Usage ours = session.once(Sides.defaultFit(session, raw));
        Optional<Usage> smile = Sides.once(session, Sides.smile(session, "exact", numbers.train(), numbers.test()));
        report.add(Comparison.ofTimes(
                "abalone, whole fit",
                THREADS,
                ours.seconds(),
                "Smile exact fit, tuned",
                Sides.number(smile, "seconds"),
                10));
        report.note("""
                Smile tunes a `GaussianKernel`'s length and the noise for up to 100 iterations. Its time leaves out the start
                of its JVM. Its Matérn kernel is not used, because the gradient that it gives disagrees with finite
                differences. Its RMSE is %.4g, and its libraries: %s.""".formatted(Sides.number(smile, "rmse"), Sides.libraries(smile)));
    }
}
