package org.covsketch.spark;

import java.io.Serializable;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.covsketch.distributed.CellMap;
import org.covsketch.distributed.CellRegression;
import org.covsketch.distributed.PortableModel;
import org.covsketch.distributed.SpatialCell;
import org.covsketch.matrix.Matrix;
import scala.Tuple2;
import scala.jdk.javaapi.CollectionConverters;

/** Predicts under the neighbour residual: each row goes to its cell, and then back to its own place in its own partition. */
final class Routing {
    /** Rows that are predicted together share the features of their neighbours. */
    private static final int BATCH = 16_384;

    private Routing() {}

    static Dataset<Row> transform(Dataset<Row> data, CellTable table, Predictions predictions, StructType schema) {
        Require.that(
                !data.isStreaming(), "the residual neighbors cannot transform a stream; use it within foreachBatch");
        Broadcast<CellMap> map = table.map();
        JavaRDD<Row> rows = data.toJavaRDD();
        // A row's number is its partition, plus its place there times the number of partitions.
        int partitions = Math.max(1, rows.getNumPartitions());
        JavaRDD<Parcel> sent = rows.zipWithUniqueId()
                .mapPartitions(
                        own -> new RowBatches<>(own, BATCH).flatMap(batch -> toCells(batch, map.value(), predictions)));
        JavaRDD<Parcel> returned = deliver(sent, table.cells().getNumPartitions())
                .zipPartitions(
                        table.cells(),
                        (parcels, cell) -> predict(parcels, cell.next(), map.value(), predictions, partitions));
        return data.sparkSession().createDataFrame(deliver(returned, partitions).map(Parcel::row), schema);
    }

    private static List<Parcel> toCells(List<Tuple2<Row, Long>> batch, CellMap map, Predictions predictions) {
        int[] cells =
                map.cellsOf(predictions.points(batch.stream().map(Tuple2::_1).toList()));
        return IntStream.range(0, cells.length)
                .mapToObj(i ->
                        new Parcel(cells[i], batch.get(i)._2(), batch.get(i)._1()))
                .toList();
    }

    private static Iterator<Parcel> predict(
            Iterator<Parcel> parcels, SpatialCell cell, CellMap map, Predictions predictions, int partitions) {
        if (!parcels.hasNext()) {
            return parcels;
        }
        PortableModel model = predictions.model().value();
        UnaryOperator<Matrix> predictor = new CellRegression(map, model, Attributes.neighbors(model)).predictor(cell);
        return new RowBatches<>(parcels, BATCH).flatMap(batch -> {
            List<Row> longer =
                    predictions.append(batch.stream().map(Parcel::row).toList(), predictor);
            return IntStream.range(0, batch.size())
                    .mapToObj(i -> new Parcel(
                            (int) (batch.get(i).number() % partitions),
                            batch.get(i).number(),
                            longer.get(i)))
                    .toList();
        });
    }

    /** Moves each row to its destination, and sorts them there by number, so that the order of arrival leaves no trace. */
    private static JavaRDD<Parcel> deliver(JavaRDD<Parcel> parcels, int destinations) {
        return parcels.mapToPair(parcel ->
                        new Tuple2<>(new Tuple2<>(parcel.destination(), parcel.number()), withoutSchema(parcel.row())))
                .repartitionAndSortWithinPartitions(
                        new ByDestination(destinations),
                        (Comparator<Tuple2<Integer, Long>> & Serializable) (a, b) -> Long.compare(a._2(), b._2()))
                .map(pair -> new Parcel(pair._1()._1(), pair._1()._2(), pair._2()));
    }

    private static Row withoutSchema(Row row) {
        return RowFactory.create(CollectionConverters.asJava(row.toSeq()).toArray());
    }

    private record Parcel(int destination, long number, Row row) {}

    private static final class ByDestination extends Partitioner {
        private static final long serialVersionUID = 1;

        private final int count;

        ByDestination(int count) {
            this.count = count;
        }

        @Override
        public int numPartitions() {
            return count;
        }

        @Override
        public int getPartition(Object key) {
            return (Integer) ((Tuple2<?, ?>) key)._1();
        }
    }
}
