package org.covsketch.bench.harness;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.covsketch.cli.matrix.MatrixReader;
import org.covsketch.cli.table.Batch;
import org.covsketch.cli.table.Batches;
import org.covsketch.cli.table.Roles;
import org.covsketch.cli.table.Source;
import org.covsketch.cli.table.Table;
import org.covsketch.cli.table.TableFormat;
import org.covsketch.cli.table.TableReader;
import org.covsketch.matrix.Matrix;
import org.jspecify.annotations.Nullable;

/** Public regression data, kept outside the repository because some of it may not be redistributed. */
public enum RealData {
    ABALONE("abalone", "abalone.csv", null),
    KIN40K("kin40k", "kin40k_train.csv", "kin40k_test.csv.gz"),
    POL("pol", "pol_train.csv", "pol_test.csv"),
    CALIFORNIA("California", "california_housing.csv", null),
    CASP("CASP", "casp.csv.gz", null),
    /** Its published test rows are also among its training rows, so the training file is split. */
    SARCOS("SARCOS", "sarcos_train.csv.gz", null),
    GALAXIES("SDSS galaxies", "sdss_galaxies.csv.gz", null),
    QUASARS("SDSS quasars", "sdss_quasars.csv", null),
    ENERGY("energy", "energy.csv", null),
    SML("sml", "sml.csv.gz", null),
    ELEVATORS("elevators", "elevators.csv.gz", null),
    KEGG("keggdirected", "keggdirected.csv.gz", null),
    MODIS("MODIS", "modis_lst_train.csv.gz", "modis_lst_test.csv.gz");

    private static final int SMOKE_ROWS = 200;

    private final String title;
    private final String source;
    private final @Nullable String testSource;

    RealData(String title, String source, @Nullable String testSource) {
        this.title = title;
        this.source = source;
        this.testSource = testSource;
    }

    /** Returns the tables that the defaults are judged on. MODIS is a map, and is judged apart. */
    public static Set<RealData> panel() {
        return EnumSet.range(ABALONE, KEGG);
    }

    public static boolean isPresent() {
        return Files.isDirectory(folder());
    }

    /** Returns all the training file's numbers. */
    public Matrix all() {
        return new MatrixReader(TableFormat.DETECT, _ -> {}).read(file(source)).matrix();
    }

    /** Returns a suite's body that, where the data are absent, reports that it was skipped. */
    public static Suite.Body orSkip(Suite.Body body) {
        return (session, report) -> {
            if (isPresent()) {
                body.run(session, report);
            } else {
                report.skip("found no real data. Put them in `../shared/data` beside the repository, or name"
                        + " their folder in `COVSKETCH_DATA`. `docs/benchmarks.md` lists the files.");
            }
        };
    }

    /** Returns the absolute path of any file of the collection. */
    public static Path file(String name) {
        return folder().resolve(name);
    }

    private static Path folder() {
        String given = System.getenv().getOrDefault("COVSKETCH_DATA", "");
        return Path.of(given.isEmpty() ? "../shared/data" : given).toAbsolutePath();
    }

    /**
     * Writes the set to the session's scratch as plain CSV. Every tenth row is held out, unless the set comes with a
     * test file. A smoke run takes only the first rows.
     */
    public Split split(Measurer session) throws IOException {
        return split(session, source, testSource);
    }

    /** Does the same for any file of the collection, which has no test file. */
    public static Split everyTenth(Measurer session, String source) throws IOException {
        return split(session, source, null);
    }

    private static Split split(Measurer session, String source, @Nullable String testSource) throws IOException {
        int most = session.size(Integer.MAX_VALUE, SMOKE_ROWS);
        var split = new Split(session.scratch(source + "-train.csv"), session.scratch(source + "-test.csv"));
        List<String> lines = lines(source, most);
        if (testSource == null) {
            write(split.train, lines, row -> row % 10 != 0);
            write(split.test, lines, row -> row % 10 == 0);
        } else {
            write(split.train, lines, _ -> true);
            write(split.test, lines(testSource, most), _ -> true);
        }
        return split;
    }

    private static List<String> lines(String name, int mostRows) throws IOException {
        try (var reader = new BufferedReader(
                Source.of(file(name), null, System.err::println).open())) {
            return reader.lines().limit(1L + mostRows).toList();
        }
    }

    /** Writes the header and the chosen rows, which count from 1. */
    private static void write(Path file, List<String> lines, IntPredicate chosen) throws IOException {
        Files.write(
                file,
                IntStream.range(0, lines.size())
                        .filter(row -> row == 0 || chosen.test(row))
                        .mapToObj(lines::get)
                        .toList());
    }

    @Override
    public String toString() {
        return title;
    }

    /** Two tables with the same columns, of which the last is the target. */
    public record Split(Path train, Path test) {
        /** Reads both as the command line does, so that a text column is coded alike in each. */
        public Numbers load() {
            var reader = new TableReader(TableFormat.DETECT, System.err::println);
            Table table = reader.training(train, Roles.DEFAULT);
            List<double[]> inputs = new ArrayList<>();
            var targets = DoubleStream.builder();
            try (Batches batches = reader.batches(test, table.schema())) {
                for (Batch batch = batches.next(); batch != null; batch = batches.next()) {
                    inputs.addAll(Arrays.asList(batch.inputs().toRows()));
                    Arrays.stream(batch.target()).forEach(targets);
                }
            }
            return new Numbers(
                    table.inputs().toRows(),
                    table.target(),
                    inputs.toArray(double[][]::new),
                    targets.build().toArray());
        }
    }

    /** A split in memory, with one array of inputs for each row. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to copy.
    public record Numbers(double[][] inputs, double[] targets, double[][] testInputs, double[] testTargets) {
        /** Returns the root mean square error of predictions for the test rows. */
        public double rmse(double[] predictions) {
            double squares = IntStream.range(0, testTargets.length)
                    .mapToDouble(i -> Math.pow(predictions[i] - testTargets[i], 2))
                    .sum();
            return Math.sqrt(squares / testTargets.length);
        }
    }
}
