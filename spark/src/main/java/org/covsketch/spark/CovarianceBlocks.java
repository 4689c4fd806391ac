package org.covsketch.spark;

import java.io.Serializable;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.covsketch.matrix.Matrix;

/** The rows of K, cut into blocks of consecutive points: one for each task. */
record CovarianceBlocks(SharedMatrix points, int height) implements Serializable {
    /** Returns the block numbers, each in a partition of its own. */
    JavaRDD<Integer> numbers(JavaSparkContext context) {
        int count = Math.ceilDiv(points.get().rows(), height);
        return context.parallelize(IntStream.range(0, count).boxed().toList(), count);
    }

    int first(int block) {
        return block * height;
    }

    /** Returns a block's rows of any matrix that has one for each point. */
    Matrix rows(int block, Matrix tall) {
        return tall.rowRange(first(block), Math.min(height, tall.rows() - first(block)));
    }

    Matrix points(int block) {
        return rows(block, points.get());
    }
}
