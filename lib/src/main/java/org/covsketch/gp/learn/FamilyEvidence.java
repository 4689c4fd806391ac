package org.covsketch.gp.learn;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.covsketch.NumericalException;
import org.covsketch.gp.Prior;
import org.covsketch.gp.family.BernoulliLaw;
import org.covsketch.gp.family.LatentMode;
import org.covsketch.gp.family.LatentValues;
import org.covsketch.gp.family.ModeSearch;
import org.covsketch.gp.family.NegativeBinomialLaw;
import org.covsketch.gp.family.ObservationLaw;
import org.covsketch.gp.family.Observed;
import org.covsketch.gp.family.StudentLaw;
import org.covsketch.inverse.internal.Solver;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.support.Mean;
import org.jspecify.annotations.Nullable;

/**
 * The evidence of a family's outcomes, by Laplace's method on a likelihood of groups. Its {@link Space} has the law's own noise,
 * and then the law's shape and the mean. What a law does not have is held.
 *
 * <p>Each evaluation searches for the mode from the best one so far, so an instance serves one descent.
 */
final class FamilyEvidence implements Evidence {
    private static final int MOST_STEPS = 40, EVALUATIONS = 40;
    private static final double MODE_TOLERANCE = 0.02;

    /** A gain of log evidence that is not worth pursuing, for each row and in all. */
    private static final double ROW_TOLERANCE = 1e-4, LEAST_TOLERANCE = 0.01;

    private static final double FARTHEST_MEAN = 30;

    /** Beyond this, Student's t is as good as normal. */
    private static final double MOST_DEGREES = 100;

    private final JointRows rows;
    private final ObservationLaw law;
    private final double mean;

    /** How many times as closely as usual the mode and the optimum are followed. */
    private final double care;

    private @Nullable LatentMode best;
    private double bestLoss = Double.POSITIVE_INFINITY;
    private double meanInformation;
    private int evaluations;

    /** Takes the law and the mean at the start. */
    FamilyEvidence(JointRows rows, ObservationLaw law, double mean, double care) {
        this.rows = rows;
        this.law = law;
        this.mean = mean;
        this.care = care;
    }

    /** Lays out the space around a kernel that has its variances. */
    Space space(Kernel kernel, boolean holdsShape, Scales scales) {
        Space usual = Space.of(kernel, Prior.defaults(), scales);
        SearchAxis none = SearchAxis.held(1);
        // For a rare class, Laplace's method rewards a mean far below the data with a huge variance, which predicts
        // nothing.
        SearchAxis level = law instanceof BernoulliLaw
                ? none
                : new SearchAxis(1, 1, Math.exp(-FARTHEST_MEAN), Math.exp(FARTHEST_MEAN));
        return switch (law) {
            case StudentLaw _ -> {
                double degrees = law.parameters()[1];
                yield usual.ending(
                        usual.noiseAxis(),
                        holdsShape
                                ? SearchAxis.held(degrees)
                                : new SearchAxis(degrees, 1, StudentLaw.FEWEST_DEGREES, MOST_DEGREES),
                        level);
            }
            case NegativeBinomialLaw _ ->
                usual.ending(
                        new SearchAxis(
                                1, 1, NegativeBinomialLaw.LEAST_DISPERSION, NegativeBinomialLaw.GREATEST_DISPERSION),
                        none,
                        level);
            default -> usual.ending(none, none, level);
        };
    }

    double[] start(Space space) {
        double[] own = law.parameters();
        return space.point(own.length > 0 ? own[0] : 1);
    }

    ObservationLaw law(Space space, double[] point) {
        SearchAxis noise = space.noiseAxis();
        int shape = space.noiseIndex() + 1;
        return law.withParameters(new double[] {
            Math.clamp(space.noise(point), noise.least(), noise.greatest()),
            space.axis(shape).value(point[shape])
        });
    }

    double mean(Space space, double[] point) {
        return mean + meanUnit(space) * point[point.length - 1];
    }

