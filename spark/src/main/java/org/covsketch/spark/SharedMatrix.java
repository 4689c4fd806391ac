package org.covsketch.spark;

import java.io.Serializable;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.covsketch.matrix.Matrix;

/** A matrix that is sent to each executor once, and that nobody changes. */
final class SharedMatrix implements Serializable {
    private static final long serialVersionUID = 1;

    private final Broadcast<double[]> entries;
    private final int rows;
    private final int columns;

    SharedMatrix(JavaSparkContext context, Matrix matrix) {
        entries = context.broadcast(matrix.copy().data());
        rows = matrix.rows();
        columns = matrix.columns();
    }

    Matrix get() {
        return Matrix.wrap(entries.value(), rows, columns);
    }
}
