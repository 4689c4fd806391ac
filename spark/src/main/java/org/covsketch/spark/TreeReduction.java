package org.covsketch.spark;

import java.util.List;
import java.util.TreeMap;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function2;
import scala.Tuple2;

/**
 * Reduces through a tree whose shape and order depend on the number of partitions alone.
 *
 * <p>Spark's own {@code treeReduce} merges values as they arrive, so a slow or repeated task would change the rounding.
 */
final class TreeReduction {
    private static final int CHILDREN = 8;

    private TreeReduction() {}

    /** Merges the values, one from each partition, in their order. Only the root reaches the driver. */
    static <T> T reduce(JavaRDD<T> leaves, Function2<T, T, T> merge) {
        JavaRDD<T> level = leaves;
        while (level.getNumPartitions() > 1) {
            JavaRDD<Tuple2<Integer, Tuple2<Integer, T>>> addressed = level.mapPartitionsWithIndex(
                    (index, node) -> List.of(new Tuple2<>(index / CHILDREN, new Tuple2<>(index, node.next())))
                            .iterator(),
                    false);
            // An integer is its own hash, so parent i lands in partition i.
            level = JavaPairRDD.fromJavaRDD(addressed)
                    .groupByKey(Math.ceilDiv(level.getNumPartitions(), CHILDREN))
                    .map(family -> inOrder(family._2(), merge));
        }
        return level.collect().getFirst();
    }

    private static <T> T inOrder(Iterable<Tuple2<Integer, T>> children, Function2<T, T, T> merge) throws Exception {
        var sorted = new TreeMap<Integer, T>();
        children.forEach(child -> sorted.put(child._1(), child._2()));
        T parent = sorted.pollFirstEntry().getValue();
        for (T child : sorted.values()) {
            parent = merge.call(parent, child);
        }
        return parent;
    }
}
