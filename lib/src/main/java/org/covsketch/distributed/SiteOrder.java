package org.covsketch.distributed;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.covsketch.support.Seeds;

/**
 * The order in which sites are conditioned on each other: random, and known to every task from a row's inputs alone. Since
 * all cells share it, their conditionals multiply to one proper density, whatever their halos hold.
 */
public final class SiteOrder implements Serializable {
    private static final long serialVersionUID = 1;

    private final long seed;

    public SiteOrder(long seed) {
        this.seed = seed;
    }

    /** Returns about the share of all sites that come before this row's. */
    public double place(double[] row) {
        long hash = seed;
        for (int d = 0; d < row.length - 2; d++) {
            hash = Seeds.derive(hash, "site order", Double.doubleToLongBits(row[d]));
        }
        return (double) (hash >>> 11) * 0x1p-53;
    }

    /** Returns the rows, earliest first. */
    public List<double[]> sort(List<double[]> rows) {
        return Arrays.stream(permutation(rows)).mapToObj(rows::get).toList();
    }

    int[] permutation(List<double[]> rows) {
        double[] places = rows.stream().mapToDouble(this::place).toArray();
        return IntStream.range(0, rows.size())
                .boxed()
                .sorted(Comparator.<Integer>comparingDouble(i -> places[i]).thenComparing(rows::get, Arrays::compare))
                .mapToInt(Integer::intValue)
                .toArray();
    }
}
