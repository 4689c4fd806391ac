package org.covsketch.gp.learn;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.covsketch.gp.learn.Descent.Start;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.Rewrites;

/**
 * Finds the form of the default kernel. From one Matérn term it tries, in turn, a rotation, seasons, another smoothness, offsets
 * for categories, a second length scale and a linear term. Each is kept only if the likelihood pays for its parameters.
 */
final class StructureSearch {
    private static final double FIRST_SMOOTHNESS = 1.5;

    /** A richer form is not tried unless there are this many rows for each parameter that it would have. */
    private static final int ROWS_A_PARAMETER = 5;

    /** The likelihood integrates over a linear term's slopes, and so has already charged for most of its freedom. */
    private static final double LINEAR_PARAMETERS = 0.4;

    /** A parameter gains ½ for each row that a sampled one stands for, and more under heavy tails. */
    private static final double SAMPLING_PRICE = 1;

    /** With fewer labels, each has rows enough for the first term to find its level. */
    private static final double MANY_LABELS = 5;

    /** Among more inputs, the fastest alone is unlikely to be the one that acts apart from the rest. */
    private static final int FEW_INPUTS = 4;

    private final Scales scales;
    private final Stages stages;
    private Descent descent;
    private Candidate best;
    private double nu = FIRST_SMOOTHNESS;

    /** Starts from an optimum of the {@link #firstKernel} on any likelihood. */
    StructureSearch(Candidate first, Stages stages) {
        this.stages = stages;
        scales = first.space().scales();
        descent = stages.comparing(first.kernel());
        best = descent.refine(first);
    }

    static Kernel firstKernel(Scales scales, int[] categories) {
        return Kernel.matern(FIRST_SMOOTHNESS, scales.plainLengths()).categorical(categories);
    }

    Candidate run(Optional<Timeline> timeline, List<Double> namedPeriods) {
        if (!Double.isFinite(best.loss())) {
            return best;
        }
        if (scales.flatQuantities().length == 2 && scales.columns().size() == 2) {
            Candidate aligned = best;
            compete(new Trial(1, extensions().rotations()));
            if (best.loss() < aligned.loss()) {
                descent = stages.comparing(best.kernel());
                best = descent.refine(best);
            }
        }
        if (timeline.isPresent()) {
            best = new SeasonSearch(timeline.get(), descent, price(1) / scales.rows())
                    .run(best, stages.data(), namedPeriods);
        }
        List<Guess> smootherSplits =
                scales.dimensions() <= FEW_INPUTS ? extensions().splits() : List.of();
        chooseSmoothness();
        for (int category : scales.categories()) {
            if (scales.dimensions() > 1 && scales.columns().get(category).effectiveLabels() >= MANY_LABELS) {
                addOffsets(category);
            }
        }
        // Where neighbours serve a smooth kernel poorly, a further term would fit their error and not the data.
        if (scales.quantities().length > 0
                && !(nu > FIRST_SMOOTHNESS && scales.dimensions() > 3 && stages.outgrowsNeighbors(best))) {
            addTerms(smootherSplits);
        }
        return best;
    }

    /** Offsets show only where rows of one label are neighbours, so both forms are compared under that rule. */
    private void addOffsets(int category) {
        Descent usual = descent;
        Candidate plain = best;
        List<Guess> guesses = extensions().offsets(category);
        descent = stages.comparing(guesses.getFirst().kernel());
        best = descent.refine(plain);
        double without = best.loss();
        compete(new Trial(1, guesses));
        if (best.loss() >= without) {
            descent = usual;
            best = plain;
        }
    }

