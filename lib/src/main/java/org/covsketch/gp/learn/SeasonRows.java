package org.covsketch.gp.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.covsketch.gp.learn.Proposals.Row;
import org.covsketch.gp.likelihood.Observations;
import org.covsketch.gp.series.Periods;
import org.covsketch.gp.series.Periods.Origin;
import org.covsketch.gp.series.Periods.Suspect;
import org.covsketch.gp.series.Timeline;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter;
import org.covsketch.kernel.Parameter.Kind;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.kernel.internal.Rewrites;

/**
 * The rows of the learner's table that add seasons. A season is a shape that drifts like a random walk, or
 * changes smoothly as one that grows does. If it is soon forgotten, it may also have a part that lasts.
 */
record SeasonRows(Timeline timeline, Scales scales) {
    private static final int LEAST_ROWS = 20;
    private static final double DRIFTING = 0.5, SMOOTH = Double.POSITIVE_INFINITY;

    /** A shape that is remembered for fewer periods than this is no season. */
    private static final double MEMORY = 1;

    /** So many cycles settle a period. It is then held, which makes the rest of the search cheaper. */
    private static final double MANY_CYCLES = 20;

    /** A period times this shares no harmonic with it. */
    private static final double DETUNED = (Math.sqrt(5) + 1) / 2.5;

    /** Returns the rows for the periods that the user names, or else for the suspected {@link Periods}. */
    List<Row> table(Observations data, List<Double> named) {
        if (named.isEmpty() && data.size() < LEAST_ROWS) {
            return List.of();
        }
        var periods = new Periods(timeline, data);
        List<Suspect> suspects = named.isEmpty()
                ? periods.suspects()
                : named.stream().map(periods::named).toList();
        List<Row> table = new ArrayList<>();
        double stronger = Double.NaN;
        for (Suspect suspect : suspects) {
            table.add(new Adding(this, suspect, stronger));
            if (suspect.origin() == Origin.PEAK) {
                // The period has been paid for already.
                table.add(Row.priced(-1, fit -> tuned(fit, suspect, _ -> true)));
                table.add(fit -> tuned(fit, suspect, period -> timeline.span() < MANY_CYCLES * period));
            }
            stronger =
                    suspect.origin() == Origin.PEAK || suspect.origin() == Origin.ROUNDED ? suspect.period() : stronger;
        }
        suspects.forEach(suspect -> table.add(fit -> lasting(fit, suspect)));
        return table;
    }

    /** The first term has been imitating the season, or leaving it to the noise, and no longer needs to. */
    private List<Guess> guesses(Proposals fit, Suspect suspect, double nu) {
        List<Kernel> terms = Rewrites.terms(fit.fitted().kernel());
        double noise = fit.fitted().noise(), period = suspect.period(), scale = nu == DRIFTING ? 10 : 1.5;
        List<Guess> guesses = new ArrayList<>();
        for (double stretch : new double[] {1, 5, 25, 125}) {
            Kernel level = terms.getFirst()
                    .withParameters(terms.getFirst().parameters().stream()
                            .mapToDouble(p -> p.kind() == Kind.VARIANCE
                                    ? Math.max(
                                            p.value() - suspect.variance(), Math.max(p.value(), fit.unpredicted()) / 20)
                                    : isTimeLength(p)
                                            ? Math.max(p.value(), Math.min(stretch * p.value(), timeline.span()))
                                            : p.value())
                            .toArray());
            // Beside a smooth level, the season's drift would have to do the level's wandering.
            Kernel rest = terms.stream().skip(1).reduce(Rewrites.withSmoothness(level, DRIFTING), Kernel::plus);
            // The season may be remembered throughout, or be a cycle of uneven length that is soon damped.
            for (double memory : new double[] {Math.max(timeline.span(), 4 * period), period}) {
                Kernel sum = rest.plus(kernel(new Season(
                        2 * suspect.variance(),
                        1,
                        period,
                        false,
                        nu,
                        scale * memory,
                        Collections.nCopies(scales.categories().length, 3.0))));
                guesses.add(new Guess(sum, Math.max(noise - suspect.variance(), noise / 10)));
                guesses.add(new Guess(sum, Math.max(noise, fit.unpredicted() / 2)));
            }
        }
        return guesses.stream().distinct().toList();
    }

    /** Returns the fit with a season's period set free or held, if that is a change. */
    private List<List<Guess>> tuned(Proposals fit, Suspect suspect, DoublePredicate free) {
        Kernel sum = fit.fitted().kernel();
        return find(sum, suspect.period()).filter(term -> season(term).tuned != free.test(periodOf(term))).stream()
                .map(term -> replaced(sum, term, kernel(season(term).tuned(periodOf(term), free.test(periodOf(term))))))
                .map(other -> List.of(new Guess(other, fit.fitted().noise())))
                .toList();
    }

