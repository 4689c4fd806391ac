package org.covsketch.bench.regression;

import static org.covsketch.bench.peer.Sides.THREADS;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.covsketch.bench.harness.Command.Usage;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.RealData;
import org.covsketch.bench.harness.RealData.Split;
import org.covsketch.bench.harness.SuiteReport;

/** What several targets, joint draws and leaving rows out add to a fit. Each figure is one run of a whole command. */
public final class ReuseSuite {
    private static final List<String> TEMPERATURES = List.of("temp100", "temp150", "temp200");

    private ReuseSuite() {}

    public static void run(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        severalTargets(session, report);
        draws(session, report);
        Split casp = RealData.CASP.split(session);
        double plain = fit(session, casp.train()).seconds(),
                leavingOut = fit(session, casp.train(), "--folds", "loo").seconds();
        report.add(
                Comparison.atMost("CASP with --folds loo", THREADS, leavingOut, 1.5, "our fit without it", plain, "s"));
    }

    private static void severalTargets(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        Split argo = RealData.everyTenth(session, "argo2016.csv.gz");
        Usage joint = fit(
                session,
                argo.train(),
                "--test",
                argo.test(),
                "--target",
                "temp100",
                "--target",
                "temp150",
                "--target",
                "temp200");
        double seconds = 0;
        for (String target : TEMPERATURES) {
            Usage alone =
                    fit(session, argo.train(), "--test", argo.test(), "--inputs", "lon,lat,day", "--target", target);
            seconds += alone.seconds() / TEMPERATURES.size();
            double rmse = joint.after("\"name\" : \"" + target).number("rmse");
            report.add(Comparison.atMost(
                    "Argo " + target + " among three, RMSE",
                    THREADS,
                    rmse,
                    1.05,
                    "our fit of it alone",
                    alone.number("rmse"),
                    "RMSE"));
        }
        report.add(Comparison.atMost(
                "Argo's three temperatures", THREADS, joint.seconds(), 1.4, "our mean fit of one", seconds, "s"));
    }

    private static void draws(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        Split modis = RealData.MODIS.split(session);
        Path model = session.scratch("modis.model");
        Usage fit = fit(session, modis.train(), "--model", model);
        Usage draw = session.once(session.covsketch(
                        "draw",
                        model,
                        modis.test(),
                        "--count",
                        100,
                        "--output",
                        session.scratch("draws.csv"),
                        "--threads",
                        THREADS)
                .with("JAVA_OPTS", "-Xmx1500m"));
        String name = "100 draws at MODIS's test cells";
        report.add(Comparison.atMost(name, THREADS, draw.seconds(), 1, "our fit", fit.seconds(), "s"));
        report.note("The draws run in a heap of 1.5 GB, and reach %.0f MB in all.".formatted(draw.peakMegabytes()));
    }

    private static Usage fit(Measurer session, Object... arguments) throws IOException, InterruptedException {
        return session.once(session.covsketch(
                Stream.concat(Stream.of("fit", "--json", "--threads", THREADS), Arrays.stream(arguments))
                        .toArray()));
    }
}
