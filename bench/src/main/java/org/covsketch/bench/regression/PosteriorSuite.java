package org.covsketch.bench.regression;

import static org.covsketch.bench.regression.Sides.THREADS;

import java.io.IOException;
import java.util.List;
import java.util.stream.DoubleStream;
import org.covsketch.bench.harness.Command;
import org.covsketch.bench.harness.Command.Usage;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.RealData;
import org.covsketch.bench.harness.RealData.Split;
import org.covsketch.bench.harness.ResultTable;
import org.covsketch.bench.harness.SuiteReport;

/** The default posterior against the default fit, on four public data sets. */
public final class PosteriorSuite {
    private static final List<RealData> DATA =
            List.of(RealData.ABALONE, RealData.GALAXIES, RealData.SARCOS, RealData.CALIFORNIA);
    private static final List<String> PARAMETERS = List.of("variance", "length", "noise");
    private static final double MOST_RMSE_RATIO = 1.05, MOST_TIME_RATIO = 10;
    private static final double LEAST_COVERAGE = 0.92, MOST_COVERAGE = 0.98;
    private static final double MOST_RHAT = 1.05, LEAST_ESS = 400;

    private PosteriorSuite() {}

    public static void run(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        report.note("""
                One run of `bin/covsketch fit TRAIN --test TEST --predictions FILE` on each set, and right after it one of
                `sample` with the same flags. Every tenth row is held out. The seconds include start-up, learning and
                predictions. R-hat and the effective draws are those of the worst parameter. The draws are independent, so
                these two check the sampler's output and say nothing of how well its grid resolves the posterior.""");
        ResultTable table = report.table(
                "posteriors",
                "The posteriors",
                "data",
                "rows",
                "method",
                "residual",
                "length",
                "length's sd",
                "noise",
                "noise's sd",
                "RMSE",
                "fit's RMSE",
                "coverage",
                "seconds",
                "fit's seconds",
                "peak MB");
        for (RealData data : DATA) {
            Split split = data.split(session);
            Command fitting = Sides.defaultFit(session, split);
            Usage fit = session.once(fitting), sample = session.once(sampling(fitting));
            compare(data, sample, fit).forEach(report::add);
            table.row(
                    data,
                    (int) sample.number("rows"),
                    Sides.text(sample, "method"),
                    Sides.text(sample, "residual"),
                    sample.numberAt("parameters.length.mean"),
                    sample.numberAt("parameters.length.sd"),
                    sample.numberAt("parameters.noise.mean"),
                    sample.numberAt("parameters.noise.sd"),
                    sample.numberAt("test.rmse"),
                    fit.numberAt("test.rmse"),
                    sample.numberAt("test.coverage95"),
                    sample.seconds(),
                    fit.seconds(),
                    sample.peakMegabytes());
        }
    }

    private static Command sampling(Command fit) {
        return new Command(
                fit.words().stream()
                        .map(word -> word.equals("fit") ? "sample" : word)
                        .toList(),
                fit.environment());
    }

    private static List<Comparison> compare(RealData data, Usage sample, Usage fit) {
        double coverage = sample.numberAt("test.coverage95");
        return List.of(
                Comparison.atMost(
                        data + " RMSE",
                        THREADS,
                        sample.numberAt("test.rmse"),
                        MOST_RMSE_RATIO,
                        "fit",
                        fit.numberAt("test.rmse"),
                        "RMSE"),
                atLeast(data + " coverage", coverage, LEAST_COVERAGE, "share"),
                Comparison.atMost(data + " coverage", THREADS, coverage, 1, "ceiling", MOST_COVERAGE, "share"),
                Comparison.atMost(
                        data + " R-hat",
                        THREADS,
                        each(sample, "rhat").max().orElseThrow(),
                        1,
                        "ceiling",
                        MOST_RHAT,
                        "R-hat"),
                atLeast(data + " effective draws", each(sample, "ess").min().orElseThrow(), LEAST_ESS, "draws"),
                Comparison.atMost(
                        data + " time", THREADS, sample.seconds(), MOST_TIME_RATIO, "fit", fit.seconds(), "s"));
    }

    private static Comparison atLeast(String name, double ours, double floor, String unit) {
        return new Comparison(name, "floor", ours / floor, 1, ours, floor, unit, THREADS);
    }

    private static DoubleStream each(Usage sample, String key) {
        return PARAMETERS.stream().mapToDouble(name -> sample.numberAt("parameters." + name + "." + key));
    }
}