    /**
     * A long term can imitate a line, so the two compete. A line that wins may get a second scale as well, but not among few inputs:
     * on a map it would take the variance that the long term needs to bridge gaps.
     */
    private void addTerms(List<Guess> smootherSplits) {
        // A length that the data have switched off fits nothing, and costs nothing.
        long perTerm = Math.max(
                2,
                Rewrites.terms(best.kernel()).getFirst().parameters().stream()
                        .filter(p -> !scales.isIdle(p))
                        .count());
        // The sizes of the slopes were taken from the data, and all but the first count as half a parameter.
        double slopes = (scales.flatQuantities().length - 1) / 2.0;
        Extensions first = extensions();
        Candidate simpler = best;
        boolean fewInputs = scales.dimensions() > 1 && scales.dimensions() <= FEW_INPUTS;
        double lowest = compete(
                simpler,
                simpler.loss(),
                new Trial(perTerm, first.splits()),
                new Trial(perTerm, first.details()),
                new Trial(perTerm, fewInputs ? first.separations() : List.of()),
                // One rough term may only have stood in for two smoother ones.
                new Trial(
                        perTerm,
                        nu < FIRST_SMOOTHNESS
                                        && fewInputs
                                        && Rewrites.terms(best.kernel()).size() == 1
                                ? smootherSplits
                                : List.of()));
        Candidate withoutLine = best;
        if (compete(simpler, lowest, new Trial(LINEAR_PARAMETERS + slopes, first.trends(stages.data()))) < lowest) {
            double withLine = best.loss();
            Extensions second = extensions();
            compete(new Trial(perTerm, second.splits()), new Trial(perTerm, second.details()));
            best = fewInputs && best.loss() < withLine && withoutLine.loss() < simpler.loss() ? withoutLine : best;
        }
    }

    /** Moves from ν = 3/2 to a better smoothness, if there is one. With many rows it stops once a move loses. */
    private void chooseSmoothness() {
        Candidate middle = best, smoother = move(middle, 2.5);
        boolean smootherWins = smoother.loss() < middle.loss();
        if (smootherWins || stages.hasFewRows()) {
            move(smoother, Double.POSITIVE_INFINITY);
        }
        if (!smootherWins || stages.hasFewRows()) {
            move(middle, 0.5);
        }
    }

    private Candidate move(Candidate from, double newNu) {
        Space other = from.space().withSmoothness(newNu);
        var starts = new Starts(from.space(), scales);
        Candidate moved = descent.against(
                from,
                descent.rank(other, starts.rescaled(from.point(), newNu > FIRST_SMOOTHNESS))
                        .getFirst());
        if (stages.hasFewRows()) {
            moved = moved.orBetter(descent.from(
                    other,
                    descent.rank(other, starts.ladder(scales.rows())).getFirst().point()));
        }
        if (moved.loss() < best.loss()) {
            best = moved;
            nu = newNu;
        }
        return moved;
    }

    private Extensions extensions() {
        return new Extensions(descent.values(best), nu, Math.exp(2 * best.loss() - 1), scales);
    }

    /** Descends from the best guess of each trial, and keeps the one that gains most beyond its price, if any does. */
    private void compete(Trial... trials) {
        compete(best, best.loss(), trials);
    }

    /** Does the same for extensions of a simpler form, against a loss that includes its price, and returns the new such loss. */
    private double compete(Candidate simpler, double toBeat, Trial... trials) {
        double lowest = toBeat;
        for (Trial trial : trials) {
            if (!trial.guesses.isEmpty()
                    && scales.rows() >= ROWS_A_PARAMETER * (simpler.space().freedom() + trial.parameters)) {
                Start start = trial.guesses.stream()
                        .map(guess -> start(simpler.space(), guess))
                        .min(Comparator.comparingDouble(Start::loss))
                        .orElseThrow();
                double price = price(trial.parameters) / scales.rows();
                Candidate richer = descent.towards(lowest - price, start);
                if (richer.loss() + price < lowest) {
                    best = richer;
                    lowest = richer.loss() + price;
                }
            }
        }
        return lowest;
    }

    /** Returns Schwarz's price in log likelihood, plus what the parameters could gain by fitting the error of sampling. */
    private double price(double parameters) {
        return parameters * (Math.max(2, Math.log(scales.rows()) / 2) + SAMPLING_PRICE * (descent.thinning() - 1));
    }

    private Start start(Space simpler, Guess guess) {
        Space space = simpler.around(guess.kernel());
        return descent.start(space, space.point(guess.noise()));
    }

    /** Guesses at one richer form, and how many parameters it adds. */
    private record Trial(double parameters, List<Guess> guesses) {}
}
