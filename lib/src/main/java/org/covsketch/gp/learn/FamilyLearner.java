package org.covsketch.gp.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.covsketch.Options;
import org.covsketch.execution.Threads;
import org.covsketch.gp.Prior;
import org.covsketch.gp.Prior.Likelihood;
import org.covsketch.gp.family.BernoulliLaw;
import org.covsketch.gp.family.LatentFit;
import org.covsketch.gp.family.ModeSearch;
import org.covsketch.gp.family.NegativeBinomialLaw;
import org.covsketch.gp.family.ObservationLaw;
import org.covsketch.gp.family.Observed;
import org.covsketch.gp.family.PoissonLaw;
import org.covsketch.gp.family.StudentLaw;
import org.covsketch.gp.likelihood.Observations;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter.Kind;
import org.covsketch.kernel.internal.InputMap;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.kernel.internal.Rewrites;
import org.covsketch.kernel.internal.Terms;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;

/**
 * Learns a latent kernel, its mean and the law's own parameters. A regression on {@link WorkingTargets} finds the form of
 * the kernel and a start, and a descent on the family's own evidence finds the values.
 */
public final class FamilyLearner {
    /** Classes are well apart if the loss is below this share of the loss of their frequencies. */
    private static final double WELL_APART = 1.0 / 3;

    /** Poisson counts are overdispersed where a regression finds this many times their noise. */
    private static final double OVERDISPERSED = 2;

    /** The exact evidence is smooth to rounding and its rows are few, so it is followed this many times as closely. */
    private static final double EXACT_CARE = 10;

    private final Matrix inputs;
    private final Observed outcomes;
    private final ObservationLaw law;
    private final Prior prior;
    private final Options options;
    private final long seed;
    private final Workers workers;
    private final boolean exact;

    /** Takes a law whose noise is yet to be found. */
    public FamilyLearner(Matrix inputs, Observed outcomes, ObservationLaw law, Prior prior, Options options) {
        this.inputs = inputs;
        this.outcomes = outcomes;
        this.law = law;
        this.prior = prior;
        this.options = options;
        seed = options.seed();
        workers = Threads.of(options);
        exact = prior.likelihood() == Likelihood.EXACT
                || (prior.likelihood() == Likelihood.AUTO && inputs.rows() <= Likelihoods.EXACT_ROWS);
    }

    /** Learns everything, but for the law's shape if that is held. */
    public Learned learn(boolean holdsShape) {
        double[] targets = WorkingTargets.of(outcomes, law);
        Likelihoods.checkMemory(prior.likelihood(), targets.length);
        Hyperparameters start = regression(targets);
        if (Arrays.stream(targets).allMatch(target -> target == targets[0])) {
            return new Learned(
                    new Hyperparameters(start.kernel(), 0, WorkingTargets.level(outcomes, law), start.warnings()),
                    startingLaw(start));
        }
        if (law instanceof StudentLaw) {
            // Outliers that lie within the range of the other targets show only beside a first fit.
            var search = new ModeSearch(outcomes, startingLaw(start), start.mean());
            double[] fit =
                    LatentFit.rough(start.kernel(), inputs, search, options).means();
            Optional<double[]> cleaned = WorkingTargets.withoutOutliers(outcomes.values(), fit);
            if (cleaned.isPresent()) {
                return descend(cleaned.get(), regression(cleaned.get()), holdsShape);
            }
        }
        return descend(targets, start, holdsShape);
    }

    private Hyperparameters regression(double[] targets) {
        return Learner.learn(
                inputs,
                targets,
                prior.withLikelihood(inputs.rows() <= Likelihoods.EXACT_ROWS ? Likelihood.AUTO : Likelihood.NEIGHBORS)
                        .withNoiseModel(Prior.NoiseModel.CONSTANT),
                seed,
                workers);
    }