    /** Returns the fit with half of a season that it would forget made to last. */
    private List<List<Guess>> lasting(Proposals fit, Suspect suspect) {
        Kernel sum = fit.fitted().kernel();
        return find(sum, suspect.period()).filter(term -> season(term).memory < timeline.span()).stream()
                .map(term -> {
                    Season old = season(term);
                    Kernel both = Rewrites.scaled(kernel(old.briefer()), Kind.VARIANCE, 0.5)
                            .plus(timeline.shape(old.shape, old.period)
                                    .fixed("period")
                                    .times(old.variance / 2));
                    return List.of(
                            new Guess(replaced(sum, term, both), fit.fitted().noise()));
                })
                .toList();
    }

    /** Labels share a season as far as their lengths say, and have the rest to themselves. */
    private Kernel kernel(Season season) {
        int[] labels = scales.categories();
        Kernel shape = timeline.shape(season.shape, season.period);
        Kernel change = Kernel.matern(
                        season.nu,
                        DoubleStream.concat(
                                        DoubleStream.of(season.memory),
                                        season.labelLengths.stream().mapToDouble(length -> length))
                                .toArray())
                .on(IntStream.concat(IntStream.of(timeline.input()), Arrays.stream(labels))
                        .toArray());
        return (season.tuned ? shape : shape.fixed("period"))
                .times(change.categorical(labels))
                .times(season.variance);
    }

    private boolean isTimeLength(Parameter parameter) {
        return parameter.kind() == Kind.LENGTH && (parameter.input() == timeline.input() || parameter.input() < 0);
    }

    /** Reads back what {@link #kernel} made. */
    private static Season season(Kernel term) {
        List<Double> values = term.parameters().stream()
                .filter(p -> p.kind() != Kind.PERIOD)
                .map(Parameter::value)
                .toList();
        return new Season(
                values.get(0),
                values.get(1),
                periodOf(term),
                values.size() < term.parameters().size(),
                Kernels.leastSmoothness(term),
                values.get(2),
                values.subList(3, values.size()));
    }

    /** Returns the term whose period is about the given one. */
    private static Optional<Kernel> find(Kernel sum, double period) {
        return Rewrites.terms(sum).stream()
                .filter(term -> Math.abs(periodOf(term) / period - 1) < 0.15)
                .min(Comparator.comparingDouble(term -> Math.abs(periodOf(term) - period)));
    }

    private static double periodOf(Kernel term) {
        return Kernels.periods(term).stream()
                .mapToDouble(Kernels.Repeat::period)
                .findFirst()
                .orElse(Double.NaN);
    }

    private static Kernel replaced(Kernel sum, Kernel old, Kernel other) {
        return Rewrites.terms(sum).stream()
                .map(term -> term.equals(old) ? other : term)
                .reduce(Kernel::plus)
                .orElseThrow();
    }

    /**
     * The values of one season's term.
     *
     * @param tuned whether the period is learned
     * @param memory the time in which the shape changes
     */
    private record Season(
            double variance,
            double shape,
            double period,
            boolean tuned,
            double nu,
            double memory,
            List<Double> labelLengths) {
        Season tuned(double other, boolean learned) {
            return new Season(variance, shape, other, learned, nu, memory, labelLengths);
        }

        Season briefer() {
            return new Season(variance, shape, period, tuned, nu, memory / 2, labelLengths);
        }
    }

    /**
     * The row that adds one season.
     *
     * @param stronger the period of the peak before this one, or NaN. If that has not paid, this will not
     */
    private record Adding(SeasonRows rows, Suspect suspect, double stronger) implements Row {
        @Override
        public List<List<Guess>> rivals(Proposals fit) {
            if (!Double.isNaN(stronger) && find(fit.fitted().kernel(), stronger).isEmpty()) {
                return List.of();
            }
            return List.of(rows.guesses(fit, suspect, DRIFTING), rows.guesses(fit, suspect, SMOOTH));
        }

        /** A period that was searched for counts as one more parameter, and one that the user names is kept whatever it gains.
         * A smooth change is carried on into the forecast, which is a bolder claim than drift, and counts as two. */
        @Override
        public double surcharge(Kernel form) {
            return (season(Rewrites.terms(form).getLast()).nu == SMOOTH ? 2 : 0)
                    + switch (suspect.origin()) {
                        case NAMED -> -1e6;
                        case CALENDAR -> 0;
                        case ROUNDED, PEAK -> 1;
                    };
        }

        /** A periodic term may gain merely as a second length scale, and would then gain as much at any other period. */
        @Override
        public boolean confirms(Candidate found, Descent descent, double price) {
            if (suspect.origin() == Origin.NAMED) {
                return true;
            }
            Kernel term = Rewrites.terms(found.kernel()).getLast();
            Season season = season(term);
            double goal = found.loss() + (suspect.origin() == Origin.CALENDAR ? 1 : 2) * price;
            var detuned = new Guess(
                    replaced(found.kernel(), term, rows.kernel(season.tuned(DETUNED * season.period, false))),
                    found.space().noise(found.point()));
            return season.memory > MEMORY * season.period
                    && (suspect.certain()
                            || descent.towards(goal, descent.start(found.space(), detuned))
                                            .loss()
                                    > goal);
        }
    }
}
