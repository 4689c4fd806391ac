package org.covsketch.gp.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.covsketch.InvalidInputException;
import org.covsketch.geometry.ScaledPoints;
import org.covsketch.gp.Prior;
import org.covsketch.gp.internal.Level;
import org.covsketch.gp.likelihood.MarginalLikelihood;
import org.covsketch.gp.likelihood.Observations;
import org.covsketch.gp.likelihood.Sums;
import org.covsketch.gp.series.Timeline;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter;
import org.covsketch.kernel.internal.Globe;
import org.covsketch.kernel.internal.InputMap;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.kernel.internal.Rewrites;
import org.covsketch.kernel.internal.Terms;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;
import org.covsketch.support.Mean;
import org.covsketch.support.Workers;

/**
 * Learns a kernel, the noise and the mean, and reviews the result: a first fit, the search for terms, a map of the inputs,
 * and a last descent. That depends on the seed, and not on the number of threads.
 */
public final class Learner {
    static final String STAGE = "learning";

    /** A noise below this share of the kernel's variance would be lost in the rounding of the fit. */
    private static final double LEAST_NOISE = 1e-11;

    private final Observations distinct;
    private final Standardization units;
    private final Prior prior;
    private final long seed;
    private final Workers workers;
    private final Scales scales;
    private final Kernel given;
    private final Optional<Timeline> timeline;
    private final Warnings warnings;

    /** The map so far, and the rows as the kernel behind it sees them. */
    private InputMap map;

    private Observations data;

    private Learner(Observations distinct, Prior prior, List<Globe> globes, long seed, Workers workers) {
        this.distinct = distinct;
        this.prior = prior;
        this.seed = seed;
        this.workers = workers;
        units = new Standardization(distinct);
        map = prior.kernel().map(Kernels::map).orElse(InputMap.NONE);
        data = units.data().through(map);
        int columns = data.inputs().columns();
        int[] categories = prior.kernel()
                .map(kernel -> Kernels.categories(kernel, columns))
                .orElseGet(prior::categories);
        scales = new Scales(data, categories, globes, prior.kernel().isEmpty(), seed, workers);
        timeline = Timeline.of(prior, data.inputs());
        Kernel first = Spheres.apply(
                prior,
                prior.kernel().map(Kernels::unmapped).orElseGet(() -> TermSearch.firstKernel(scales, categories)),
                columns);
        given = timeline.filter(_ -> prior.kernel().isPresent())
                .map(time -> time.withSeasons(first, prior.seasons().periods()))
                .orElse(first);
        warnings = new Warnings(prior, scales);
    }

    /** Checks the data against the prior, and learns whatever the prior leaves open. */
    public static Hyperparameters learn(Matrix inputs, double[] targets, Prior prior, long seed, Workers workers) {
        return learn(inputs, Matrix.wrap(targets), Matrix.zeros(inputs.rows(), 0), prior, seed, workers);
    }

    /** Does the same for a column of each target, and a mean that is linear in some regressors as well as a constant. */
    public static Hyperparameters learn(
            Matrix inputs, Matrix targets, Matrix regressors, Prior prior, long seed, Workers workers) {
        return learn(inputs, targets, regressors, prior, seed, workers, true);
    }

    /** Does the same, but reviews the result only if asked, since that validates it and may descend again. */
    static Hyperparameters learn(
            Matrix inputs,
            Matrix targets,
            Matrix regressors,
            Prior prior,
            long seed,
            Workers workers,
            boolean reviews) {
        Observations data = checked(inputs, targets, regressors, prior);
        List<Globe> globes = Spheres.checked(prior, inputs);
        boolean asksForMap = prior.metric() == Prior.Metric.FULL || prior.noiseModel() == Prior.NoiseModel.VARYING;
        Check.that(
                !asksForMap
                        || !(prior.isFixed()
                                || prior.kernel()
                                        .filter(kernel -> !Kernels.map(kernel).equals(InputMap.NONE))
                                        .isPresent()),
                "a full metric or a varying noise is learned, so it goes with neither a fixed prior nor a kernel that has its map");
        if (prior.isFixed()) {
            return asGiven(prior, inputs.columns(), data.targetCount());
        }
        Check.that(
                data.targetCount() == 1 || prior.rowNoise().isEmpty(),
                "known noise is in the units of one target, so several cannot be learned with it; fit them one at a time");
        var learner = new Learner(data.withoutCopies(), prior, globes, seed, workers);
        return learner.scales.targetVariance() > 0 ? learner.maximize(reviews) : learner.withoutVariation();
    }

