package org.covsketch.spark.cluster;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.NumericType;
import org.covsketch.InvalidInputException;

/** Rows to fit and rows to test on, in the columns {@code features} and {@code label}. */
record Workload(Dataset<Row> training, Dataset<Row> test) {
    private static final double NOISE_SD = 0.1;
    private static final int TEST_ROWS = 10_000;

    /** Returns generated rows with three inputs. */
    static Workload generated(SparkSession spark, long rows) {
        return new Workload(generate(spark, 0, rows), generate(spark, rows, TEST_ROWS));
    }

    /** Reads CSV files of numbers with a header, whose last column is the label. */
    static Workload read(SparkSession spark, Path training, Path test) {
        Dataset<Row> first = csv(spark, training), second = csv(spark, test);
        if (!Arrays.equals(first.columns(), second.columns())) {
            throw new InvalidInputException(test + " must have the same columns as " + training);
        }
        return new Workload(assembled(first), assembled(second));
    }

    private static Dataset<Row> csv(SparkSession spark, Path file) {
        Dataset<Row> table = spark.read()
                .option("header", true)
                .option("inferSchema", true)
                .csv(file.toAbsolutePath().toString());
        boolean numbers =
                Arrays.stream(table.schema().fields()).allMatch(field -> field.dataType() instanceof NumericType);
        if (table.columns().length < 2 || !numbers) {
            throw new InvalidInputException(file + " must have a header and two or more columns of numbers");
        }
        return table;
    }

    private static Dataset<Row> assembled(Dataset<Row> table) {
        String[] names = IntStream.range(0, table.columns().length)
                .mapToObj(i -> "c" + i)
                .toArray(String[]::new);
        String inputs = String.join(", ", Arrays.copyOf(names, names.length - 1));
        return table.toDF(names)
                .selectExpr("array(" + inputs + ") as features", "double(" + names[names.length - 1] + ") as label");
    }

    /** Each row is a function of its number, so a repeated task makes the same ones. */
    private static Dataset<Row> generate(SparkSession spark, long first, long count) {
        String normal = "sqrt(-2 * ln(" + uniform(3) + ")) * cos(2 * pi() * " + uniform(4) + ")";
        return spark.range(first, first + count)
                .selectExpr(uniform(0) + " as x", uniform(1) + " as y", uniform(2) + " as z", normal + " as e")
                .selectExpr(
                        "array(x, y, z) as features",
                        "sin(12 * x) * cos(9 * y) + sin(8 * y * z) + " + NOISE_SD + " * e as label");
    }

    /** Returns SQL for a number in (0, 1]. */
    private static String uniform(int stream) {
        return "((shiftrightunsigned(xxhash64(id, " + stream + "), 11) + 1) / pow(2, 53))";
    }
}
