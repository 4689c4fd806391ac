package org.covsketch.spark;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.covsketch.distributed.CellRegression;
import org.covsketch.distributed.PortableModel;
import org.covsketch.matrix.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * What a model holds: its low-rank part on the driver, and under the neighbour residual its training rows on the executors.
 * Those do not travel with a serialised copy.
 */
final class Fitted implements Serializable {
    private static final long serialVersionUID = 1;

    private final PortableModel lowRank;
    private final transient @Nullable CellTable cells;

    Fitted(PortableModel lowRank, @Nullable CellTable cells) {
        this.lowRank = lowRank;
        this.cells = cells;
    }

    PortableModel lowRank() {
        return lowRank;
    }

    boolean isDistributed() {
        return Attributes.neighbors(lowRank) > 0;
    }

    CellTable cells() {
        if (cells == null) {
            throw new IllegalStateException(
                    "a model with the residual neighbors keeps its rows on the cluster, so a task cannot use it; call transform on the driver");
        }
        return cells;
    }

    /** Returns the mean at one point. */
    double predict(Matrix point) {
        Matrix moments =
                isDistributed() ? regression().predictor(cells().fetch(point)).apply(point) : lowRank.predict(point);
        return lowRank.mean() + moments.get(0, 0);
    }

    Dataset<Row> transform(Dataset<Row> data, Predictions predictions, StructType schema) {
        return isDistributed()
                ? Routing.transform(data, cells(), predictions, schema)
                : data.mapPartitions(predictions, Encoders.row(schema));
    }

    void export(Path file) throws IOException {
        if (isDistributed()) {
            regression().requireRoom(cells().sites());
            regression().export(cells().rows().collect(), file);
        } else {
            lowRank.save(file);
        }
    }

    private CellRegression regression() {
        return new CellRegression(cells().map().value(), lowRank, Attributes.neighbors(lowRank));
    }
}
