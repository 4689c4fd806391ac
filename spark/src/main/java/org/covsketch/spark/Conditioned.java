package org.covsketch.spark;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.covsketch.Options;
import org.covsketch.gp.internal.FeatureMap;
import org.covsketch.gp.internal.LowRankPredictor;
import org.covsketch.kernel.internal.KernelCovariance;
import org.covsketch.lowrank.Factor;
import org.covsketch.lowrank.LowRank;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.BigMatrix;
import org.covsketch.support.Memory;
import org.covsketch.support.Workers;

/** A process conditioned on all the rows: how to find a new point's features, and the root of the TSQR. */
record Conditioned(FeatureMap map, Triangle.Root root) {
    /** Chooses knots among the sampled points, then streams each leaf through their features into a triangle. */
    static Conditioned onKnots(Leaves leaves, Matrix sample, NoisyKernel law, double mean, Options options) {
        Factor onSample = LowRank.find(new KernelCovariance(law.kernel(), sample), options, Workers.common())
                .factor();
        FeatureMap map = FeatureMap.of(law.kernel(), sample, onSample);
        var knots = new SharedMatrix(leaves.context(), map.anchors());
        var lower = new SharedMatrix(leaves.context(), map.lower());
        JavaRDD<Triangle> triangles = leaves.rows().mapPartitions(rows -> {
            var local = new FeatureMap(law.kernel(), knots.get(), null, lower.get(), null);
            return List.of(fold(rows, local, law, mean)).iterator();
        });
        return new Conditioned(
                map,
                TreeReduction.reduce(triangles.setName("TSQR leaves"), Triangle::merge)
                        .root());
    }

    /** Sketches K. Every row of KΩ needs all the points, and so does a prediction, so they are gathered. */
    static Conditioned onSketch(Leaves leaves, NoisyKernel law, double mean, Options options) {
        Memory.require(
                4.0 * leaves.size() * (leaves.inputs() + 2),
                "the method sketch on " + leaves.size() + " rows",
                "use the method rpcholesky");
        Matrix rows = leaves.sample(Math.toIntExact(leaves.size()));
        Matrix points = rows.columnRange(0, leaves.inputs());
        try (var factor = SketchedFactor.of(leaves.context(), law, points, options)) {
            return new Conditioned(factor.map(), factor.summarise(targets(rows, mean)));
        }
    }

    LowRankPredictor predictor() {
        return new LowRankPredictor(map, root.summary().core(), root.summary().weights(), true);
    }

    private static Triangle fold(Iterator<double[]> leaf, FeatureMap map, NoisyKernel law, double mean) {
        var triangle = new Triangle(map.lower().rows(), 1);
        new RowBatches<>(leaf, BigMatrix.PANEL).forEachRemaining(batch -> {
            Matrix rows = Matrix.ofRows(batch.toArray(double[][]::new));
            Matrix points = rows.columnRange(0, rows.columns() - 1), features = map.of(points, Workers.SERIAL);
            triangle.add(law.residual(points, features), features, targets(rows, mean));
        });
        return triangle;
    }

    private static Matrix targets(Matrix rows, double mean) {
        return Matrix.wrap(Arrays.stream(rows.column(rows.columns() - 1))
                .map(label -> label - mean)
                .toArray());
    }
}
