package org.covsketch.cli.table;

import java.util.Arrays;
import java.util.List;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Pick;

/** What some rows hold beside their inputs: targets, noise variances, exposures, and their lines in the file. */
final class RowValues {
    final Matrix targets;
    final double[] noise;
    final double[] exposure;
    final long[] lines;

    RowValues(Matrix targets, double[] noise, double[] exposure, long[] lines) {
        this.targets = targets;
        this.noise = noise;
        this.exposure = exposure;
        this.lines = lines;
    }

    /** Returns some of the rows. An empty array, which stands for a column that is absent, stays empty. */
    RowValues select(int[] rows) {
        return new RowValues(
                targets.selectRows(rows), select(noise, rows), select(exposure, rows), Pick.at(lines, rows));
    }

    /** Returns the only target, or NaN for each row if there is none. */
    double[] target() {
        if (targets.columns() > 1) {
            throw new IllegalStateException("there are " + targets.columns() + " targets, not one");
        }
        if (targets.columns() == 1) {
            return targets.column(0);
        }
        double[] none = new double[lines.length];
        Arrays.fill(none, Double.NaN);
        return none;
    }

    /** Warns of training rows that were dropped for lack of a target, or fails if none were kept. */
    static void warnOfDropping(Source source, List<String> targets, long dropped, long kept) {
        String lack =
                " no value for " + (targets.size() == 1 ? "the target " : "any of the targets ") + Text.list(targets);
        if (dropped > 0 && kept == 0) {
            throw source.error("there is" + lack + " in any row; check the column, or --target");
        }
        if (dropped > 0) {
            source.warn("dropped " + Text.count(dropped, "row") + " with" + lack);
        }
    }

    private static double[] select(double[] values, int[] rows) {
        return values.length == 0 ? values : Pick.at(values, rows);
    }
}
