package org.covsketch.cli.flags;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.covsketch.cli.extent.Extent;
import org.covsketch.cli.report.Words;
import org.covsketch.cli.table.Batches;
import org.covsketch.cli.table.InputColumns;
import org.covsketch.cli.table.Roles;
import org.covsketch.cli.table.Table;
import org.covsketch.cli.table.TableReader;
import org.covsketch.support.Check;
import org.covsketch.support.Seeds;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The training table, its columns, and the rows to test on. */
public final class DataFlags {
    @Parameters(index = "0", paramLabel = "TRAIN", description = "The table to fit; - is standard input.")
    private Path train = Path.of("-");

    @Option(
            names = "--target",
            paramLabel = "COL",
            description = "The column to predict, by name or number; repeat it for several (default: the last).")
    private List<String> targets = new ArrayList<>();

    @Option(
            names = "--inputs",
            paramLabel = "COL",
            split = ",",
            description = "The input columns (default: all the others).")
    private List<String> inputs = new ArrayList<>();

    @Option(names = "--exclude", paramLabel = "COL", split = ",", description = "Columns that are not inputs.")
    private List<String> excluded = new ArrayList<>();

    @Option(names = "--test", paramLabel = "FILE", description = "A table to score the fit on.")
    private @Nullable Path test;

    @Option(
            names = "--holdout",
            paramLabel = "SHARE",
            description = "Score on a random share of the rows, such as 0.1.")
    private @Nullable String holdout;

    @Option(
            names = "--holdout-last",
            paramLabel = "SHARE",
            description = "Score on the last rows, or the latest if there are dates, such as 0.1.")
    private @Nullable String holdoutLast;

    /** Returns the files that will be read, with null for one that was not given. */
    public List<@Nullable Path> files() {
        return Arrays.asList(train, test);
    }

    /** Returns the roles that these flags give the columns, with numeric targets. A command may add to them. */
    public Roles roles() {
        return new Roles(targets, Roles.TargetKind.NUMBERS, inputs, excluded, null, null);
    }

    /** Reads the training rows and opens the test rows, so that a fault in either shows before the fit starts. */
    public Split read(TableReader reader, Roles roles, long seed) {
        Check.that(holdout == null || holdoutLast == null, "give --holdout or --holdout-last, not both");
        String flag = holdoutLast == null ? "--holdout" : "--holdout-last",
                amount = holdoutLast == null ? holdout : holdoutLast;
        Check.that(test == null || amount == null, "give --test or %s, not both", flag);
        Check.that(
                !(train.equals(test) && train.toString().equals("-")), "only one table can come from standard input");
        double share = amount == null ? 0 : Amount.share(flag, amount, "a share between 0 and 1");
        Table table = reader.training(train, roles);
        if (test != null && Files.isRegularFile(test)) {
            // A bad cell should stop the run now, and not after the fit.
            try (Batches trial = new TableReader(reader.format(), _ -> {}).batches(test, table.schema())) {
                while (trial.next() != null) {}
            }
        }
        if (amount == null) {
            return new Split(table, test == null ? null : reader.batches(test, table.schema()));
        }
        int n = table.rows(), held = (int) Math.max(1, Math.round(share * n));
        Check.that(held < n, "%s %s leaves none of %s to fit", flag, amount, Words.count(n, "row"));
        int[] tested = holdoutLast == null
                ? Arrays.copyOf(Seeds.sample(Seeds.stream(seed, "holdout"), n, n), held)
                : last(table, held);
        Arrays.sort(tested);
        int[] fitted = IntStream.range(0, n)
                .filter(row -> Arrays.binarySearch(tested, row) < 0)
                .toArray();
        return new Split(table.select(fitted), table.select(tested).batches());
    }

    /** A table of dates may well run backwards. */
    private static int[] last(Table table, int count) {
        OptionalInt date = new InputColumns(table.schema()).firstDate();
        return date.isPresent()
                ? Extent.latestRows(table.inputs().column(date.getAsInt()), count)
                : IntStream.range(table.rows() - count, table.rows()).toArray();
    }

    /**
     * The rows to fit and those to test on.
     *
     * @param test null if there are none
     */
    public record Split(Table training, @Nullable Batches test) implements AutoCloseable {
        /** Returns the name of the first target column. */
        public String target() {
            return training.schema().targets().getFirst();
        }

        /** Has the test rows predicted. Without any, it has the training rows predicted if there is an output. */
        public void predict(@Nullable Path output, BiConsumer<Batches, @Nullable Path> predictor) {
            if (test != null) {
                predictor.accept(test, output);
            } else if (output != null) {
                try (Batches fitted = training.batches()) {
                    predictor.accept(fitted, output);
                }
            }
        }

        /** Refuses several targets, on behalf of a command that takes one. */
        public void requireOneTarget(String command) {
            int count = training.schema().targets().size();
            Check.that(count == 1, "%s takes one --target, not %s", command, count);
        }

        /** Refuses a test table that can be neither scored nor written. */
        public void requireUseForTest(boolean writesPredictions) {
            Check.that(
                    test == null || test.hasTarget() || writesPredictions,
                    "the test file has no column \"%s\" to score; to predict it, add --predictions FILE",
                    target());
        }

        @Override
        public void close() {
            if (test != null) {
                test.close();
            }
        }
    }
}
