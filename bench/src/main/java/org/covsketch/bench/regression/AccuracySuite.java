package org.covsketch.bench.regression;

import static org.covsketch.bench.regression.Sides.THREADS;

import java.io.IOException;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.covsketch.bench.harness.Command.Usage;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.RealData;
import org.covsketch.bench.harness.ResultTable;
import org.covsketch.bench.harness.SuiteReport;

/** The default fit's test error and coverage on eight public data sets. */
public final class AccuracySuite {
    private static final double LEAST_COVERAGE = 0.91;
    private static final double MOST_COVERAGE = 0.98;

    private AccuracySuite() {}

    public static void run(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        report.note("""
                One run of `bin/covsketch fit TRAIN --test TEST --predictions FILE` on each set, with the same defaults
                for all. kin40k, pol and MODIS have their own test files. Of the others, every tenth row is held out.
                Coverage is the share of test targets inside their 95% intervals. The best entry in the MODIS
                competition (Heaton et al. 2019) had an RMSE of 1.53.""");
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
        for (RealData data : RealData.values()) {
            Usage fit = session.once(Sides.defaultFit(session, data.split(session)));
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
    }

    /** The most test RMSE that is accepted, in the target's units. */
    private static double ceiling(RealData data) {
        return switch (data) {
            case ABALONE, SARCOS -> 2.05;
            case KIN40K -> 0.118;
            case POL -> 3.9;
            case CALIFORNIA -> 46_000;
            case CASP -> 3.45;
            case GALAXIES -> 0.028;
            case MODIS -> 1.62;
        };
    }

    /** Shortens {@code 2 * matern(nu=1.5, length=[1, 2])} to {@code matern 1.5}. */
    private static String family(String expression) {
        return Pattern.compile("(\\w+)\\((?:nu=([^,)]+))?")
                .matcher(expression)
                .results()
                .map(term -> term.group(2) == null ? term.group(1) : term.group(1) + " " + term.group(2))
                .collect(Collectors.joining(", "));
    }
}
