package org.covsketch.spark;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.function.BiFunction;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.SparkSession;
import org.covsketch.distributed.PortableModel;
import scala.Option;

/** A saved model is a folder on any file system that Hadoop reaches: Spark's metadata, one covsketch model file, and under the neighbour residual a table of the training rows. */
final class Persistence {
    private static final String FILE = "model.covsketch", ROWS = "rows";

    private Persistence() {}

    private static FileSystem fileSystem(Path file, SparkSession spark) throws IOException {
        return file.getFileSystem(spark.sessionState().newHadoopConf());
    }

    static final class Writer extends MLWriter {
        private final Params model;
        private final Fitted fitted;

        Writer(Params model, Fitted fitted) {
            this.model = model;
            this.fitted = fitted;
        }

        @Override
        public void saveImpl(String path) {
            DefaultParamsWriter.saveMetadata(model, path, sparkSession());
            if (fitted.isDistributed()) {
                SiteFiles.write(fitted.cells(), new Path(path, ROWS).toString(), sparkSession());
            }
            var file = new Path(path, FILE);
            try (OutputStream out = fileSystem(file, sparkSession()).create(file)) {
                out.write(fitted.lowRank().file());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    static final class Reader<M extends Params> extends MLReader<M> {
        private final Class<M> type;
        private final BiFunction<String, Fitted, M> constructor;

        Reader(Class<M> type, BiFunction<String, Fitted, M> constructor) {
            this.type = type;
            this.constructor = constructor;
        }

        @Override
        public M load(String path) {
            var metadata = DefaultParamsReader.loadMetadata(path, sparkSession(), type.getName());
            var file = new Path(path, FILE);
            try (InputStream in = fileSystem(file, sparkSession()).open(file)) {
                var fitted = new PortableModel(in.readAllBytes());
                // This reads the file, so a damaged one is refused now and not in some later task.
                Require.that(
                        fitted.attributes().containsKey(Attributes.LOG_LIKELIHOOD),
                        "the model file was not fitted on Spark");
                CellTable cells = Attributes.neighbors(fitted) == 0
                        ? null
                        : Jobs.run(() -> SiteFiles.read(fitted, new Path(path, ROWS).toString(), sparkSession()));
                M model = constructor.apply(metadata.uid(), new Fitted(fitted, cells));
                metadata.getAndSetParams(model, Option.empty());
                return model;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
