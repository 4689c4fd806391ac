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

/** A saved model is a folder on any file system that Hadoop reaches: Spark's metadata, and one covsketch model file. */
final class Persistence {
    private static final String FILE = "model.covsketch";

    private Persistence() {}

    private static FileSystem fileSystem(Path file, SparkSession spark) throws IOException {
        return file.getFileSystem(spark.sessionState().newHadoopConf());
    }

    static final class Writer extends MLWriter {
        private final Params model;
        private final PortableModel fitted;

        Writer(Params model, PortableModel fitted) {
            this.model = model;
            this.fitted = fitted;
        }

        @Override
        public void saveImpl(String path) {
            DefaultParamsWriter.saveMetadata(model, path, sparkSession());
            var file = new Path(path, FILE);
            try (OutputStream out = fileSystem(file, sparkSession()).create(file)) {
                out.write(fitted.file());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    static final class Reader<M extends Params> extends MLReader<M> {
        private final Class<M> type;
        private final BiFunction<String, PortableModel, M> constructor;

        Reader(Class<M> type, BiFunction<String, PortableModel, M> constructor) {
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
                M model = constructor.apply(metadata.uid(), fitted);
                metadata.getAndSetParams(model, Option.empty());
                return model;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
