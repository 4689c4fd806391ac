package org.covsketch.spark;

import java.io.Serializable;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.covsketch.kernel.internal.KernelCovariance;
import org.covsketch.lowrank.sketch.TestMatrix;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Workers;

/** The rows of K, cut into blocks of consecutive points: one for each task. */
record CovarianceBlocks(NoisyKernel law, SharedMatrix points, int height) implements Serializable {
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

    /** Returns a block's rows of KΩ. */
    Matrix sketch(int block, TestMatrix omega) {
        var k = new KernelCovariance(law.kernel(), points.get());
        return omega.sketchRows(
                points(block).rows(), (row, column, tile) -> k.fill(first(block) + row, column, tile), Workers.SERIAL);
    }

    /** Returns a block's term of YᵀΩ, by sketching its columns of Yᵀ with zeros on either side. */
    Matrix core(int block, Matrix y, TestMatrix omega) {
        int start = first(block), end = start + y.rows();
        TestMatrix.Tiles padded = (row, column, tile) -> {
            int from = Math.max(start, column), count = Math.min(end, column + tile.columns()) - from;
            tile.fill(0);
            if (count > 0) {
                tile.columnRange(from - column, count).assignTranspose(y.block(from - start, row, count, tile.rows()));
            }
        };
        return omega.sketchRows(y.columns(), padded, Workers.SERIAL);
    }
}
