package org.covsketch.bench.regression;

import static org.covsketch.bench.regression.Sides.THREADS;

import java.io.IOException;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.covsketch.bench.harness.Command;
import org.covsketch.bench.harness.Command.Usage;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.RealData;
import org.covsketch.bench.harness.ResultTable;
import org.covsketch.bench.harness.SuiteReport;

/** The default fit's test error, coverage and time on eight public data sets. */
public final class AccuracySuite {
    private static final double LEAST_COVERAGE = 0.92;
    private static final double MOST_COVERAGE = 0.98;

    private static final String RELEASE = "release 0.1.0";

    private AccuracySuite() {}

    public static void run(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        report.note("""
                One run of `bin/covsketch fit TRAIN --test TEST --predictions FILE` on each set, with the same defaults
                for all. kin40k, pol and MODIS have their own test files. Of the others, every tenth row is held out.
                Coverage is the share of test targets inside their 95% intervals. The best entry in the MODIS
                competition (Heaton et al. 2019) had an RMSE of 1.53. The times of release 0.1.0 come from the launcher
                that `COVSKETCH_RELEASE` names, run right after ours.""");
        ResultTable table = report.table(
                "fits",
                "The fits",
                "data",
                "rows",
                "method",
                "residual",
                "rank",
                "kernel",
                "RMSE",
                "MAE",
                "coverage",
                "seconds",
                "peak MB");
        double ours = 1, theirs = 1, root = 1.0 / RealData.values().length;
        for (RealData data : RealData.values()) {
            Command command = Sides.defaultFit(session, data.split(session));
            Usage fit = session.once(command);
            double release = Sides.once(session, Sides.release(session, command))
                    .map(Usage::seconds)
                    .orElse(Double.NaN);
            report.add(Comparison.atMost(data + " time", THREADS, fit.seconds(), 2, RELEASE, release, "s"));
            ours *= Math.pow(fit.seconds(), root);
            theirs *= Math.pow(release, root);
            double rmse = fit.number("rmse"), coverage = fit.number("coverage95");
            report.add(Comparison.atMost(data + " RMSE", THREADS, rmse, 1, "ceiling", ceiling(data), "RMSE"));
            String name = data + " coverage";
            report.add(new Comparison(
                    name, "floor", coverage / LEAST_COVERAGE, 1, coverage, LEAST_COVERAGE, "share", THREADS));
            report.add(Comparison.atMost(name, THREADS, coverage, 1, "ceiling", MOST_COVERAGE, "share"));
            table.row(
                    data,
                    (int) fit.number("rows"),
                    Sides.text(fit, "method"),
                    Sides.text(fit, "residual"),
                    (int) fit.number("rank"),
                    family(Sides.text(fit, "kernel")),
                    rmse,
                    fit.number("mae"),
                    coverage,
                    fit.seconds(),
                    fit.peakMegabytes());
        }
        report.add(Comparison.atMost("geometric mean of the times", THREADS, ours, 1, RELEASE, theirs, "s"));
    }

    /** The most test RMSE that is accepted, in the target's units. */
    private static double ceiling(RealData data) {
        return switch (data) {
            case ABALONE -> 2.00;
            case KIN40K -> 0.108;
            case POL -> 3.35;
            case CALIFORNIA -> 42_900;
            case CASP -> 3.30;
            case SARCOS -> 1.92;
            case GALAXIES -> 0.0275;
            case MODIS -> 1.55;
        };
    }

    /** Shortens {@code 2 * matern(nu=1.5, length=[1, 2])} to {@code matern 1.5}. */
    static String family(String expression) {
        return Pattern.compile("(\\w+)\\((?:nu=([^,)]+))?")
                .matcher(expression)
                .results()
                .map(term -> term.group(2) == null ? term.group(1) : term.group(1) + " " + term.group(2))
                .collect(Collectors.joining(", "));
    }
}
