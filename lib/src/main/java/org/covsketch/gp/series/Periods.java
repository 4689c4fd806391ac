package org.covsketch.gp.series;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.covsketch.gp.likelihood.Observations;
import org.covsketch.gp.series.Periodogram.Wave;
import org.covsketch.kernel.internal.CalendarUnit;

/** Reads from a periodogram the periods that are worth a trial: the calendar's, and the fundamentals of other peaks. */
public final class Periods {
    /** The prominence that a frequency needs if it was chosen in advance. A search among m needs log m more. */
    private static final double PROMINENT = 5;

    /** Beyond this many times that prominence, a peak cannot be chance. */
    private static final double CERTAIN = 5;

    /** With fewer cycles a peak is too wide to stand out, so it counts if it holds much of the variance. */
    private static final double FEW_CYCLES = 8;

    private static final double LEAST_CYCLES = 2.5;
    private static final double LEAST_CALENDAR_CYCLES = 1.75;
    private static final double LARGE_SHARE = 0.5;
    private static final double LARGE_CALENDAR_SHARE = 0.1;
    private static final double CYCLE_SHARE = 0.03;

    /** The harmonics that always belong to their fundamental. A higher one may be a season itself, as a day is beside a week. */
    private static final int LOW_HARMONICS = 4;

    /** A season that changes slowly spreads each harmonic over this share of the fundamental. */
    private static final double SIDEBANDS = 0.05;

    /** A period is rounded to whole steps if that shifts the last cycle by less than this share of one. */
    private static final double ROUNDING = 0.1;

    private static final int MOST = 5;

    private final Timeline timeline;
    private final Periodogram periodogram;

    public Periods(Timeline timeline, Observations data) {
        this.timeline = timeline;
        periodogram = timeline.periodogram(data);
    }

    /** Returns a period that the user has named. */
    public Suspect named(double period) {
        return suspect(period, Origin.NAMED, true);
    }

    /** Returns the periods to try: the calendar's from short to long, then the others from strong to weak. */
    public List<Suspect> suspects() {
        List<Suspect> suspects = new ArrayList<>();
        for (double period : timeline.onDates() ? CalendarUnit.SEASONS : List.<Double>of()) {
            double cycles = timeline.span() / period;
            if (cycles >= LEAST_CALENDAR_CYCLES
                    && harmonics(cycles, 2).anyMatch(wave -> standsOut(wave, PROMINENT, LARGE_CALENDAR_SHARE))) {
                suspects.add(suspect(
                        period,
                        Origin.CALENDAR,
                        harmonics(cycles, 2).anyMatch(wave -> wave.prominence() > CERTAIN * PROMINENT)));
            }
        }
        double threshold = PROMINENT + Math.log(periodogram.highest());
        List<Wave> peaks = periodogram
                .peaks(LEAST_CYCLES)
                .filter(wave -> standsOut(wave, threshold, LARGE_SHARE))
                .sorted(Comparator.comparingDouble(wave -> -wave.variance()))
                .toList();
        for (Wave peak : peaks) {
            if (suspects.size() < MOST
                    && suspects.stream().noneMatch(known -> belongsTo(peak, timeline.span() / known.period))) {
                suspects.add(found(peak.cycles() / order(peak), peak.prominence() > CERTAIN * threshold));
            }
        }
        // A cycle of uneven length spreads over many frequencies, none of which stands out from the others.
        return !suspects.isEmpty()
                ? suspects
                : periodogram
                        .peaks(LEAST_CYCLES)
                        .max(Comparator.comparingDouble(Wave::variance))
                        .filter(wave ->
                                wave.cycles() > FEW_CYCLES && wave.variance() > CYCLE_SHARE * periodogram.variance())
                        .map(wave -> suspect(timeline.span() / wave.cycles(), Origin.PEAK, false))
                        .stream()
                        .toList();
    }

    private boolean standsOut(Wave wave, double prominence, double share) {
        return wave.prominence() > prominence
                || (wave.cycles() < FEW_CYCLES && wave.variance() > share * periodogram.variance());
    }

    /** Returns which harmonic a peak is: one with two humps a day is stronger at half a day than at a day. */
    private int order(Wave peak) {
        return IntStream.iterate(LOW_HARMONICS, m -> m > 1, m -> m - 1)
                .filter(m -> peak.cycles() / m >= LEAST_CYCLES && hasPeakAt(peak.cycles() / m))
                .findFirst()
                .orElse(1);
    }

    /** The flank of another season's peak is prominent too, but higher to one side. */
    private boolean hasPeakAt(double cycles) {
        Wave wave = periodogram.at(cycles);
        return wave.prominence() > 1.5 * PROMINENT
                && DoubleStream.of(-0.6, 0.6)
                        .allMatch(shift -> periodogram.at(cycles + shift).variance() < wave.variance());
    }

    private boolean belongsTo(Wave peak, double fundamental) {
        long m = Math.round(peak.cycles() / fundamental);
        return m >= 1
                && Math.abs(peak.cycles() - m * fundamental) < Math.max(1, SIDEBANDS * fundamental)
                && (m <= LOW_HARMONICS
                        || harmonics(fundamental, m - 1)
                                .skip(m / 2)
                                .anyMatch(lower -> 4 * lower.variance() > peak.variance())
                        || peak.variance() < 0.1 * periodogram.at(fundamental).variance());
    }

    /** A period is rounded only where whole numbers of steps lie far enough apart for that to mean something. */
    private Suspect found(double cycles, boolean certain) {
        double period = timeline.span() / cycles, step = timeline.span() / (2 * periodogram.highest());
        double steps = Math.rint(period / step),
                whole = new BigDecimal(steps * step).round(new MathContext(12)).doubleValue();
        boolean rounds = timeline.even()
                && cycles / steps > 4 * ROUNDING
                && Math.abs(timeline.span() / whole - cycles) < ROUNDING;
        return rounds ? suspect(whole, Origin.ROUNDED, certain) : suspect(period, Origin.PEAK, certain);
    }

    private Suspect suspect(double period, Origin origin, boolean certain) {
        double variance = harmonics(timeline.span() / period, LOW_HARMONICS)
                .mapToDouble(Wave::variance)
                .sum();
        return new Suspect(
                period, Math.clamp(variance, 1e-4 * periodogram.variance(), periodogram.variance()), origin, certain);
    }

    /** Returns those of the first harmonics that the steps can show. */
    private Stream<Wave> harmonics(double fundamental, long count) {
        return LongStream.rangeClosed(1, count)
                .takeWhile(m -> m * fundamental <= periodogram.highest())
                .mapToObj(m -> periodogram.at(m * fundamental));
    }

    /** Where a period comes from. That of a peak that was not rounded to whole steps is still to be learned. */
    public enum Origin {
        NAMED,
        CALENDAR,
        ROUNDED,
        PEAK
    }

    /** A period, about the variance of its season, and whether its peak is beyond doubt. */
    public record Suspect(double period, double variance, Origin origin, boolean certain) {}
}
