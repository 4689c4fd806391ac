package org.covsketch.spark;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.covsketch.distributed.PortableModel;
import org.covsketch.matrix.Matrix;
import scala.jdk.javaapi.CollectionConverters;

/**
 * Appends predictions to the rows of a partition, a block at a time.
 *
 * @param column the name of the column of features
 * @param index its place in a row
 */
record Predictions(Broadcast<PortableModel> model, String column, int index, boolean addsMean, boolean addsSd)
        implements MapPartitionsFunction<Row, Row> {
    /** Enough rows for efficient matrix products. */
    private static final int BATCH = 384;

    @Override
    public Iterator<Row> call(Iterator<Row> partition) {
        return new RowBatches<>(partition, BATCH).flatMap(batch -> append(batch, model.value()::predict));
    }

    Matrix points(List<Row> batch) {
        int inputs = model.value().anchors().columns();
        return Matrix.ofRows(batch.stream()
                .map(row -> FrameColumns.features(row.get(index), column, inputs))
                .toArray(double[][]::new));
    }

    /** Appends what a predictor gives: the means less the model's own, and the variances without noise. */
    List<Row> append(List<Row> batch, UnaryOperator<Matrix> predictor) {
        PortableModel fitted = model.value();
        Matrix moments = predictor.apply(points(batch));
        List<Row> longer = new ArrayList<>(batch.size());
        for (int i = 0; i < batch.size(); i++) {
            double mean = fitted.mean() + moments.get(i, 0), sd = Math.sqrt(moments.get(i, 1) + fitted.noise());
            Require.that(Double.isFinite(mean + sd), "the kernel is not finite at a row of column '%s'", column);
            List<Object> cells =
                    new ArrayList<>(CollectionConverters.asJava(batch.get(i).toSeq()));
            if (addsMean) {
                cells.add(mean);
            }
            if (addsSd) {
                cells.add(sd);
            }
            longer.add(RowFactory.create(cells.toArray()));
        }
        return longer;
    }
}
