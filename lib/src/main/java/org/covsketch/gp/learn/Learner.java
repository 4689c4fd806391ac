package org.covsketch.gp.learn;

import java.util.List;
import java.util.OptionalDouble;
import org.covsketch.InvalidInputException;
import org.covsketch.gp.Prior;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;
import org.covsketch.support.Mean;
import org.covsketch.support.Workers;

/**
 * Learns a kernel, the noise and the mean: screens starts and smoothnesses on a cheap likelihood, then polishes the
 * winner on a dearer one. The result depends on the seed, and not on the number of threads.
 */
public final class Learner {
    private static final String STAGE = "learning";

    /** Shares of the unpredicted variance: a noise that a likelihood cannot tell from none, and one that it can. */
    private static final double HIDDEN_NOISE = 0.01, VISIBLE_NOISE = 0.05;

    private final Observations data;
    private final double centre;
    private final Prior prior;
    private final Workers workers;
    private final Scales scales;
    private final Stages stages;
    private final Kernel given;
    private final Warnings warnings;

    private Learner(Observations distinct, Prior prior, long seed, Workers workers) {
        this.prior = prior;
        this.workers = workers;
        centre = Mean.average(distinct.targets());
        data = distinct.minus(centre);
        scales = new Scales(data, seed, workers);
        stages = new Stages(data, seed, workers);
        given = prior.kernel().orElse(Kernel.matern(Screening.FIRST_SMOOTHNESS, scales.plainLengths()));
        warnings = new Warnings(prior.inputNames(), scales);
    }

    /** Checks the data against the prior, and learns whatever the prior leaves open. */
    public static Hyperparameters learn(Matrix inputs, double[] targets, Prior prior, long seed, Workers workers) {
        Observations data = checked(inputs, targets, prior);
        if (prior.isFixed()) {
            return asGiven(prior);
        }
        var learner = new Learner(data.withoutCopies(), prior, seed, workers);
        return learner.scales.targetVariance() > 0 ? learner.maximize() : learner.withoutVariation();
    }

    private static Observations checked(Matrix inputs, double[] targets, Prior prior) {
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
        prior.kernel().ifPresent(kernel -> Kernels.checkInputs(kernel, columns));
        return new Observations(
                inputs,
                Check.onePerRow("targets", targets, rows),
                Check.onePerRow("rowNoise", prior.rowNoise().orElseGet(() -> new double[rows]), rows));
    }

    private static Hyperparameters asGiven(Prior prior) {
        Kernel kernel = prior.kernel().orElseThrow(() -> new InvalidInputException("a fixed prior needs a kernel"));
        double noise = Space.statedNoise(kernel, prior);
        Check.that(
                noise > 0 || prior.noise().isPresent() || prior.rowNoise().isPresent(), "a fixed prior needs a noise");
        return new Hyperparameters(
                Kernels.withoutWhite(kernel), noise, prior.mean().orElse(0), List.of());
    }

    private Hyperparameters maximize() {
        stages.checkMemory(prior.likelihood());
        workers.report(STAGE, 0);
        Space space = Space.of(given, prior, scales);
        var screening = new Screening(space, scales, stages);
        Candidate best = screening.fromData();
        double noise = Space.statedNoise(given, prior);
        if (prior.kernel().isPresent() || noise > 0) {
            best = screening.fromGiven(noise).orBetter(best);
        }
        workers.report(STAGE, 0.25);
        if (prior.kernel().isEmpty()) {
            best = screening.chooseSmoothness(best);
            workers.report(STAGE, 0.5);
        }
        Descent polishing = stages.polishing(prior.likelihood(), best.kernel());
        best = polishing.refine(best);
        OptionalDouble hidden = hiddenNoise(best, polishing.evidence());
        if (hidden.isPresent()) {
            workers.report(STAGE, 0.75);
            double[] start = best.point();
            start[space.noiseIndex()] = best.space().axes().getLast().coordinate(hidden.getAsDouble());
            polishing = stages.deepening(best.kernel());
            best = polishing.from(best.space(), best.space().bounds().clamp(start));
        }
        Hyperparameters learned = conclude(best, polishing.evidence());
        workers.report(STAGE, 1);
        return learned;
    }

    /**
     * With many inputs, a small block predicts its rows so loosely that a little noise does not show, and its estimate
     * falls to zero. On all the rows a smooth kernel would then interpolate that noise, with far too narrow intervals.
     * Where that may have happened, this returns a noise to start again from.
     */
    private OptionalDouble hiddenNoise(Candidate best, MarginalLikelihood evidence) {
        Space space = best.space();
        if (stages.settle(prior.likelihood(), best.kernel()) != Prior.Likelihood.BLOCKS
                || !Double.isFinite(best.loss())
                || space.axes().getLast().isHeld()
                || Kernels.smoothness(best.kernel()).orElse(Double.POSITIVE_INFINITY) <= Screening.FIRST_SMOOTHNESS) {
            return OptionalDouble.empty();
        }
        double noise = space.noise(best.point());
        double unpredicted =
                Math.exp(2 * best.loss() - 1) / space.scale(evidence, evidence.factor(best.kernel(), noise));
        return noise < HIDDEN_NOISE * unpredicted
                ? OptionalDouble.of(VISIBLE_NOISE * unpredicted)
                : OptionalDouble.empty();
    }

    private Hyperparameters conclude(Candidate best, MarginalLikelihood evidence) {
        Check.that(
                Double.isFinite(best.loss()),
                "kernel %s gives no finite likelihood from any start; it may not be positive definite, or need more noise",
                given);
        Space space = best.space();
        Kernel kernel = best.kernel();
        double noise = space.noise(best.point());
        MarginalLikelihood.Sums sums = evidence.factor(kernel, noise);
        double scale = space.scale(evidence, sums);
        warnings.review(best, (lossOfNoiseAlone(space, evidence) - best.loss()) * evidence.rows());
        return new Hyperparameters(
                space.profiled() ? kernel.times(scale) : kernel,
                noise * scale,
                centre + sums.bestMean(),
                warnings.list());
    }

    private double lossOfNoiseAlone(Space space, MarginalLikelihood evidence) {
        double variance = scales.targetVariance();
        double noise = Math.max(variance - Mean.average(data.knownNoise()), 1e-3 * variance);
        return space.loss(
                evidence, evidence.factor(Kernel.se(scales.plainLengths()).times(1e-20 * noise), noise));
    }

    /** With one target value the likelihood has no maximum, so the stated values stand, and the rest are guesses. */
    private Hyperparameters withoutVariation() {
        boolean oneRow = data.size() == 1;
        double size = centre == 0 ? 1 : Math.clamp(Math.abs(centre), 1e-100, 1e100);
        double variance = Math.pow(oneRow ? size : 1e-6 * size, 2);
        Kernel kernel = Kernels.withoutWhite(given);
        double noise = Space.statedNoise(given, prior);
        return new Hyperparameters(
                Kernels.needsVariance(kernel) ? kernel.times(variance / scales.level(kernel)) : kernel,
                noise > 0 ? noise : variance / 100,
                centre,
                oneRow
                        ? List.of("one distinct row is too few to learn from, so the kernel and the noise are guesses")
                        : List.of("the target is constant, so there is nothing to learn but its value"));
    }
}
