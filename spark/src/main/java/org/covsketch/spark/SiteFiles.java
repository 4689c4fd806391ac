package org.covsketch.spark;

import java.util.Arrays;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.covsketch.distributed.PortableModel;

/** The training rows of a saved model, as a Parquet table that the executors write and read. Halos are not saved. */
final class SiteFiles {
    private static final StructType SCHEMA = new StructType()
            .add("features", DataTypes.createArrayType(DataTypes.DoubleType, false), false)
            .add("label", DataTypes.DoubleType, false)
            .add("weight", DataTypes.DoubleType, false);

    private SiteFiles() {}

    static void write(CellTable cells, String folder, SparkSession spark) {
        JavaRDD<Row> rows = cells.rows()
                .map(row -> RowFactory.create(
                        Arrays.copyOf(row, row.length - 2), row[row.length - 2], row[row.length - 1]));
        spark.createDataFrame(rows, SCHEMA).write().parquet(folder);
    }

    /** Deals the rows into the cells that the fit had. It does so now, so that a damaged table is refused now. */
    static CellTable read(PortableModel model, String folder, SparkSession spark) {
        Dataset<Row> table = spark.read().schema(SCHEMA).parquet(folder);
        long found = table.count(), sites = Attributes.sites(model);
        Require.that(
                found == sites, "%s holds %s training rows, but the model was saved with %s", folder, found, sites);
        int inputs = model.anchors().columns();
        JavaRDD<double[]> rows =
                table.toJavaRDD().map(saved -> FrameColumns.row(saved, List.of(SCHEMA.fieldNames()), inputs));
        CellTable cells =
                CellTable.deal(rows, sites, model.law(), Attributes.seed(model)).kept();
        cells.cells().count();
        return cells;
    }
}