    private static Observations checked(Matrix inputs, Matrix targets, Matrix regressors, Prior prior) {
        int rows = Check.atLeast("the number of rows", inputs.rows(), 1);
        int columns = Check.atLeast("the number of inputs", inputs.columns(), 1);
        for (int d = 0; d < columns; d++) {
            for (int i = 0; i < rows; i++) {
                if (!Double.isFinite(inputs.get(i, d))) {
                    Check.finite("inputs[" + i + "][" + d + "]", inputs.get(i, d));
                }
            }
        }
        int names = prior.inputNames().size();
        Check.that(names == 0 || names == columns, "inputNames has %s entries for %s inputs", names, columns);
        for (int category : prior.categories()) {
            Check.that(
                    category < columns,
                    "categories lists input %s, counting from 0, but there are %s",
                    category,
                    columns);
        }
        long[] lines = prior.lineNumbers()
                .orElseGet(() -> LongStream.rangeClosed(1, rows).toArray());
        Check.that(lines.length == rows, "lineNumbers has %s entries for %s rows", lines.length, rows);
        prior.kernel().ifPresent(kernel -> Kernels.checkInputs(Spheres.apply(prior, kernel, columns), columns));
        Check.onePerRow("targets", targets.column(0), rows);
        return Observations.of(
                inputs,
                targets,
                regressors,
                Check.onePerRow("rowNoise", prior.rowNoise().orElseGet(() -> new double[rows]), rows),
                lines);
    }

    private static Hyperparameters asGiven(Prior prior, int inputs, int targets) {
        Check.that(prior.seasons().periods().isEmpty(), "a fixed prior learns no seasons; write them into its kernel");
        Kernel kernel = prior.kernel()
                .map(flat -> Spheres.apply(prior, flat, inputs))
                .orElseThrow(() -> new InvalidInputException("a fixed prior needs a kernel"));
        double noise = Space.statedNoise(kernel, prior);
        Check.that(
                noise > 0 || prior.noise().isPresent() || prior.rowNoise().isPresent(), "a fixed prior needs a noise");
        double mean = prior.mean().orElse(0);
        return new Hyperparameters(
                Kernels.withoutWhite(kernel),
                noise,
                mean,
                List.of(),
                null,
                Collections.nCopies(targets - 1, new Level(mean, 1)));
    }

    private Hyperparameters maximize(boolean reviews) {
        Likelihoods.checkMemory(prior.likelihood(), data.size());
        workers.report(STAGE, 0);
        Candidate chosen = chooseKernel();
        Space space = chosen.space();
        workers.report(STAGE, 0.5);
        Optional<MapLearner.Learned> mapped = Double.isFinite(chosen.loss())
                ? MapLearner.learn(data, chosen, prior, seed, workers)
                : Optional.empty();
        if (mapped.isPresent()) {
            map = mapped.get().map();
            data = data.through(map);
        }
        double[] start = mapped.map(MapLearner.Learned::point).orElseGet(chosen::point);
        Likelihoods.Ending ending = new Likelihoods(data, seed, workers).ending(prior, space, start);
        Candidate last =
                new Descent(ending.evidence()).refine(space, start, mapped.isPresent() ? null : chosen.minimum());
        Hyperparameters learned =
                conclude(last, ending, mapped.map(MapLearner.Learned::optimism).orElse(1.0), reviews);
        workers.report(STAGE, 1);
        return learned;
    }

    /** Returns the kernel's form, near its optimum. */
    private Candidate chooseKernel() {
        var likelihoods = new Likelihoods(data, seed, workers);
        Space space = Space.of(given, prior, scales);
        double[] lengths = Kernels.lengths(space.template(), data.inputs());
        var blind = new Descent(
                likelihoods.comparing(scales.standardized(data.inputs(), d -> Double.isFinite(lengths[d]))));
        Candidate first = FirstFit.fromData(space, blind);
        workers.report(STAGE, 0.2);
        double noise = Space.statedNoise(given, prior);
        if (prior.kernel().isPresent() || noise > 0) {
            first = blind.from(space, FirstFit.given(space, noise)).orBetter(first);
        }
        if (prior.kernel().isPresent() || !Double.isFinite(first.loss())) {
            return first;
        }
        var search = new TermSearch(likelihoods.comparing(ScaledPoints.of(first.kernel(), data.inputs())), scales);
        var descent = new Descent(search.evidence());
        Candidate best = search.run(
                descent.refine(first),
                prior.metric() == Prior.Metric.LENGTHS ? List.of() : List.of(fit -> List.of(fit.rotations())),
                data);
        if (timeline.isPresent()) {
            Candidate plain = best;
            Shifts shifts = Shifts.of(timeline.get(), data);
            best = search.run(best, List.of(shifts.row()), data);
            best = search.run(
                    best,
                    new SeasonRows(timeline.get(), scales)
                            .table(shifts.removed(data), prior.seasons().periods()),
                    data);
            // Were the descent left unfinished, whatever is tried next would get the credit for the rest of it.
            best = best.equals(plain) || best.minimum().stop().converged() ? best : descent.refine(best);
        }
        return search.run(best, Proposals.table(scales), data);
    }

