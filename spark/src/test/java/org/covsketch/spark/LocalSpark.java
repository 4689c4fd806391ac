package org.covsketch.spark;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.serializer.KryoSerializer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** The one session that the tests share, and their data. */
final class LocalSpark {
    /** Two threads, and two attempts at each task. Kryo is the stricter serialiser. */
    static final SparkSession SPARK = SparkSession.builder()
            .master("local[2,2]")
            .config("spark.ui.enabled", false)
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.sql.shuffle.partitions", 2)
            .config("spark.serializer", KryoSerializer.class.getName())
            .config("spark.plugins", Failures.class.getName())
            .getOrCreate();

    static final JavaSparkContext CONTEXT = JavaSparkContext.fromSparkContext(SPARK.sparkContext());

    private LocalSpark() {}

    static double[][] points(int count, long seed) {
        var random = new SplittableRandom(seed);
        return Stream.generate(() -> random.doubles(2).toArray()).limit(count).toArray(double[][]::new);
    }

    /** A smooth function, with noise of variance 0.01. */
    static double[] labels(double[][] points) {
        var random = new SplittableRandom(points.length);
        return Arrays.stream(points)
                .mapToDouble(x -> 3 + Math.sin(6 * x[0]) * Math.cos(4 * x[1]) + 0.1 * random.nextGaussian())
                .toArray();
    }

    /** Returns the columns {@code features} and {@code label}, in three partitions. */
    static Dataset<Row> frame(double[][] points) {
        double[] labels = labels(points);
        List<Row> rows = IntStream.range(0, points.length)
                .mapToObj(i -> RowFactory.create(Vectors.dense(points[i]), labels[i]))
                .toList();
        StructType schema =
                new StructType().add("features", SQLDataTypes.VectorType()).add("label", "double");
        return SPARK.createDataFrame(CONTEXT.parallelize(rows, 3), schema);
    }

    static double[] column(Dataset<Row> data, String name) {
        return data.select(name).collectAsList().stream()
                .mapToDouble(row -> row.getDouble(0))
                .toArray();
    }
}
