package org.covsketch.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.covsketch.Options;
import org.covsketch.cli.extent.Extent;
import org.covsketch.cli.extent.ExtentText;
import org.covsketch.cli.output.FileErrors;
import org.covsketch.cli.output.OutputFile;
import org.covsketch.cli.table.Batches;
import org.covsketch.cli.table.Schema;
import org.covsketch.cli.table.Source;
import org.covsketch.cli.table.TableReader;
import org.covsketch.gp.FittedModel;
import org.covsketch.support.Check;
import org.jspecify.annotations.Nullable;

/** A model's file, which also holds how a table's columns become the model's inputs, and where the training rows lie. */
final class SavedModel {
    private static final String SCHEMA = "schema";
    private static final String EXTENT = "extent";

    private SavedModel() {}

    /** Writes a model with whichever of the two it has. */
    static void write(Path path, FittedModel model, @Nullable Schema schema, @Nullable Extent extent) {
        FittedModel described = schema == null ? model : model.withAttribute(SCHEMA, schema.toJson());
        OutputFile.write(
                path, (extent == null ? described : described.withAttribute(EXTENT, ExtentText.write(extent)))::save);
    }

    /** Returns where the training rows lie, which only the models of fit and update say, from version 0.2 on. */
    static Optional<Extent> extent(FittedModel model) {
        return Optional.ofNullable(model.attributes().get(EXTENT)).map(text -> ExtentText.read(text, model.inputs()));
    }

    static FittedModel read(Path path, Options options) {
        try {
            return FittedModel.load(plainFile(path), options);
        } catch (IOException e) {
            throw FileErrors.reading(path, e);
        }
    }

    /** A model is mapped, so one that is compressed or piped goes through a temporary file. */
    private static Path plainFile(Path path) throws IOException {
        return Source.of(path, null, _ -> {}).plainFile();
    }

    /** Opens a table for the model: by the names in its schema, or else by place. */
    static Batches open(FittedModel model, TableReader reader, Path table) {
        return schema(model)
                .map(schema -> reader.batches(table, schema))
                .orElseGet(() -> reader.batchesByPlace(table, model.inputs()));
    }

    /** Returns the schema, which a model that the library saved does not have. */
    static Optional<Schema> schema(FittedModel model) {
        Optional<Schema> schema =
                Optional.ofNullable(model.attributes().get(SCHEMA)).map(Schema::fromJson);
        int width = schema.map(Schema::width).orElse(model.inputs());
        Check.that(width == model.inputs(), "the model has %s inputs, but its schema has %s", model.inputs(), width);
        return schema;
    }
}
