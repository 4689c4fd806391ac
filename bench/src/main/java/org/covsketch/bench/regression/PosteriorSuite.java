package org.covsketch.bench.regression;

import static org.covsketch.bench.peer.Sides.THREADS;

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
import org.covsketch.bench.peer.Sides;

/** The default posterior against the default fit, on two public data sets. */
public final class PosteriorSuite {
    private static final List<RealData> DATA = List.of(RealData.ABALONE, RealData.CALIFORNIA);
    private static final List<String> PARAMETERS = List.of("variance", "length", "noise");

    private PosteriorSuite() {}

    public static void run(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        report.note("""
                One run of `bin/covsketch fit TRAIN --test TEST --predictions FILE` on each set, and right after it one of
                `sample` with the same flags. Every tenth row is held out. The seconds include start-up, learning and
                predictions. R-hat and the effective draws are those of the worst parameter. The draws are independent, so
                these two check the sampler's output and say nothing of how well its grid resolves the posterior.""");
        ResultTable table = report.table(
                "default-posteriors",
                "The default posteriors",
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
                "R-hat",
                "effective draws",
                "seconds",
                "fit's seconds",
                "peak MB");
        for (RealData data : DATA) {
            Split split = data.split(session);
            Command fitting = Sides.defaultFit(session, split);
            Usage fit = session.once(fitting), sample = session.once(sampling(fitting));
            report.add(Comparison.atMost(
                    data + " posterior's RMSE",
                    THREADS,
                    sample.numberAt("test.rmse"),
                    1.05,
                    "fit",
                    fit.numberAt("test.rmse"),
                    "RMSE"));
            report.add(Comparison.atMost(
                    data + " posterior's time", THREADS, sample.seconds(), 10, "fit", fit.seconds(), "s"));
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
                    each(sample, "rhat").max().orElseThrow(),
                    each(sample, "ess").min().orElseThrow(),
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

    private static DoubleStream each(Usage sample, String key) {
        return PARAMETERS.stream().mapToDouble(name -> sample.numberAt("parameters." + name + "." + key));
    }
}
