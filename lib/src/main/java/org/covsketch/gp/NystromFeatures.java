package org.covsketch.gp;

import java.util.Set;
import org.covsketch.AccuracyException;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.execution.Threads;
import org.covsketch.gp.internal.FeatureMap;
import org.covsketch.gp.internal.Points;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.KernelCovariance;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.lowrank.LowRank;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;

/**
 * Nyström features f(x) = L⁻¹k(knots, x), whose dot products approximate a kernel from below, to feed another model. At the
 * points that they were made from they are the rows of the factor U. Immutable and thread-safe.
 */
public final class NystromFeatures {
    private final FeatureMap map;
    private final Workers workers;

    private NystromFeatures(FeatureMap map, Workers workers) {
        this.map = map;
        this.workers = workers;
    }

    /**
     * Chooses the knots by the options' column method, rank or tolerance, in O(n·rank²).
     *
     * @throws AccuracyException if a tolerance is not reached; it carries the best {@code NystromFeatures}
     */
    public static NystromFeatures of(Kernel kernel, double[][] points, Options options) {
        Check.that(
                Set.of(Method.AUTO, Method.RPCHOLESKY, Method.PIVOTED, Method.KNOTS)
                        .contains(options.method()),
                "Nyström features need knots, which only the methods rpcholesky, pivoted and knots have");
        Matrix x = Points.of("points", points);
        Kernel smooth = Kernels.withoutWhite(kernel);
        Workers workers = Threads.of(options);
        LowRank found = LowRank.find(new KernelCovariance(smooth, x), options, workers);
        var features = new NystromFeatures(FeatureMap.of(smooth, x, found.factor()), workers);
        String shortfall = found.shortfall();
        if (shortfall != null) {
            throw new AccuracyException(shortfall, features);
        }
        return features;
    }

    /** Returns a row of features for each point, in O(rank²) each. */
    public Matrix map(double[][] points) {
        Matrix x = Points.of("points", points);
        Check.that(
                x.columns() == map.anchors().columns(),
                "points has %s inputs, but the knots have %s",
                x.columns(),
                map.anchors().columns());
        return map.of(x, workers).transpose();
    }

    /** Returns the knots, one point for each feature. */
    public double[][] knots() {
        return map.anchors().toRows();
    }
}
