package org.covsketch.spark;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.covsketch.gp.internal.ModelState;
import org.covsketch.gp.internal.Predictor;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;
import scala.jdk.javaapi.CollectionConverters;

/**
 * Appends predictions to the rows of a partition, a block at a time.
 *
 * @param column the name of the column of features
 * @param index its place in a row
 */
record Predictions(Broadcast<Fitted> model, String column, int index, boolean addsMean, boolean addsSd)
        implements MapPartitionsFunction<Row, Row> {
    @Override
    public Iterator<Row> call(Iterator<Row> partition) {
        ModelState state = model.value().state();
        return CollectionConverters.asJava(CollectionConverters.asScala(new RowBatches<>(partition, Predictor.BLOCK))
                .flatMap(batch -> CollectionConverters.asScala(append(state, batch))));
    }

    private List<Row> append(ModelState state, List<Row> batch) {
        Matrix points = Matrix.ofRows(batch.stream()
                .map(row -> FrameColumns.features(row.get(index), column, state.inputs()))
                .toArray(double[][]::new));
        Matrix moments = state.predictor().predict(points);
        List<Row> longer = new ArrayList<>(batch.size());
        for (int i = 0; i < batch.size(); i++) {
            double mean = state.mean() + moments.get(i, 0), sd = Math.sqrt(moments.get(i, 1) + state.noise());
            Check.that(Double.isFinite(mean + sd), "the kernel is not finite at a row of column '%s'", column);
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
