package org.covsketch.gp;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;
import org.covsketch.InvalidInputException;
import org.covsketch.Options;
import org.covsketch.execution.Threads;
import org.covsketch.gp.Prior.Likelihood;
import org.covsketch.gp.family.BernoulliLaw;
import org.covsketch.gp.family.NegativeBinomialLaw;
import org.covsketch.gp.family.ObservationLaw;
import org.covsketch.gp.family.Observed;
import org.covsketch.gp.family.PoissonLaw;
import org.covsketch.gp.family.StudentLaw;
import org.covsketch.gp.learn.Hyperparameters;
import org.covsketch.gp.learn.Learner;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;

/** Checks that the targets and the prior suit a family, and says what they ask for. */
final class FamilyRequest {
    /** More are a sign that the targets are no classes. */
    private static final int MOST_CLASSES = 1000;

    private final Matrix inputs;
    private final double[] targets;
    private final Family family;
    private final Prior prior;
    private final IntFunction<String> place;
    private final int classes;

    FamilyRequest(Matrix inputs, double[] targets, Family family, Prior prior) {
        this.inputs = inputs;
        this.targets = targets;
        this.family = family;
        this.prior = prior;
        Optional<long[]> lines = prior.lineNumbers().filter(numbers -> numbers.length == targets.length);
        place = row -> lines.map(numbers -> "line " + numbers[row]).orElse("row " + (row + 1));
        classes = family.kind() == Family.Kind.CLASSES ? countClasses() : 0;
        if (family.kind().isCount()) {
            Observed.checkCounts(targets, place);
        }
        checkPrior();
    }

    /** Returns the number of classes, or 0. */
    int classes() {
        return classes;
    }

    Observed outcomes() {
        double[] offsets = new double[targets.length];
        family.exposure().ifPresent(exposure -> {
            Check.onePerRow("exposure", exposure, targets.length);
            for (int i = 0; i < offsets.length; i++) {
                if (exposure[i] <= 0) {
                    throw new InvalidInputException(
                            "an exposure must be positive, but %s has %s".formatted(place.apply(i), exposure[i]));
                }
                offsets[i] = Math.log(exposure[i]);
            }
        });
        return new Observed(targets, offsets);
    }

    /** Returns the law, with the noise that was stated if the prior is fixed. */
    ObservationLaw law() {
        double noise = prior.isFixed() ? statedNoise() : 1;
        return switch (family.kind()) {
            case CLASSES -> new BernoulliLaw();
            case POISSON -> new PoissonLaw();
            case NEGATIVE_BINOMIAL -> {
                Check.that(
                        NegativeBinomialLaw.allows(noise),
                        "a fixed prior of the family negative-binomial needs a noise, its dispersion, from 1e-9 to 1000");
                yield new NegativeBinomialLaw(noise);
            }
            case STUDENT -> {
                Check.that(noise > 0, "a fixed prior of the family student needs a positive noise");
                yield new StudentLaw(noise, family.degreesOfFreedom().orElse(StudentLaw.USUAL_DEGREES));
            }
        };
    }

    /** Returns the checked kernel and mean of a fixed prior. */
    Hyperparameters given(Options options) {
        return Learner.learn(inputs, targets, prior.withNoise(0), options.seed(), Threads.of(options));
    }

    private int countClasses() {
        for (int i = 0; i < targets.length; i++) {
            if (!(targets[i] >= 0 && targets[i] < MOST_CLASSES && targets[i] == Math.rint(targets[i]))) {
                throw new InvalidInputException(
                        "classes are numbered from 0, and there can be at most %s, but %s has class %s"
                                .formatted(MOST_CLASSES, place.apply(i), targets[i]));
            }
        }
        Check.that(
                Arrays.stream(targets).anyMatch(y -> y != targets[0]),
                "every training row has the same class; the family classes needs at least two");
        return (int) Arrays.stream(targets).max().orElseThrow() + 1;
    }

    private void checkPrior() {
        Family.Kind kind = family.kind();
        Check.that(!prior.hasLinearTrend(), "the family %s takes no trend; add a linear term to the kernel", kind);
        Check.that(prior.noiseModel() != Prior.NoiseModel.VARYING, "the family %s takes no noise model", kind);
        prior.kernel().ifPresent(kernel -> Kernels.requireSteady(kernel, "the family " + kind));
        Check.that(!prior.hasLogTransform(), "the family %s takes no transform of the target", kind);
        Check.that(prior.rowNoise().isEmpty(), "the family %s takes no known noise for each row", kind);
        Check.that(
                prior.isFixed() || prior.likelihood() != Likelihood.LOW_RANK,
                "the family %s learns on the likelihood exact or on blocks of neighbors, and not on low-rank",
                kind);
        Check.that(
                statedNoise() == 0 || (classes != 2 && kind != Family.Kind.POISSON),
                "%s no noise, so give neither a noise nor a white term",
                classes == 2 ? "two classes have" : "the family poisson has");
        Check.that(
                prior.isFixed()
                        || classes > 2
                        || !prior.kernel().map(Kernels::holdsNoise).orElse(false),
                "the family %s cannot hold its noise while it learns the kernel; fix both or neither",
                kind);
        Check.that(
                classes <= 2 || prior.mean().orElse(0) == 0,
                "more than two classes take no mean; each is centred on its share of the rows");
    }

    private double statedNoise() {
        return prior.noise().orElse(0)
                + prior.kernel().map(Kernels::whiteVariance).orElse(0.0);
    }
}
