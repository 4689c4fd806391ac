package org.covsketch.spark;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.SparkSession;
import scala.Option;

/** A saved model is a folder on any file system that Hadoop reaches: Spark's metadata, and one covsketch model file. */
final class Persistence {
    private static final String FILE = "model.covsketch";

    private Persistence() {}

    private static FileSystem fileSystem(Path file, SparkSession spark) throws IOException {
        return file.getFileSystem(spark.sessionState().newHadoopConf());
    }

    static final class Writer extends MLWriter {
        private final GaussianProcessModel model;
        private final Fitted fitted;

        Writer(GaussianProcessModel model, Fitted fitted) {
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

    static final class Reader extends MLReader<GaussianProcessModel> {
        @Override
        public GaussianProcessModel load(String path) {
            var metadata = DefaultParamsReader.loadMetadata(path, sparkSession(), GaussianProcessModel.class.getName());
            var file = new Path(path, FILE);
            try (InputStream in = fileSystem(file, sparkSession()).open(file)) {
                var model = new GaussianProcessModel(metadata.uid(), Fitted.read(in.readAllBytes()));
                metadata.getAndSetParams(model, Option.empty());
                return model;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
