package org.covsketch.gp.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.support.Mean;
import org.covsketch.transform.Transform;

/**
 * The power of a series at each frequency, for times with any gaps. Frequencies are in cycles over the whole span.
 *
 * <p>The rows are spread onto an even grid, tapered and transformed. Gaps leak the power of a trend to every frequency,
 * so each band of frequencies is read from a series that has had everything slower taken out.
 */
final class Periodogram {
    private static final int FEWEST_BINS = 1 << 10;
    private static final int MOST_BINS = 1 << 18;

    /** Where the first band ends, and by what factor each further one does. */
    private static final int FIRST_BAND = 32;

    private static final int BAND_RATIO = 16;

    /** The background of a frequency is the median power within this share of it, and at least so many cycles. */
    private static final double BACKGROUND_SHARE = 0.3;

    private static final double BACKGROUND_CYCLES = 8;
    private static final int BACKGROUND_SAMPLES = 129;

    /** The background is computed once for each step of this size in the logarithm of the frequency. */
    private static final double BACKGROUND_STEP = 0.03;

    private final double[] sums;
    private final double[] counts;
    private final double highest;
    private final double variance;

    /** The entries of a spectrum for each cycle. */
    private final double resolution;

    private final List<double[]> bands = new ArrayList<>();
    private final Map<Long, Double> backgrounds = new HashMap<>();

    /** Takes each row's time as a share of the span, and the number of usual steps in the span. */
    Periodogram(double[] shares, double[] values, double steps) {
        long whole = Math.clamp(Math.round(steps), 1, MOST_BINS);
        int bins = (int) Math.min(whole * Math.ceilDiv(FEWEST_BINS, whole), MOST_BINS);
        double[] residuals = withoutLine(shares, values);
        variance = Mean.square(residuals, 0);
        highest = whole / 2.0;
        sums = new double[bins + 2];
        counts = new double[bins + 2];
        for (int i = 0; i < shares.length; i++) {
            int bin = (int) (shares[i] * bins);
            double above = shares[i] * bins - bin;
            counts[bin] += 1 - above;
            counts[bin + 1] += above;
            sums[bin] += (1 - above) * residuals[i];
            sums[bin + 1] += above * residuals[i];
        }
        Transform transform = Transform.hartley(4 * Integer.highestOneBit(bins - 1));
        resolution = (double) transform.length() / bins;
        bands.add(spectrum(sums, transform));
        for (double from = FIRST_BAND; from < highest; from *= BAND_RATIO) {
            bands.add(spectrum(withoutMovingMean((int) (bins / from)), transform));
        }
    }

    /** Returns the highest frequency that the steps can show. */
    double highest() {
        return highest;
    }

    /** Returns the variance of the series about a straight line. */
    double variance() {
        return variance;
    }

    /** Returns the wave of one frequency, up to the {@link #highest}. */
    Wave at(double cycles) {
        double[] band = bandOf(cycles);
        double power = band[Math.min(band.length - 1, (int) Math.round(cycles * resolution))];
        return new Wave(cycles, power, power / background(cycles));
    }

    /** Returns the local maxima from some frequency on, each placed by a parabola through three logarithms. */
    Stream<Wave> peaks(double lowest) {
        return IntStream.rangeClosed((int) Math.ceil(lowest * resolution), (int) Math.round(highest * resolution))
                .mapToObj(k -> {
                    double[] band = bandOf(k / resolution);
                    double before = band[k - 1], after = k + 1 < band.length ? band[k + 1] : before;
                    if (!(band[k] > before && band[k] >= after && before > 0 && after > 0)) {
                        return null;
                    }
                    double rise = Math.log(band[k] / before), fall = Math.log(band[k] / after);
                    return at((k + (rise - fall) / (2 * (rise + fall))) / resolution);
                })
                .filter(Objects::nonNull);
    }

    private double[] bandOf(double cycles) {
        int band = 0;
        for (double end = FIRST_BAND; cycles > end && band + 1 < bands.size(); end *= BAND_RATIO) {
            band++;
        }
        return bands.get(band);
    }

    /** Noise alone gives exponentially distributed powers, whose mean is their median over log 2. */
    private double background(double cycles) {
        return backgrounds.computeIfAbsent(Math.round(Math.log(cycles) / BACKGROUND_STEP), step -> {
            double centre = Math.min(Math.exp(step * BACKGROUND_STEP), highest);
            double reach = Math.min(centre, Math.max(BACKGROUND_CYCLES, BACKGROUND_SHARE * centre));
            double from = centre - reach, to = Math.min(highest, centre + reach);
            double[] band = bandOf(centre), powers = new double[BACKGROUND_SAMPLES];
            Arrays.setAll(powers, k -> band[(int) ((from + (to - from) * k / BACKGROUND_SAMPLES) * resolution)]);
            Arrays.sort(powers);
            return Math.max(powers[BACKGROUND_SAMPLES / 2] / Math.log(2), Double.MIN_NORMAL);
        });
    }

    /** Under Hann's taper, and scaled so that the peak of a sinusoid is its variance. */
    private double[] spectrum(double[] series, Transform transform) {
        int n = transform.length();
        double[] tapered = new double[n];
        double weight = 0;
        for (int bin = 0; bin < Math.min(n, series.length); bin++) {
            double sine = Math.sin(Math.PI * (bin + 1) / series.length);
            tapered[bin] = sine * sine * series[bin];
            weight += sine * sine * counts[bin];
        }
        transform.apply(tapered);
        double[] power = new double[n / 2 + 1];
        for (int k = 0; k < power.length; k++) {
            double ahead = tapered[k] / weight, behind = tapered[(n - k) % n] / weight;
            power[k] = n * (ahead * ahead + behind * behind);
        }
        return power;
    }

    private double[] withoutMovingMean(int reach) {
        double[] above = movingSum(movingSum(sums, reach), reach), below = movingSum(movingSum(counts, reach), reach);
        double[] rest = new double[sums.length];
        Arrays.setAll(
                rest, bin -> counts[bin] > 0 && below[bin] > 0 ? sums[bin] - counts[bin] * above[bin] / below[bin] : 0);
        return rest;
    }

    private static double[] movingSum(double[] values, int reach) {
        double[] totals = new double[values.length + 1], moving = new double[values.length];
        for (int i = 0; i < values.length; i++) {
            totals[i + 1] = totals[i] + values[i];
        }
        Arrays.setAll(moving, i -> totals[Math.min(values.length, i + reach + 1)] - totals[Math.max(0, i - reach)]);
        return moving;
    }

    private static double[] withoutLine(double[] times, double[] values) {
        double centre = Mean.average(times), level = Mean.average(values), moment = 0;
        for (int i = 0; i < times.length; i++) {
            moment += (times[i] - centre) * (values[i] - level) / times.length;
        }
        double slope = moment / Mean.square(times, centre);
        return IntStream.range(0, times.length)
                .mapToDouble(i -> values[i] - level - slope * (times[i] - centre))
                .toArray();
    }

    /**
     * A sinusoid in the series.
     *
     * @param prominence its power over that of the frequencies around it, which noise exceeds with probability exp(−prominence)
     */
    record Wave(double cycles, double variance, double prominence) {}
}
