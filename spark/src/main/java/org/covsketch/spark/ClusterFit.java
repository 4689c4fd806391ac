package org.covsketch.spark;

import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.distributed.BlockSketch;
import org.covsketch.distributed.CellMap;
import org.covsketch.distributed.CellRegression;
import org.covsketch.distributed.ClusterLearning;
import org.covsketch.distributed.ClusterLearning.Learned;
import org.covsketch.distributed.NoisyKernel;
import org.covsketch.distributed.PortableModel;
import org.covsketch.distributed.Replicates;
import org.covsketch.distributed.RowSummary;
import org.covsketch.distributed.Site;
import org.covsketch.distributed.WeightedRows;
import org.covsketch.gp.Prior;
import org.covsketch.matrix.Matrix;
import org.jspecify.annotations.Nullable;

/** One fit, from its leaves to its model: learning, and then the pass over all the rows. */
final class ClusterFit {
    /** The name by which the pass over all the rows shows among Spark's stages. */
    private static final String PASS = "TSQR leaves";

    /** The rows whose features are formed together: a multiple of the tile of every matrix product. */
    private static final int BATCH = 1020;

    private final GaussianProcessParams params;
    private final Prior prior;
    private final Options options;
    private final Leaves leaves;
    private final WeightedRows sample;
    private final Learned learned;
    private @Nullable Merged merged;

    /** Learns what the prior leaves open. */
    ClusterFit(Dataset<?> data, GaussianProcessParams params, Prior prior, Options options) {
        this.params = params;
        this.prior = prior;
        this.options = options;
        leaves = Leaves.deal(data, params);
        sample = leaves.sample(params.getSampleSize());
        learned = learn();
    }

    Learned learned() {
        return learned;
    }

    Fitted condition() {
        if (options.method() == Method.SKETCH) {
            return onSketch(learned.law());
        }
        Broadcast<PortableModel> basis =
                leaves.context().broadcast(PortableModel.onKnots(learned.law(), sample.inputs(), options));
        return options.residual() == Residual.NEIGHBORS
                ? inCells(basis, learned.law())
                : inLeaves(basis, learned.law());
    }

    /** Low rank alone gains little from more than the sample, but only the likelihood of all the rows knows their weights. */
    private Learned learn() {
        var learning = new ClusterLearning(sample, prior, options);
        boolean wanted = options.residual() == Residual.NEIGHBORS
                || !FrameColumns.weightName(params).isEmpty();
        if (!wanted || params.getMaxIter() == 0 || !learning.gainsFrom(leaves.size())) {
            return learning.fromSample();
        }
        Replicates replicates = merged().replicates;
        JavaRDD<double[]> rows = merged().sites.map(replicates.areCopies() ? Site::rowWithoutCopies : Site::row);
        return CellTable.deal(rows, replicates.sites(), learning.fromSample().law(), options.seed())
                .learn(learning, replicates, params.getMaxIter());
    }

    /** Streams each leaf through the features of the knots into a summary. */
    private Fitted inLeaves(Broadcast<PortableModel> basis, NoisyKernel law) {
        return local(
                basis.value(),
                root(leaves.rows()
                        .mapPartitions(rows ->
                                List.of(summarise(rows, basis.value(), law)).iterator())));
    }

    /** Cuts the cells afresh, since learning has moved the lengths. */
    private Fitted inCells(Broadcast<PortableModel> basis, NoisyKernel law) {
        Replicates replicates = merged().replicates;
        CellTable table = CellTable.deal(
                        merged().sites.map(Site::row),
                        replicates.sites(),
                        basis.value().law(),
                        options.seed())
                .kept();
        Broadcast<CellMap> map = table.map();
        int neighbors = params.getNeighbors();
        RowSummary.Root root = root(
                table.cells().map(cell -> new CellRegression(map.value(), basis.value(), neighbors).summarise(cell)));
        Map<String, String> attributes = Attributes.withCells(
                attributes(root.logLikelihood() + replicates.logDensity(law.noise())),
                neighbors,
                table.sites(),
                options.seed());
        return new Fitted(basis.value().conditioned(root, attributes), table);
    }

    /** Sketches K. Every row of KΩ needs all the points, and so does a prediction, so they are gathered. */
    private Fitted onSketch(NoisyKernel law) {
        BlockSketch.requireRoom(leaves.size(), leaves.inputs());
        WeightedRows rows = leaves.sample(Math.toIntExact(leaves.size()));
        try (var factor = SketchedFactor.of(leaves.context(), law, rows.inputs(), options)) {
            return local(factor.model(), factor.summarise(Matrix.wrap(rows.targets(law.mean())), rows.weights()));
        }
    }

    private Fitted local(PortableModel basis, RowSummary.Root root) {
        return new Fitted(basis.conditioned(root, attributes(root.logLikelihood())), null);
    }

    private Map<String, String> attributes(double logLikelihood) {
        return Attributes.of(logLikelihood, prior.inputNames(), params.getLabelCol());
    }

    private Merged merged() {
        if (merged == null) {
            JavaRDD<Site> sites = leaves.sites();
            merged = new Merged(
                    sites,
                    TreeReduction.reduce(
                            sites.mapPartitions(
                                    leaf -> List.of(Site.replicates(leaf)).iterator()),
                            Replicates::plus));
        }
        return merged;
    }

    private static RowSummary.Root root(JavaRDD<RowSummary> summaries) {
        return TreeReduction.reduce(summaries.setName(PASS), RowSummary::merge).root();
    }

    private static RowSummary summarise(Iterator<double[]> leaf, PortableModel basis, NoisyKernel law) {
        var summary = new RowSummary(basis.rank(), 1);
        new RowBatches<>(leaf, BATCH).forEachRemaining(batch -> {
            var rows = new WeightedRows(batch);
            Matrix points = rows.inputs();
            summary.add(law, points, basis.features(points), Matrix.wrap(rows.targets(law.mean())), rows.weights());
        });
        return summary;
    }

    private record Merged(JavaRDD<Site> sites, Replicates replicates) {}
}
