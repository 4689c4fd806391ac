package org.covsketch.cli.transcript;

import dev.hardwood.InputFile;
import dev.hardwood.metadata.ColumnChunk;
import dev.hardwood.metadata.CompressionCodec;
import dev.hardwood.metadata.FileMetaData;
import dev.hardwood.metadata.LogicalType;
import dev.hardwood.metadata.PhysicalType;
import dev.hardwood.metadata.RowGroup;
import dev.hardwood.reader.ParquetFileReader;
import dev.hardwood.reader.RowReader;
import dev.hardwood.schema.SchemaNode;
import dev.hardwood.schema.SchemaNode.PrimitiveNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A Parquet file's flat columns. */
public final class Parquet {
    private static final Pattern PANDAS_INDEX = Pattern.compile("\"index_columns\": *\\[([^]{]*)]");

    /** Hardwood logs which vector code it chose. A logger keeps its level only while it is held. */
    private static final Logger LOG = Logger.getLogger("dev.hardwood");

    private Parquet() {}

    /** Copies the rows, each to the line of its number. Lists, maps and structures are left out, with a warning. */
    public static Transcript transcribe(Path file, Consumer<String> warnings) throws IOException {
        LOG.setLevel(Level.OFF);
        try (ParquetFileReader reader = open(file)) {
            List<PrimitiveNode> columns = columns(reader, warnings);
            check(reader.getFileMetaData(), columns.size());
            return copy(reader, columns);
        } catch (RuntimeException e) {
            throw Unpacking.damaged("Parquet file", e);
        }
    }

    private static ParquetFileReader open(Path file) throws IOException {
        try {
            return ParquetFileReader.open(new CheckedInput(InputFile.of(file)));
        } catch (IOException e) {
            throw Unpacking.damaged("Parquet file", e);
        }
    }

    /** Pandas stores its index last, where it would pass for the target. A named one goes first, as it does in CSV. */
    private static List<PrimitiveNode> columns(ParquetFileReader reader, Consumer<String> warnings) throws IOException {
        List<PrimitiveNode> columns = new ArrayList<>();
        for (SchemaNode field : reader.getFileSchema().getRootNode().children()) {
            if (!(field instanceof PrimitiveNode column) || column.maxRepetitionLevel() > 0) {
                warnings.accept("column '" + field.name().replaceAll("\\p{Cc}", "?")
                        + "' is left out: it holds lists or structures");
            } else if (!column.name().startsWith("__index_level_")) {
                columns.add(column);
            }
        }
        if (columns.isEmpty()) {
            throw new IOException("it has no column of plain values");
        }
        Matcher index =
                PANDAS_INDEX.matcher(reader.getFileMetaData().keyValueMetadata().getOrDefault("pandas", ""));
        String indices = index.find() ? index.group(1) : "";
        columns.sort(Comparator.comparing(column -> !indices.contains('"' + column.name() + '"')));
        return columns;
    }

    private static void check(FileMetaData file, int columns) throws IOException {
        Unpacking.requireCells(file.numRows(), columns);
        double bytes = 0;
        for (RowGroup group : file.rowGroups()) {
            for (ColumnChunk chunk : group.columns()) {
                CompressionCodec codec = chunk.metaData().codec();
                if (codec == CompressionCodec.BROTLI || codec == CompressionCodec.LZO) {
                    throw new IOException(
                            "it is compressed with " + codec + "; save it with Snappy, Zstandard, gzip or LZ4");
                }
                bytes += (double) chunk.metaData().totalUncompressedSize();
            }
        }
        Unpacking.requireBytes(bytes);
    }

    private static Transcript copy(ParquetFileReader reader, List<PrimitiveNode> columns) throws IOException {
        List<String> names = columns.stream().map(PrimitiveNode::name).toList();
        try (RowReader rows = reader.rowReader();
                var writer = new TranscriptWriter()) {
            String[] cells = new String[columns.size()];
            long count = 0;
            while (rows.hasNext()) {
                rows.next();
                Arrays.setAll(cells, k -> rows.isNull(names.get(k)) ? "NA" : text(rows, columns.get(k)));
                writer.write(++count, Arrays.asList(cells));
            }
            long declared = reader.getFileMetaData().numRows();
            if (count != declared) {
                throw new IOException(
                        "it is a damaged Parquet file: it declares " + declared + " rows, but has " + count);
            }
            return writer.transcript(names, List.of());
        }
    }

    private static String text(RowReader rows, PrimitiveNode column) {
        String name = column.name();
        if (column.logicalType() instanceof LogicalType.IntType type && !type.isSigned()) {
            return column.type() == PhysicalType.INT32
                    ? Integer.toUnsignedString(rows.getInt(name))
                    : Long.toUnsignedString(rows.getLong(name));
        }
        if (column.type() == PhysicalType.INT96) {
            return rows.getTimestamp(name).toString();
        }
        return switch (rows.getValue(name)) {
            case byte[] bytes -> new String(bytes, StandardCharsets.UTF_8);
            case BigDecimal number -> number.toPlainString();
            case Object value -> value.toString();
        };
    }
}
