package org.covsketch.spark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF3;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.covsketch.distributed.Site;
import org.covsketch.distributed.WeightedRows;

/**
 * The training rows, dealt by a hash of their values into leaves of equal size, and sorted by it. A row is its inputs,
 * its label and its weight.
 *
 * <p>This one shuffle is cheap beside the rank² flops that each row costs. It evens out skew, makes the first rows a
 * uniform sample, and leaves no trace of the caller's partitions, of their order or of retries in the result.
 *
 * @param size how many rows there are
 */
record Leaves(SparkSession spark, JavaRDD<double[]> rows, long size, int inputs) {
    /** A leaf should cost far more than merging its triangle, and than starting a task. */
    private static final int ROWS_PER_RANK = 32;

    private static final int LEAST_ROWS = 4096;
    private static final int MOST_LEAVES = 4096;

    private static final DataType ROW = DataTypes.createArrayType(DataTypes.DoubleType, false);

    /** Leaves out rows of weight 0. */
    static Leaves deal(Dataset<?> all, GaussianProcessParams params) {
        String features = params.getFeaturesCol(),
                label = params.getLabelCol(),
                weight = FrameColumns.weightName(params);
        Column weights = FrameColumns.weights(params);
        Dataset<?> data = all.filter(functions.not(weights.eqNullSafe(0)));
        long size = data.count();
        Require.that(
                size > 0, weight.isEmpty() ? "the dataset has no rows" : "the dataset has no rows of positive weight");
        int inputs = FrameColumns.features(
                        data.select(FrameColumns.named(features)).head().get(0), features)
                .length;
        Require.that(inputs > 0, "column '%s' has a row of no features", features);

        List<String> names = List.of(features, label, weight);
        UDF3<Object, Object, Object, double[]> join =
                (x, y, w) -> FrameColumns.row(RowFactory.create(x, y, w), names, inputs);
        Column row = functions.udf(join, ROW).apply(FrameColumns.named(features), FrameColumns.named(label), weights);
        int leaves = Math.clamp(size / Math.max(LEAST_ROWS, (long) ROWS_PER_RANK * params.getRank()), 1, MOST_LEAVES);
        return new Leaves(
                data.sparkSession(),
                shuffle(data.select(row.as("row")), inputs + 1, params.getSeed(), leaves),
                size,
                inputs);
    }

    JavaSparkContext context() {
        return JavaSparkContext.fromSparkContext(rows.context());
    }

    /** Returns all rows if they are few enough, and else a uniform sample of the distinct ones. */
    WeightedRows sample(int most) {
        return new WeightedRows(
                size <= most
                        ? rows.collect()
                        : rows.mapPartitions(leaf -> firstDistinct(leaf, most)).take(most));
    }

    /** Deals the rows again, by their inputs alone, and merges those that share them. */
    JavaRDD<Site> sites() {
        Dataset<Row> frame = spark.createDataFrame(
                rows.map(row -> RowFactory.create((Object) row)), new StructType().add("row", ROW, false));
        return shuffle(frame, inputs, 0, rows.getNumPartitions()).mapPartitions(Site::merge);
    }

    /** Deals the column {@code row} by a hash of its first entries, and sorts each partition by that and then by the row. */
    private static JavaRDD<double[]> shuffle(Dataset<Row> frame, int hashed, long seed, int partitions) {
        return frame.withColumn(
                        "hash",
                        functions.xxhash64(functions.lit(seed), functions.slice(functions.col("row"), 1, hashed)))
                .repartition(partitions, functions.col("hash"))
                .sortWithinPartitions("hash", "row")
                .queryExecution()
                .toRdd()
                .toJavaRDD()
                .map(sorted -> sorted.getArray(0).toDoubleArray());
    }

    /** Copies of a row share its hash, so they come together, and a common one could fill the sample. */
    private static Iterator<double[]> firstDistinct(Iterator<double[]> leaf, int most) {
        List<double[]> distinct = new ArrayList<>();
        while (distinct.size() < most && leaf.hasNext()) {
            double[] row = leaf.next();
            // Their weights may differ.
            if (distinct.isEmpty() || !Arrays.equals(row, 0, row.length - 1, distinct.getLast(), 0, row.length - 1)) {
                distinct.add(row);
            }
        }
        return distinct.iterator();
    }
}
