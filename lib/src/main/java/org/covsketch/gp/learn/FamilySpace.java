package org.covsketch.gp.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.covsketch.gp.Prior;
import org.covsketch.gp.family.BernoulliLaw;
import org.covsketch.gp.family.NegativeBinomialLaw;
import org.covsketch.gp.family.ObservationLaw;
import org.covsketch.gp.family.StudentLaw;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.optimize.Bounds;
import org.covsketch.optimize.Objective;

/**
 * A family's models as points: the coordinates of a {@link Space}, whose noise is the law's own, then the law's shape and
 * the mean. What a law does not have is held.
 *
 * @param law at the start
 * @param mean at the start
 * @param meanUnit the change of the mean for a unit of its coordinate
 */
record FamilySpace(Space space, ObservationLaw law, SearchAxis shape, double mean, double meanUnit) {
    private static final double FARTHEST_MEAN = 30;

    /** Beyond this, Student's t is as good as normal. */
    private static final double MOST_DEGREES = 100;

    /** Lays out the space around a kernel that has its variances. */
    static FamilySpace of(Kernel kernel, ObservationLaw law, boolean holdsShape, double mean, Scales scales) {
        Space usual = Space.of(kernel, Prior.defaults(), scales);
        List<SearchAxis> axes = new ArrayList<>(usual.axes());
        SearchAxis shape = SearchAxis.held(1);
        if (law instanceof StudentLaw) {
            double degrees = law.parameters()[1];
            shape = holdsShape
                    ? SearchAxis.held(degrees)
                    : new SearchAxis(degrees, 1, StudentLaw.FEWEST_DEGREES, MOST_DEGREES);
        } else {
            axes.set(
                    usual.noiseIndex(),
                    law instanceof NegativeBinomialLaw
                            ? new SearchAxis(
                                    1, 1, NegativeBinomialLaw.LEAST_DISPERSION, NegativeBinomialLaw.GREATEST_DISPERSION)
                            : SearchAxis.held(1));
        }
        var space = new Space(usual.template(), List.copyOf(axes), false, scales);
        return new FamilySpace(
                space, law, shape, mean, Math.sqrt(Math.max(scales.targetVariance(), scales.level(kernel))));
    }

    double[] start() {
        double[] own = law.parameters();
        return Arrays.copyOf(space.point(own.length > 0 ? own[0] : 1), size());
    }

    Bounds bounds() {
        Bounds inner = space.bounds();
        double[] lower = new double[size()], upper = new double[size()];
        for (int p = 0; p < inner.size(); p++) {
            lower[p] = inner.lower(p);
            upper[p] = inner.upper(p);
        }
        lower[shapeIndex()] = shape.coordinate(shape.least());
        upper[shapeIndex()] = shape.coordinate(shape.greatest());
        // For a rare class, Laplace's method rewards a mean far below the data with a huge variance, which predicts
        // nothing.
        upper[meanIndex()] = law instanceof BernoulliLaw ? 0 : FARTHEST_MEAN;
        lower[meanIndex()] = -upper[meanIndex()];
        return new Bounds(lower, upper);
    }

    ObservationLaw law(double[] point) {
        SearchAxis noise = space.axes().getLast();
        return law.withParameters(new double[] {
            Math.clamp(space.noise(point), noise.least(), noise.greatest()), shape.value(point[shapeIndex()])
        });
    }

    double mean(double[] point) {
        return mean + meanUnit * point[meanIndex()];
    }

    /** Returns minus the log evidence, with the {@link Penalty}. */
    Objective objective(FamilyEvidence evidence) {
        return (point, gradient) -> evidence.at(space.kernel(point), law(point), mean(point))
                .map(found -> {
                    double penalty =
                            Penalty.add(space.scales(), space.lengthIndices(), space.noiseIndex(), point, gradient);
                    for (int p = 0; p < space.noiseIndex(); p++) {
                        gradient[p] -= found.byKernel()[p] / space.axes().get(p).stretch();
                    }
                    for (int p = 0; p < found.byLaw().length; p++) {
                        gradient[space.noiseIndex() + p] -= found.byLaw()[p];
                    }
                    gradient[meanIndex()] -= meanUnit * found.byMean();
                    return penalty - found.logEvidence();
                })
                .orElse(Double.POSITIVE_INFINITY);
    }

    /** Returns the information of a regression with the pseudo-observations' noise, of which the law's own is a part. */
    Matrix curvature(Information information, FamilyEvidence.Evaluation at, double[] point) {
        int rows = information.data().size();
        double[] own = law(point).parameters();
        double noise = space.noise(point);
        Observations reweighted = information
                .data()
                .withNoise(
                        Arrays.stream(at.noise())
                                .map(whole -> Math.max(0, whole - noise))
                                .toArray(),
                        Arrays.stream(at.noise())
                                .map(whole -> Math.min(1, whole / noise))
                                .toArray());
        Matrix inner = space.curvature(
                new Information(reweighted, information.rows(), 0, information.seed(), information.workers()),
                Arrays.copyOf(point, shapeIndex()));
        Matrix all = Matrix.zeros(size(), size());
        Dense.add(rows, inner, all.block(0, 0, shapeIndex(), shapeIndex()));
        if (own.length > 1) {
            // More degrees of freedom act mostly like less noise.
            double likeNoise = -2 / (own[1] + 1);
            Dense.add(likeNoise, all.columnRange(space.noiseIndex(), 1), all.columnRange(shapeIndex(), 1));
            Dense.add(likeNoise, all.rowRange(space.noiseIndex(), 1), all.rowRange(shapeIndex(), 1));
            all.add(shapeIndex(), shapeIndex(), 1.5 * rows / Math.pow(own[1] + 1, 2));
        }
        all.set(meanIndex(), meanIndex(), meanUnit * meanUnit * at.meanInformation());
        return all;
    }

    private int shapeIndex() {
        return space.noiseIndex() + 1;
    }

    private int meanIndex() {
        return shapeIndex() + 1;
    }

    private int size() {
        return meanIndex() + 1;
    }
}
