package org.covsketch.bench.regression;

import static org.covsketch.bench.regression.Sides.THREADS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.bench.harness.Command.Usage;
import org.covsketch.bench.harness.Comparison;
import org.covsketch.bench.harness.Measurer;
import org.covsketch.bench.harness.RealData;
import org.covsketch.bench.harness.RealData.Split;
import org.covsketch.bench.harness.ResultTable;
import org.covsketch.bench.harness.SuiteReport;
import org.covsketch.cli.table.Roles;
import org.covsketch.cli.table.Table;
import org.covsketch.cli.table.TableFormat;
import org.covsketch.cli.table.TableReader;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Prior;
import org.covsketch.gp.learn.Hyperparameters;
import org.covsketch.gp.learn.Learner;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/** How well the default learns: on a turned map, with many categories, and beside the exact likelihood's optimum. */
public final class StructureSuite {
    private static final int SITES = 150;

    private StructureSuite() {}

    public static void turnsAndCategories(Measurer session, SuiteReport report)
            throws IOException, InterruptedException {
        report.note("""
                The default fit of MODIS with the coordinates of both files turned, and of a table with a column of 150
                sites beside the same table with two numeric inputs in its place. Each site has an offset and a place,
                and the target is sin 6u plus the offset and noise. The two tables take three turns.""");
        ResultTable table = report.table("turns", "MODIS", "degrees", "kernel", "RMSE", "coverage", "seconds");
        Split map = RealData.MODIS.split(session);
        for (int degrees : new int[] {30, 75, 135}) {
            var turned = new Split(
                    turn(map.train(), degrees, session.scratch("turned-train.csv")),
                    turn(map.test(), degrees, session.scratch("turned-test.csv")));
            Usage fit = session.once(Sides.defaultFit(session, turned));
            report.add(Comparison.atMost(
                    "MODIS turned by " + degrees + "°", THREADS, fit.number("rmse"), 1, "ceiling", 1.70, "RMSE"));
            table.row(
                    degrees,
                    AccuracySuite.family(Sides.text(fit, "kernel")),
                    fit.number("rmse"),
                    fit.number("coverage95"),
                    fit.seconds());
        }
        for (int rows : new int[] {session.size(3000, 200), session.size(30_000, 300)}) {
            List<Optional<Usage>> sides = Sides.inTurns(
                    session,
                    session.size(3, 1),
                    Usage::seconds,
                    List.of(
                            Optional.of(session.covsketch(
                                    "fit",
                                    sites(session.scratch("labels.csv"), rows, true),
                                    "--threads",
                                    THREADS,
                                    "--json")),
                            Optional.of(session.covsketch(
                                    "fit",
                                    sites(session.scratch("places.csv"), rows, false),
                                    "--threads",
                                    THREADS,
                                    "--json"))));
            report.add(Comparison.ofTimes(
                            SITES + " categories, " + rows + " rows",
                            THREADS,
                            sides.getFirst().orElseThrow().seconds(),
                            "two numeric inputs",
                            sides.getLast().orElseThrow().seconds(),
                            1)
                    .withoutPeer());
        }
    }

    public static void optimum(Measurer session, SuiteReport report) throws IOException {
        report.note("""
                The default learns from a random 5000 training rows of each set, or all if there are fewer, without any
                that repeat another's inputs: with exact copies the likelihood has no maximum. The same kernel is then
                learned on the exact likelihood, starting from the default's values among others. The gap is how much
                higher that log likelihood is than the exact one at the default's values.""");
        ResultTable table =
                report.table("gaps", "The gaps", "data", "rows", "ended on", "kernel", "log likelihood", "gap");
        for (RealData data : RealData.values()) {
            Table whole = new TableReader(TableFormat.DETECT, System.err::println, true)
                    .training(data.split(session).train(), Roles.DEFAULT);
            Table rows = whole.select(distinctSample(whole, 5000));
            Prior prior = Prior.defaults().withCategories(rows.schema().numberedInputs());
            Hyperparameters learned = Learner.learn(rows.inputs(), rows.target(), prior, 0, Workers.common());
            Prior from = prior.withKernel(learned.kernel()).withNoise(learned.noise());
            double reached =
                    exactLogLikelihood(rows, from.withMean(learned.mean()).fixed());
            double gap = Math.max(0, exactLogLikelihood(rows, from.withLikelihood(Prior.Likelihood.EXACT)) - reached);
            report.add(Comparison.atMost(data + " gap", THREADS, Math.max(gap, 0.01), 1, "ceiling", 25, "nats"));
            table.row(
                    data,
                    rows.rows(),
                    String.valueOf(learned.likelihood()),
                    AccuracySuite.family(learned.kernel().toString()),
                    reached,
                    gap);
        }
    }

    private static double exactLogLikelihood(Table rows, Prior prior) {
        return GaussianProcess.fit(
                        rows.inputs().toRows(),
                        rows.target(),
                        prior,
                        Options.defaults().withMethod(Method.EXACT))
                .logLikelihood();
    }

    private static int[] distinctSample(Table table, int most) {
        var seen = new HashSet<String>();
        return Arrays.stream(Seeds.sample(Seeds.stream(0, "rows"), table.rows(), table.rows()))
                .filter(row -> seen.add(Arrays.toString(table.inputs().row(row))))
                .limit(most)
                .toArray();
    }

    private static Path turn(Path from, int degrees, Path to) throws IOException {
        double cos = Math.cos(Math.toRadians(degrees)), sin = Math.sin(Math.toRadians(degrees));
        List<String> lines = Files.readAllLines(from);
        Stream<String> turned = lines.stream().skip(1).map(line -> {
            String[] cells = line.split(",", -1);
            double x = Double.parseDouble(cells[0]), y = Double.parseDouble(cells[1]);
            return (cos * x - sin * y) + "," + (sin * x + cos * y) + "," + cells[2];
        });
        return Files.write(
                to, Stream.concat(Stream.of(lines.getFirst()), turned).toList());
    }

    private static Path sites(Path file, int rows, boolean byLabel) throws IOException {
        var random = new SplittableRandom(1);
        double[] places = random.doubles(2 * SITES).toArray(),
                offsets = random.doubles(SITES, -1.7, 1.7).toArray();
        var text = new StringBuilder(byLabel ? "site,u,y\n" : "east,north,u,y\n");
        for (int i = 0; i < rows; i++) {
            int site = random.nextInt(SITES);
            double u = random.nextDouble(), y = offsets[site] + Math.sin(6 * u) + 0.3 * random.nextGaussian();
            text.append(
                    (byLabel ? "s" + site : places[2 * site] + "," + places[2 * site + 1]) + "," + u + "," + y + "\n");
        }
        return Files.writeString(file, text);
    }
}
