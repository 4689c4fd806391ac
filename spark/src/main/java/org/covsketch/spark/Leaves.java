package org.covsketch.spark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.covsketch.matrix.Matrix;

/**
 * The training rows, dealt by a hash of their values into leaves of equal size, and sorted by it. A row is its inputs
 * and then its label.
 *
 * <p>This one shuffle is cheap beside the rank² flops that each row costs. It evens out skew, makes the first rows a
 * uniform sample, and leaves no trace of the caller's partitions, of their order or of retries in the result.
 *
 * @param size how many rows there are
 */
record Leaves(JavaRDD<double[]> rows, long size, int inputs) {
    /** A leaf should cost far more than merging its triangle, and than starting a task. */
    private static final int ROWS_PER_RANK = 32;

    private static final int LEAST_ROWS = 4096;
    private static final int MOST_LEAVES = 4096;

    static Leaves deal(Dataset<?> data, String features, String label, int rank, long seed) {
        long size = data.count();
        Require.that(size > 0, "the dataset has no rows");
        int inputs = FrameColumns.features(
                        data.select(FrameColumns.named(features)).head().get(0), features)
                .length;
        Require.that(inputs > 0, "column '%s' has a row of no features", features);
        UDF2<Object, Object, double[]> join = (x, y) -> {
            double[] row = Arrays.copyOf(FrameColumns.features(x, features, inputs), inputs + 1);
            row[inputs] = FrameColumns.number(y, label);
            return row;
        };
        Column row = functions
                .udf(join, DataTypes.createArrayType(DataTypes.DoubleType, false))
                .apply(FrameColumns.named(features), FrameColumns.named(label));
        int leaves = Math.clamp(size / Math.max(LEAST_ROWS, (long) ROWS_PER_RANK * rank), 1, MOST_LEAVES);
        JavaRDD<double[]> rows = data.select(row.as("row"))
                .withColumn("hash", functions.xxhash64(functions.lit(seed), functions.col("row")))
                .repartition(leaves, functions.col("hash"))
                .sortWithinPartitions("hash", "row")
                .queryExecution()
                .toRdd()
                .toJavaRDD()
                .map(sorted -> sorted.getArray(0).toDoubleArray());
        return new Leaves(rows, size, inputs);
    }

    JavaSparkContext context() {
        return JavaSparkContext.fromSparkContext(rows.context());
    }

    /** Returns all rows if they are few enough, and else a uniform sample of the distinct ones. */
    Matrix sample(int most) {
        List<double[]> sample = size <= most
                ? rows.collect()
                : rows.mapPartitions(leaf -> firstDistinct(leaf, most)).take(most);
        return Matrix.ofRows(sample.toArray(double[][]::new));
    }

    /** Copies of a row share its hash, so they come together, and a common one could fill the sample. */
    private static Iterator<double[]> firstDistinct(Iterator<double[]> leaf, int most) {
        List<double[]> distinct = new ArrayList<>();
        while (distinct.size() < most && leaf.hasNext()) {
            double[] row = leaf.next();
            if (distinct.isEmpty() || !Arrays.equals(row, distinct.getLast())) {
                distinct.add(row);
            }
        }
        return distinct.iterator();
    }
}
