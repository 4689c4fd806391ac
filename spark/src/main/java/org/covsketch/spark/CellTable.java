package org.covsketch.spark;

import java.io.Serializable;
import java.util.stream.StreamSupport;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.covsketch.distributed.CellLikelihood;
import org.covsketch.distributed.CellMap;
import org.covsketch.distributed.ClusterLearning;
import org.covsketch.distributed.ClusterLearning.Learned;
import org.covsketch.distributed.NoisyKernel;
import org.covsketch.distributed.Replicates;
import org.covsketch.distributed.Scattered;
import org.covsketch.distributed.SiteOrder;
import org.covsketch.distributed.SpatialCell;
import org.covsketch.matrix.Matrix;
import scala.Tuple2;

/** The training rows by their position: partition i holds cell i and nothing else. Executors recompute any that they lose. */
record CellTable(Broadcast<CellMap> map, JavaRDD<SpatialCell> cells, long sites) {
    /** The sites that a task deals at a time. */
    private static final int BATCH = 1 << 16;

    /** Cuts space under a kernel, and sends each site to its cell and to the halos around it. */
    static CellTable deal(JavaRDD<double[]> rows, long sites, NoisyKernel law, long seed) {
        var order = new SiteOrder(seed);
        double share = CellMap.sampledShare(sites);
        var cuts = new CellMap(
                law, order, rows.filter(row -> order.place(row) < share).collect(), sites);
        Broadcast<CellMap> map =
                JavaSparkContext.fromSparkContext(rows.context()).broadcast(cuts);
        // An integer is its own hash, so cell i lands in partition i.
        JavaRDD<SpatialCell> cells = rows.mapPartitionsToPair(partition -> new RowBatches<>(partition, BATCH)
                        .flatMap(batch -> map.value().deal(batch).entrySet().stream()
                                .map(offer -> new Tuple2<>(offer.getKey(), offer.getValue()))
                                .toList()))
                .groupByKey(cuts.cells())
                .map(offers -> new SpatialCell(
                        map.value(),
                        StreamSupport.stream(offers._2().spliterator(), false).toList()));
        return new CellTable(map, cells, sites);
    }

    /** Has the executors keep the cells, on disk where memory is short. */
    CellTable kept() {
        cells.setName("covsketch cells").persist(StorageLevel.MEMORY_AND_DISK());
        return this;
    }

    /** Returns each site once. */
    JavaRDD<double[]> rows() {
        return cells.flatMap(SpatialCell::ownRows);
    }

    /** Brings the cell of one point to the driver. */
    SpatialCell fetch(Matrix point) {
        return cells.collectPartitions(map.value().cellsOf(point))[0].getFirst();
    }

    /** Learns from all the cells, which hold their neighbours meanwhile. */
    Learned learn(ClusterLearning learning, Replicates replicates, int evaluations) {
        Broadcast<CellMap> cuts = map;
        double centre = learning.fromSample().law().mean();
        JavaRDD<CellLikelihood> terms = cells.map(cell -> new CellLikelihood(cuts.value(), cell, centre))
                .persist(StorageLevel.MEMORY_AND_DISK());
        try {
            return learning.fromAll(new Partitions<>(terms), replicates, evaluations);
        } finally {
            terms.unpersist(false);
        }
    }

    private record Partitions<T>(JavaRDD<T> values) implements Scattered<T> {
        @Override
        public <R extends Serializable> R reduce(Task<T, R> task, Merge<R> merge) {
            return TreeReduction.reduce(values.map(task::apply), merge::apply);
        }
    }
}