    private Hyperparameters conclude(Candidate best, Likelihoods.Ending ending, double optimism, boolean reviews) {
        Check.that(
                Double.isFinite(best.loss()),
                "kernel %s gives no finite likelihood from any start; it may not be positive definite, or need more noise",
                given);
        Sums sums = ending.evidence().sums(best.space(), best.point());
        Hyperparameters fitted = best.values(sums);
        // Kernel and noise grow together, which widens the intervals and moves no mean. A stated noise rules that out.
        double widening = best.space().profiled() ? optimism : 1;
        var values = new Guess(
                Rewrites.scaled(fitted.kernel(), Parameter.Kind.VARIANCE, widening), widening * fitted.noise());
        boolean held = best.space().noiseAxis().isHeld();
        double noise = Math.max(values.noise(), held ? 0 : LEAST_NOISE * scales.level(values.kernel()));

        List<String> messages = reviews
                ? review(best, ending.evidence().likelihood(), sums, new Guess(values.kernel(), noise))
                : List.of();
        List<Level> others = units.otherLevels(sums, best.space().scale(sums));
        return new Hyperparameters(
                Terms.mapped(values.kernel(), map),
                noise,
                units.centre() + fitted.mean(),
                messages,
                ending.likelihood(),
                others);
    }

    /** Returns the warnings about a learned model. */
    private List<String> review(Candidate best, MarginalLikelihood likelihood, Sums sums, Guess model) {
        var validation = new LocalValidation(data.combined(sums.best().departures()), model, seed, workers);
        warnings.review(
                best,
                (lossOfNoiseAlone(best.space(), likelihood) - best.lossWithoutPenalty()) * data.size(),
                validation.explained(),
                map);
        warnings.reviewSkew(distinct.inputs(), Terms.mapped(model.kernel(), map));
        warnings.reviewOutliers(distinct.select(validation.outliers()));
        if (Refits.areNeeded(best.space())) {
            warnings.reviewRefits(
                    Refits.errors(data, fold -> refit(fold, best), seed, workers),
                    best.space().freedom());
        } else {
            warnings.reviewCoverage(validation.errors());
        }
        List<String> messages = new ArrayList<>(warnings.list());
        if (data.targetCount() > 1) {
            messages.addAll(LoneTargets.review(data, best, sums, seed, workers));
        }
        return messages;
    }

    /** Learns the values of a kernel of the same form from other rows, starting afresh. */
    private Hyperparameters refit(Observations fold, Candidate best) {
        GaussianEvidence evidence =
                new Likelihoods(fold, seed, Workers.SERIAL).comparing(ScaledPoints.of(best.kernel(), fold.inputs()));
        return evidence.values(FirstFit.fromData(best.space(), new Descent(evidence)));
    }

    private double lossOfNoiseAlone(Space space, MarginalLikelihood likelihood) {
        double variance = scales.targetVariance();
        double noise = Math.max(variance - Mean.average(data.knownNoise()), 1e-3 * variance);
        return GaussianEvidence.loss(
                space, likelihood.factor(Kernel.se(scales.plainLengths()).times(1e-20 * noise), noise));
    }

    /** With one target value the likelihood has no maximum, so the stated values stand, and the rest are guesses. */
    private Hyperparameters withoutVariation() {
        boolean oneRow = data.size() == 1;
        double centre = units.centre(),
                largest = Arrays.stream(distinct.targets()).map(Math::abs).max().orElseThrow();
        double size = largest == 0 ? 1 : Math.clamp(largest, 1e-100, 1e100);
        double variance = Math.pow(oneRow ? size : 1e-6 * size, 2);
        Kernel kernel = Kernels.withoutWhite(given);
        double noise = Space.statedNoise(given, prior);
        return new Hyperparameters(
                Terms.mapped(Rewrites.withVariances(kernel, variance / scales.level(kernel)), map),
                noise > 0 ? noise : variance / 100,
                centre,
                oneRow
                        ? List.of("one distinct row is too few to learn from, so the kernel and the noise are guesses")
                        : List.of(
                                !data.hasTrend()
                                        ? "the target is constant, so there is nothing to learn but its value"
                                        : "the trend fits the target exactly, so there is nothing more to learn"));
    }
}
