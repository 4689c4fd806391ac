package org.covsketch.spark;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.covsketch.Options;
import org.covsketch.distributed.BlockSketch;
import org.covsketch.distributed.NoisyKernel;
import org.covsketch.distributed.PortableModel;
import org.covsketch.distributed.RowSummary;
import org.covsketch.matrix.Matrix;

/** The result of a pass over all the rows: the model that gave their features, and the root of the TSQR. */
record Conditioned(PortableModel basis, RowSummary.Root root) {
    /** The rows whose features are formed together: a multiple of the tile of every matrix product. */
    private static final int BATCH = 1020;

    /** Chooses knots among the sampled points, then streams each leaf through their features into a summary. */
    static Conditioned onKnots(Leaves leaves, Matrix sample, NoisyKernel law, Options options) {
        Broadcast<PortableModel> basis = leaves.context().broadcast(PortableModel.onKnots(law, sample, options));
        JavaRDD<RowSummary> summaries = leaves.rows()
                .mapPartitions(
                        rows -> List.of(summarise(rows, basis.value(), law)).iterator());
        return new Conditioned(
                basis.value(),
                TreeReduction.reduce(summaries.setName("TSQR leaves"), RowSummary::merge)
                        .root());
    }

    /** Sketches K. Every row of KΩ needs all the points, and so does a prediction, so they are gathered. */
    static Conditioned onSketch(Leaves leaves, NoisyKernel law, Options options) {
        BlockSketch.requireRoom(leaves.size(), leaves.inputs());
        Matrix rows = leaves.sample(Math.toIntExact(leaves.size()));
        Matrix points = rows.columnRange(0, leaves.inputs());
        try (var factor = SketchedFactor.of(leaves.context(), law, points, options)) {
            return new Conditioned(factor.model(), factor.summarise(targets(rows, law.mean())));
        }
    }

    /** Returns the fitted model, which records the names of its columns. */
    PortableModel model(List<String> inputNames, String label) {
        return basis.conditioned(root, Attributes.of(root.logLikelihood(), inputNames, label));
    }

    private static RowSummary summarise(Iterator<double[]> leaf, PortableModel basis, NoisyKernel law) {
        var summary = new RowSummary(basis.rank(), 1);
        new RowBatches<>(leaf, BATCH).forEachRemaining(batch -> {
            Matrix rows = Matrix.ofRows(batch.toArray(double[][]::new));
            Matrix points = rows.columnRange(0, rows.columns() - 1);
            summary.add(law, points, basis.features(points), targets(rows, law.mean()));
        });
        return summary;
    }

    private static Matrix targets(Matrix rows, double mean) {
        return Matrix.wrap(Arrays.stream(rows.column(rows.columns() - 1))
                .map(label -> label - mean)
                .toArray());
    }
}
