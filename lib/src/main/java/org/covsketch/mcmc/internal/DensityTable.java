package org.covsketch.mcmc.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.DoubleUnaryOperator;
import org.covsketch.support.Check;

/** A density of one variable as a histogram, whose bins are narrow wherever it has mass. */
final class DensityTable {
    private static final int FIRST_BINS_A_GAP = 8;

    /** How much the log density may vary in a bin at the peak, and that for each nat below the peak. */
    private static final double VARIATION = 0.1;

    /** A bin this many nats below the peak is not worth halving. */
    private static final double NEGLIGIBLE = 15;

    private static final int MOST_BINS = 4096;

    private final List<Bin> bins = new ArrayList<>();
    private final double[] cumulative;
    private final double logTotal;
    private double peak = Double.NEGATIVE_INFINITY;

    /** Tabulates a log density that is smooth between each two breaks. */
    DensityTable(double[] breaks, DoubleUnaryOperator logDensity) {
        var open = new PriorityQueue<>(Comparator.comparingDouble(Bin::top).reversed());
        for (int i = 1; i < breaks.length; i++) {
            double width = (breaks[i] - breaks[i - 1]) / FIRST_BINS_A_GAP;
            for (int k = 0; k < FIRST_BINS_A_GAP && width > 0; k++) {
                open.add(Bin.of(breaks[i - 1] + k * width, width, logDensity));
            }
        }
        while (!open.isEmpty()) {
            Bin bin = open.remove();
            Check.numerically(
                    bin.top() < Double.POSITIVE_INFINITY,
                    "the posterior density overflows; change the priors, or the units of the data");
            peak = Math.max(peak, bin.top());
            double depth = peak - bin.top();
            if (depth > NEGLIGIBLE
                    || bin.variation() <= VARIATION * (1 + depth)
                    || bins.size() + open.size() >= MOST_BINS) {
                bins.add(bin);
            } else {
                open.add(Bin.of(bin.start, bin.width / 2, logDensity));
                open.add(Bin.of(bin.middle(), bin.width / 2, logDensity));
            }
        }
        bins.sort(Comparator.comparingDouble(Bin::start));
        logTotal = Categorical.of(bins, bin -> bin.centre + Math.log(bin.width)).logTotal();
        cumulative = new double[bins.size() + 1];
        for (int i = 0; i < bins.size(); i++) {
            cumulative[i + 1] = cumulative[i] + share(bins.get(i));
        }
    }

    /** Returns the logarithm of the integral. */
    double logTotal() {
        return logTotal;
    }

    /** Returns the value below which this share of the mass lies. */
    double quantile(double share) {
        double mark = share * cumulative[bins.size()];
        int i = Categorical.first(bins.size(), bin -> cumulative[bin + 1] > mark);
        return bins.get(i).start + bins.get(i).width * (mark - cumulative[i]) / (cumulative[i + 1] - cumulative[i]);
    }

    /** Returns the integral between two breaks of a function times the density, whose own integral is taken as 1. */
    double integral(double from, double to, DoubleUnaryOperator function) {
        return bins.stream()
                .filter(bin -> from <= bin.middle() && bin.middle() < to && peak - bin.top() < NEGLIGIBLE)
                .mapToDouble(bin -> share(bin) * function.applyAsDouble(bin.middle()))
                .sum();
    }

    /** Returns the density at the lower end, as a share of the peak's. */
    double lowerEdge() {
        return Math.exp(bins.getFirst().left - peak);
    }

    double upperEdge() {
        return Math.exp(bins.getLast().right - peak);
    }

    private double share(Bin bin) {
        return bin.width * Math.exp(bin.centre - logTotal);
    }

    /** An interval, with the log density at its ends and its middle. */
    private record Bin(double start, double width, double left, double centre, double right) {
        static Bin of(double start, double width, DoubleUnaryOperator f) {
            return new Bin(
                    start,
                    width,
                    f.applyAsDouble(start),
                    f.applyAsDouble(start + width / 2),
                    f.applyAsDouble(start + width));
        }

        double middle() {
            return start + width / 2;
        }

        double top() {
            return Math.max(centre, Math.max(left, right));
        }

        double variation() {
            return Math.abs(left - centre) + Math.abs(right - centre);
        }
    }
}
