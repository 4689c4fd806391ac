package org.covsketch.gp.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.covsketch.Options;
import org.covsketch.execution.Threads;
import org.covsketch.geometry.ScaledPoints;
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
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;
import org.covsketch.optimize.FisherScoring;
import org.covsketch.optimize.Minimum;
import org.covsketch.optimize.Objective;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;

/**
 * Learns a latent kernel, its mean and the law's own parameters. A regression on {@link WorkingTargets} finds the form of
 * the kernel and a start, and a descent on the family's own evidence finds the values.
 */
public final class FamilyLearner {
    private static final String STAGE = "learning the family";
    private static final int EXACT_ROWS = 1000;
    private static final int MOST_ROWS = 20_000;
    private static final int NEIGHBORS = 20, KNOTS = 128;
    private static final double MODE_TOLERANCE = 0.02;

    /** A gain of log evidence that is not worth pursuing, for each row and in all. */
    private static final double ROW_TOLERANCE = 1e-4, LEAST_TOLERANCE = 0.01;

    private static final int EVALUATIONS = 40;

    /** Poisson counts are overdispersed where a regression finds this many times their noise. */
    private static final double OVERDISPERSED = 2;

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
                || (prior.likelihood() == Likelihood.AUTO && inputs.rows() <= EXACT_ROWS);
    }

    /** Learns everything, but for the law's shape if that is held. */
    public Learned learn(boolean holdsShape) {
        double[] targets = WorkingTargets.of(outcomes, law);
        new Stages(new Observations(inputs, targets, new double[targets.length]), seed, workers)
                .checkMemory(prior.likelihood());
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
                prior.withLikelihood(inputs.rows() <= EXACT_ROWS ? Likelihood.AUTO : Likelihood.NEIGHBORS),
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
        var all = new Observations(inputs, targets, new double[targets.length]);
        var scales = new Scales(
                all,
                Kernels.categories(start.kernel(), inputs.columns()),
                Spheres.checked(prior, inputs),
                seed,
                workers);
        var space = FamilySpace.of(start.kernel(), startingLaw(start), holdsShape, start.mean(), scales);
        Kernel first = start.kernel();
        var joint = JointRows.of(
                outcomes,
                law instanceof BernoulliLaw,
                ScaledPoints.of(first, inputs),
                exact ? inputs.rows() : MOST_ROWS,
                seed,
                workers);
        Observations chosen = all.select(joint.rows());
        var taken = new Observations(chosen.inputs(), chosen.targets(), chosen.knownNoise());
        var sample = Conditionals.of(
                taken,
                ScaledPoints.of(first, taken.inputs()),
                new Conditionals.Size(taken.size(), NEIGHBORS, KNOTS),
                seed,
                workers);
        Observed data = joint.data()
                .select(Arrays.stream(sample.data().numbers())
                        .mapToInt(number -> (int) number - 1)
                        .toArray());
        Workers quiet = workers.withListener((_, _) -> {});
        var evidence = new FamilyEvidence(
                exact ? new ExactLikelihood(sample.data(), quiet) : new NeighborLikelihood(sample, quiet),
                data,
                exact ? MODE_TOLERANCE / 10 : MODE_TOLERANCE);

        Minimum best = minimize(space, evidence, new Information(sample, seed, workers));
        Check.numerically(
                Double.isFinite(best.value()),
                "kernel %s gives the latent function no mode to start from; it may not be positive definite",
                first);
        double[] point = best.point();
        Kernel kernel = space.space().kernel(point);
        ObservationLaw found = space.law(point);

        var warnings = new Warnings(prior, scales);
        warnings.review(
                new Candidate(space.space(), best), evidence.best().logEvidence() - evidenceOfConstant(data, found), 0);
        warnings.reviewSkew(inputs, kernel);
        List<String> messages = new ArrayList<>(warnings.list());
        if (law instanceof PoissonLaw && start.noise() > OVERDISPERSED * WorkingTargets.poissonNoise(outcomes)) {
            messages.add(
                    "neighbouring counts differ more than Poisson counts would; the family negative-binomial may fit better");
        }
        var latent = new Tempering.Latent(kernel, space.mean(point));
        if (law instanceof BernoulliLaw) {
            latent = new Tempering(evidence, WorkingTargets.level(outcomes, law)).apply(latent);
        }
        return new Learned(
                new Hyperparameters(
                        latent.kernel(),
                        0,
                        latent.mean(),
                        messages,
                        exact ? Likelihood.EXACT : Likelihood.NEIGHBORS,
                        List.of()),
                found);
    }

    private Minimum minimize(FamilySpace space, FamilyEvidence evidence, Information information) {
        Objective loss = space.objective(evidence);
        var used = new AtomicInteger();
        Objective reporting = (point, gradient) -> {
            workers.report(STAGE, 1 - Math.pow(0.9, used.getAndIncrement()));
            return loss.evaluate(point, gradient);
        };
        double tolerance =
                Math.max(LEAST_TOLERANCE, ROW_TOLERANCE * information.sample().size() / (exact ? 10 : 1));
        Minimum best = new FisherScoring(exact ? 3 * EVALUATIONS : EVALUATIONS, tolerance, 2)
                .minimize(
                        reporting,
                        point -> space.curvature(information, evidence.best(), point),
                        space.start(),
                        space.bounds(),
                        Double.POSITIVE_INFINITY);
        workers.report(STAGE, 1);
        return best;
    }

    private double evidenceOfConstant(Observed data, ObservationLaw found) {
        double level = WorkingTargets.level(outcomes, law);
        return IntStream.range(0, data.size())
                .mapToDouble(i -> found.logDensity(data.values()[i], level + data.offsets()[i]))
                .sum();
    }

    /** The latent process, whose noise is 0, and the law with its parameters. */
    public record Learned(Hyperparameters latent, ObservationLaw law) {}
}
