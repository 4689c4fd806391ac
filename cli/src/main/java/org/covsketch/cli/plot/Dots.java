package org.covsketch.cli.plot;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.covsketch.support.Check;
import org.covsketch.support.Pick;

/** Points to mark on a curve or a map. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Dots(double[] x, double[] y) {
    public static final Dots NONE = new Dots(new double[0], new double[0]);

    public Dots {
        Check.onePerRow("y", y, x.length);
    }

    /** Takes two entries of each row, and leaves out the rows in which the second is missing. */
    public static Dots of(List<double[]> rows, int across, int up) {
        List<double[]> known =
                rows.stream().filter(row -> !Double.isNaN(row[up])).toList();
        return new Dots(
                known.stream().mapToDouble(row -> row[across]).toArray(),
                known.stream().mapToDouble(row -> row[up]).toArray());
    }

    /** Returns those that lie over an axis. */
    public Dots within(Axis axis) {
        return select(i -> x[i] >= axis.from() && x[i] <= axis.to());
    }

    Dots select(IntPredicate wanted) {
        int[] kept = IntStream.range(0, x.length).filter(wanted).toArray();
        return new Dots(Pick.at(x, kept), Pick.at(y, kept));
    }
}
