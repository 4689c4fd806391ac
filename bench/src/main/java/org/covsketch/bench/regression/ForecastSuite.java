package org.covsketch.bench.regression;

import static org.covsketch.bench.regression.Sides.THREADS;

import java.io.IOException;
import java.nio.file.Files;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.covsketch.bench.harness.Command;
import org.covsketch.bench.harness.Command.Usage;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.RealData;
import org.covsketch.bench.harness.RealData.Split;
import org.covsketch.bench.harness.ResultTable;
import org.covsketch.bench.harness.SuiteReport;

/** Forecasts and a map of the globe, with no kernel given. */
public final class ForecastSuite {
    private static final String RELEASE = "release 0.1.0";
    private static final int HOURS = 2 * 365 * 24;
    private static final int HOURS_AHEAD = 14 * 24;

    private ForecastSuite() {}

    public static void run(Measurer session, SuiteReport report) throws IOException, InterruptedException {
        report.note("""
                One run of `bin/covsketch fit TRAIN --test TEST` on each. CO₂ is Mauna Loa's weekly series up to 1999,
                tested on 2000 and 2001. The hourly series are generated: two years with a daily and a weekly cycle,
                tested on the next two weeks. The second adds a trend and autoregressive weather to the noise. Argo is
                `temp100` with `--inputs lon,lat,day --sphere lon,lat`, and every tenth row held out. The release is
                the launcher that `COVSKETCH_RELEASE` names.""");
        ResultTable table = report.table(
                "fits", "The fits", "data", "rows", "RMSE", "coverage", "seconds", "release RMSE", "release seconds");

        Usage co2 = compare(session, table, "CO₂", Sides.defaultFit(session, co2(session))).ours;
        double coverage = co2.number("coverage95");
        report.add(Comparison.atMost("CO₂ forecast RMSE", THREADS, co2.number("rmse"), 1, "ceiling", 1, "RMSE"));
        report.add(
                new Comparison("CO₂ forecast coverage", "floor", coverage / 0.8, 1, coverage, 0.8, "share", THREADS));

        for (boolean weather : new boolean[] {false, true}) {
            String name = weather ? "hourly with weather" : "hourly";
            Runs runs = compare(session, table, name, Sides.defaultFit(session, hourly(session, weather)));
            report.add(Comparison.atMost(
                    name + " time",
                    THREADS,
                    runs.ours.seconds(),
                    2,
                    RELEASE,
                    runs.release.map(Usage::seconds).orElse(Double.NaN),
                    "s"));
        }

        Split floats = RealData.everyTenth(session, "argo2016.csv.gz");
        Usage argo = session.once(session.covsketch(
                "fit",
                floats.train(),
                "--test",
                floats.test(),
                "--target",
                "temp100",
                "--inputs",
                "lon,lat,day",
                "--sphere",
                "lon,lat",
                "--threads",
                THREADS,
                "--json"));
        table.row(
                "Argo",
                (int) argo.number("rows"),
                argo.number("rmse"),
                argo.number("coverage95"),
                argo.seconds(),
                "",
                "");
        report.add(Comparison.atMost("Argo RMSE", THREADS, argo.number("rmse"), 1, "ceiling", 0.96, "RMSE"));
    }

    private static Runs compare(Measurer session, ResultTable table, String name, Command command)
            throws IOException, InterruptedException {
        Usage ours = session.once(command);
        Optional<Usage> release = Sides.once(session, Sides.release(session, command));
        table.row(
                name,
                (int) ours.number("rows"),
                ours.number("rmse"),
                ours.number("coverage95"),
                ours.seconds(),
                Sides.number(release, "rmse"),
                release.map(Usage::seconds).orElse(Double.NaN));
        return new Runs(ours, release);
    }

    private static Split co2(Measurer session) throws IOException {
        List<String> lines = Files.readAllLines(RealData.file("mauna_loa_co2_weekly.csv")),
                rows = lines.subList(1, lines.size());
        int end = (int) rows.stream().filter(row -> row.compareTo("2000") < 0).count();
        return write(
                session,
                lines.getFirst(),
                rows.subList(session.size(0, end - 200), end),
                rows.subList(end, rows.size()));
    }

    private static Split hourly(Measurer session, boolean weather) throws IOException {
        var random = new SplittableRandom(1);
        int hours = session.size(HOURS, 200);
        List<String> rows = new ArrayList<>();
        double anomaly = 0;
        for (int hour = 0; hour < hours + HOURS_AHEAD; hour++) {
            double day = 2 * Math.PI * hour / 24;
            anomaly = 0.95 * anomaly + 0.15 * random.nextGaussian();
            double load =
                    10 + 3 * Math.sin(day) + Math.cos(2 * day) + 1.5 * Math.sin(day / 7) + 0.3 * random.nextGaussian();
            rows.add(LocalDateTime.of(2019, 3, 1, 0, 0).plusHours(hour) + ","
                    + (float) (weather ? load + anomaly + hour / 1e4 : load));
        }
        return write(session, "time,load", rows.subList(0, hours), rows.subList(hours, rows.size()));
    }

    private static Split write(Measurer session, String header, List<String> train, List<String> test)
            throws IOException {
        return new Split(
                Files.write(
                        session.scratch("series-train.csv"),
                        Stream.concat(Stream.of(header), train.stream()).toList()),
                Files.write(
                        session.scratch("series-test.csv"),
                        Stream.concat(Stream.of(header), test.stream()).toList()));
    }

    private record Runs(Usage ours, Optional<Usage> release) {}
}