    private ObservationLaw startingLaw(Hyperparameters start) {
        double[] values = law.parameters();
        if (law instanceof StudentLaw) {
            values[0] = start.noise() * values[1] / (values[1] + 1.5);
        } else if (law instanceof NegativeBinomialLaw) {
            values[0] = Math.clamp(start.noise() / 2, 1e3 * NegativeBinomialLaw.LEAST_DISPERSION, 0.5);
        }
        return law.withParameters(values);
    }

    private Learned descend(double[] targets, Hyperparameters start, boolean holdsShape) {
        InputMap map = Kernels.map(start.kernel());
        Observations all = Observations.of(inputs, targets).through(map);
        Kernel first = Kernels.unmapped(start.kernel());
        var scales = new Scales(
                all, Kernels.categories(first, inputs.columns()), Spheres.checked(prior, inputs), false, seed, workers);
        boolean twoClasses = law instanceof BernoulliLaw;
        var rows = JointRows.of(all, outcomes, twoClasses, first, exact, seed, workers);
        Supplier<FamilyEvidence> evidences =
                () -> new FamilyEvidence(rows, startingLaw(start), start.mean(), exact ? EXACT_CARE : 1);
        Optimum best = Optimum.towards(Double.POSITIVE_INFINITY, evidences.get(), first, holdsShape, scales);
        double level = WorkingTargets.level(outcomes, law),
                ofConstant = best.evidence.lossOfConstant(level, best.law());
        if (twoClasses && prior.kernel().isEmpty()) {
            // A regression takes the jump between two classes for roughness, however smooth their log odds are.
            double nu = Kernels.smoothness(Rewrites.terms(first).getFirst()).orElseThrow();
            if (nu < 1 || (nu < 2 && best.loss() < WELL_APART * ofConstant)) {
                Kernel smooth = Rewrites.scaled(Rewrites.withSmoothness(first, 2.5), Kind.LENGTH, 0.5);
                Optimum rival = Optimum.towards(
                        best.loss(), evidences.get(), Rewrites.scaled(smooth, Kind.VARIANCE, 16), holdsShape, scales);
                best = rival.loss() < best.loss() ? rival : best;
            }
        }
        Check.numerically(
                Double.isFinite(best.loss()),
                "kernel %s gives the latent function no mode to start from; it may not be positive definite",
                first);

        var warnings = new Warnings(prior, scales);
        warnings.review(
                best.found,
                (ofConstant - best.found.lossWithoutPenalty()) * rows.data().size(),
                0,
                map);
        warnings.reviewSkew(inputs, Terms.mapped(best.found.kernel(), map));
        List<String> messages = new ArrayList<>(warnings.list());
        if (law instanceof PoissonLaw && start.noise() > OVERDISPERSED * WorkingTargets.poissonNoise(outcomes)) {
            messages.add(
                    "neighbouring counts differ more than Poisson counts would; the family negative-binomial may fit better");
        }
        var latent =
                new Tempering.Latent(best.found.kernel(), best.evidence.mean(best.found.space(), best.found.point()));
        latent = twoClasses ? new Tempering(best.evidence(), level).apply(latent) : latent;
        return new Learned(
                new Hyperparameters(
                        Terms.mapped(latent.kernel(), map),
                        0,
                        latent.mean(),
                        messages,
                        exact ? Likelihood.EXACT : Likelihood.BLOCKS,
                        List.of()),
                best.law());
    }

    private record Optimum(FamilyEvidence evidence, Candidate found) {
        static Optimum towards(double goal, FamilyEvidence evidence, Kernel start, boolean holdsShape, Scales scales) {
            Space space = evidence.space(start, holdsShape, scales);
            return new Optimum(evidence, new Descent(evidence).towards(goal, space, evidence.start(space)));
        }

        ObservationLaw law() {
            return evidence.law(found.space(), found.point());
        }

        double loss() {
            return found.loss();
        }
    }

    /** The latent process, whose noise is 0, and the law with its parameters. */
    public record Learned(Hyperparameters latent, ObservationLaw law) {}
}