    @Override
    public int rows() {
        return rows.data().size();
    }

    @Override
    public Patience patience() {
        return new Patience(Math.max(LEAST_TOLERANCE, ROW_TOLERANCE * rows() / care), (int) (care * EVALUATIONS));
    }

    @Override
    public double loss(Space space, double[] point) {
        return loss(space, point, new double[point.length]);
    }

    @Override
    public double loss(Space space, double[] point, double[] gradient) {
        rows.information().workers().report("learning the family", 1 - Math.pow(0.9, evaluations++));
        Kernel kernel = space.kernel(point);
        LatentMode mode = mode(kernel, law(space, point), mean(space, point)).orElse(null);
        if (mode == null) {
            return Double.POSITIVE_INFINITY;
        }
        LatentMode.Slopes slopes = mode.slopes();
        double loss = -slopes.logEvidence() / rows();
        if (loss < bestLoss) {
            best = mode;
            bestLoss = loss;
            meanInformation = Mean.average(
                    mode.solver().solve(Matrix.zeros(rows(), 1).fill(1)).data());
        }
        double[] ofAll = Arrays.copyOf(rows.likelihood().signedGradient(kernel, slopes.sides(), 1), point.length);
        for (int p = 0; p < slopes.byLaw().length; p++) {
            ofAll[space.noiseIndex() + p] = -slopes.byLaw()[p];
        }
        ofAll[point.length - 1] = -meanUnit(space) * slopes.byMean();
        Dense.add(1.0 / rows(), Matrix.wrap(ofAll), Matrix.wrap(gradient));
        return loss;
    }

    /** It is that of a regression with the noise of the pseudo-observations, of which the law's own is a part. */
    @Override
    public Optional<Function<double[], Matrix>> curvature(Space space) {
        return Optional.of(point -> {
            int noise = space.noiseIndex(), shape = noise + 1, level = shape + 1;
            Matrix all = space.curvature(
                    rows.information().withNoise(Objects.requireNonNull(best).noise(), space.noise(point)), point);
            double[] own = law(space, point).parameters();
            if (own.length > 1) {
                // More degrees of freedom act mostly like less noise.
                double likeNoise = -2 / (own[1] + 1);
                Dense.add(likeNoise, all.columnRange(noise, 1), all.columnRange(shape, 1));
                Dense.add(likeNoise, all.rowRange(noise, 1), all.rowRange(shape, 1));
                all.add(shape, shape, 1.5 / Math.pow(own[1] + 1, 2));
            }
            all.set(level, level, Math.pow(meanUnit(space), 2) * meanInformation);
            return all;
        });
    }

    /** Returns the mode of the latent function, unless the matrix is not positive definite or none is found. */
    Optional<LatentMode> mode(Kernel kernel, ObservationLaw at, double level) {
        try {
            ModeSearch.Regressions regressions = (targets, noise) -> {
                Solver solver = rows.likelihood().inverse(kernel, noise);
                return new ModeSearch.Weighted(
                        solver.solve(Matrix.wrap(targets)).column(0), solver);
            };
            LatentValues start = best == null ? LatentValues.start(rows.data(), at, level) : best.latent();
            return Optional.of(new ModeSearch(rows.data(), at, level)
                            .run(start, regressions, MODE_TOLERANCE / care, best == null ? 5 * MOST_STEPS : MOST_STEPS))
                    .filter(LatentMode::converged);
        } catch (NumericalException _) {
            return Optional.empty();
        }
    }

    /** Returns the loss of a latent function that is constant. */
    double lossOfConstant(double level, ObservationLaw at) {
        Observed data = rows.data();
        return -IntStream.range(0, data.size())
                        .mapToDouble(i -> at.logDensity(data.values()[i], level + data.offsets()[i]))
                        .sum()
                / rows();
    }

    /** Returns the change of the mean for a unit of its coordinate. */
    private static double meanUnit(Space space) {
        return Math.sqrt(
                Math.max(space.scales().targetVariance(), space.scales().level(space.template())));
    }
}
