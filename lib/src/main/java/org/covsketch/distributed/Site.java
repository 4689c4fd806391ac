package org.covsketch.distributed;

import java.util.Arrays;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * The rows that share their inputs, as one. Their weighted mean says all that they do about the function, so no location,
 * however common, can fill a cell or crowd out a row's other neighbours.
 */
public final class Site {
    private final double[] row;
    private final int label;
    private long count = 1;
    private double scatter;
    private double logWeights;

    private Site(double[] first) {
        row = Arrays.stream(first).map(value -> value + 0.0).toArray(); // −0 + 0 is 0
        label = row.length - 2;
        logWeights = Math.log(weight());
    }

    /** Merges rows as they are read. Those with equal inputs must come together. */
    public static Iterator<Site> merge(Iterator<double[]> rows) {
        return new Iterator<>() {
            private double @Nullable [] ahead = read();

            @Override
            public boolean hasNext() {
                return ahead != null;
            }

            @Override
            public Site next() {
                if (ahead == null) {
                    throw new NoSuchElementException();
                }
                var site = new Site(ahead);
                do {
                    ahead = read();
                } while (ahead != null && site.absorbs(ahead));
                return site;
            }

            private double @Nullable [] read() {
                return rows.hasNext() ? rows.next() : null;
            }
        };
    }

    /** Returns the inputs, the weighted mean of the labels, and the sum of the weights. */
    public double[] row() {
        return row.clone();
    }

    /** Returns the same with the mean of the weights, as if all rows but one were copies. */
    public double[] rowWithoutCopies() {
        double[] one = row();
        one[label + 1] /= (double) count;
        return one;
    }

    /** Returns what some merged rows leave out. */
    public static Replicates replicates(Iterator<Site> sites) {
        var sum = new Replicates(0, 0, 0, 0);
        while (sites.hasNext()) {
            Site site = sites.next();
            sum = sum.plus(new Replicates(1, site.count - 1, site.scatter, Math.log(site.weight()) - site.logWeights));
        }
        return sum;
    }

    /** Adds a row if it has these inputs, by Welford's update. */
    private boolean absorbs(double[] other) {
        for (int d = 0; d < label; d++) {
            if (other[d] != row[d]) {
                return false;
            }
        }
        double added = other[label + 1], gap = other[label] - row[label], share = added / (weight() + added);
        scatter += weight() * share * gap * gap;
        row[label] += share * gap;
        row[label + 1] += added;
        logWeights += Math.log(added);
        count++;
        return true;
    }

    private double weight() {
        return row[label + 1];
    }
}
