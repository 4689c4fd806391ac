package org.covsketch.gp.learn;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.covsketch.gp.learn.Descent.Start;
import org.covsketch.gp.learn.Periods.Origin;
import org.covsketch.gp.learn.Periods.Suspect;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter;
import org.covsketch.kernel.Parameter.Kind;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.kernel.internal.Rewrites;

/**
 * Adds seasons to the default kernel, one at a time: those that the user names, or else those of the suspected
 * {@link Periods} that the likelihood pays for.
 *
 * @param price of one parameter, in loss
 */
record SeasonSearch(Timeline timeline, Descent descent, double price) {
    /** A variance, a shape, and the time in which it changes. A period that was searched for counts as one more. */
    private static final int PARAMETERS = 3;

    private static final int LEAST_ROWS = 20;

    /** A shape that lasts fewer periods than this is no season. */
    private static final double LASTING = 1.5;

    /** So many cycles settle a period. It is then held, which makes the rest of the search cheaper. */
    private static final double MANY_CYCLES = 20;

    /** A period times this shares no harmonic with it. */
    private static final double DETUNED = (Math.sqrt(5) + 1) / 2.5;

    Candidate run(Candidate plain, Observations data, List<Double> named) {
        if (named.isEmpty() && data.size() < LEAST_ROWS) {
            return plain;
        }
        var periods = new Periods(timeline, data);
        Candidate best = plain;
        for (Suspect suspect : named.isEmpty()
                ? periods.suspects()
                : named.stream().map(periods::named).toList()) {
            Candidate richer = with(best, suspect);
            if (richer.equals(best) && suspect.origin() != Origin.CALENDAR) {
                break; // The remaining peaks are weaker still.
            }
            best = richer;
        }
        // Were the descent left unfinished, whatever is tried next would get the credit for the rest of it.
        return best.equals(plain) || best.minimum().stop().converged() ? best : descent.refine(best);
    }

    /** Returns the candidate with one more season, or as it is if that does not pay. */
    private Candidate with(Candidate simpler, Suspect suspect) {
        Start start = guesses(simpler, suspect).stream()
                .map(guess -> descent.start(simpler.space(), guess))
                .min(Comparator.comparingDouble(Start::loss))
                .orElseThrow();
        if (suspect.origin() == Origin.NAMED) {
            return descent.from(start.space(), start.point());
        }
        double cost = price * (PARAMETERS + (suspect.origin() == Origin.CALENDAR ? 0 : 1));
        Candidate richer = descent.towards(simpler.loss() - cost, start);
        if (!(richer.loss() + cost < simpler.loss())) {
            return simpler;
        }
        if (suspect.origin() == Origin.PEAK) {
            richer = retuned(richer, timeline.season(suspect.period()), Double.POSITIVE_INFINITY);
            double period = Kernels.periods(Rewrites.terms(richer.kernel()).getLast())
                    .getFirst()
                    .period();
            if (timeline.span() > MANY_CYCLES * period) {
                richer = retuned(richer, timeline.season(period).fixed("period"), Double.POSITIVE_INFINITY);
            }
        }
        // A periodic term may gain merely as a second length scale, and would then gain as much at any other period.
        double goal = richer.loss() + cost - 2 * price;
        boolean real = seasonValues(richer)[2] > LASTING * suspect.period()
                && (suspect.certain()
                        || retuned(
                                                richer,
                                                timeline.season(DETUNED * suspect.period())
                                                        .fixed("period"),
                                                goal)
                                        .loss()
                                > goal);
        return real ? richer : simpler;
    }

    /** The first term has been imitating the season, or leaving it to the noise, and no longer needs to. */
    private List<Guess> guesses(Candidate simpler, Suspect suspect) {
        Hyperparameters fitted = descent.values(simpler);
        List<Kernel> terms = Rewrites.terms(fitted.kernel());
        Kernel season = timeline.season(suspect.period()).fixed("period").times(2 * suspect.variance());
        double unpredicted = Math.exp(2 * simpler.loss() - 1), noise = fitted.noise();
        List<Guess> guesses = new ArrayList<>();
        for (double stretch : new double[] {1, 5, 25, 125}) {
            Kernel first = terms.getFirst()
                    .withParameters(terms.getFirst().parameters().stream()
                            .mapToDouble(p -> p.kind() == Kind.VARIANCE
                                    ? Math.max(p.value() - suspect.variance(), Math.max(p.value(), unpredicted) / 20)
                                    : isTimeLength(p)
                                            ? Math.max(p.value(), Math.min(stretch * p.value(), timeline.span()))
                                            : p.value())
                            .toArray());
            Kernel sum = terms.stream().skip(1).reduce(first, Kernel::plus).plus(season);
            guesses.add(new Guess(sum, Math.max(noise - suspect.variance(), noise / 10)));
            guesses.add(new Guess(sum, Math.max(noise, unpredicted / 2)));
        }
        return guesses.stream().distinct().toList();
    }

    private boolean isTimeLength(Parameter parameter) {
        return parameter.kind() == Kind.LENGTH && (parameter.input() == timeline.input() || parameter.input() < 0);
    }

    /** Descends again, with the period of another season in place of the last one's. */
    private Candidate retuned(Candidate candidate, Kernel other, double goal) {
        double[] old = seasonValues(candidate);
        Kernel season = other.times(1)
                .withParameters(other.times(1).parameters().stream()
                        .mapToDouble(p -> switch (p.kind()) {
                            case VARIANCE -> old[0];
                            case SHAPE -> old[1];
                            case LENGTH -> old[2];
                            case PERIOD, OFFSET -> p.value();
                        })
                        .toArray());
        List<Kernel> terms = new ArrayList<>(Rewrites.terms(candidate.kernel()));
        terms.set(terms.size() - 1, season);
        Kernel sum = terms.stream().reduce(Kernel::plus).orElseThrow();
        return descent.towards(
                goal,
                descent.start(
                        candidate.space(), new Guess(sum, candidate.space().noise(candidate.point()))));
    }

    /** Returns the last season's variance, the length of its shape, and the time in which it changes. */
    private static double[] seasonValues(Candidate candidate) {
        return Rewrites.terms(candidate.kernel()).getLast().parameters().stream()
                .filter(p -> p.kind() != Kind.PERIOD)
                .mapToDouble(Parameter::value)
                .toArray();
    }
}
