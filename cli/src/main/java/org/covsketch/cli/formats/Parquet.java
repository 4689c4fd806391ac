package org.covsketch.cli.formats;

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
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** A Parquet file's flat columns. */
public final class Parquet implements Records.Cursor {
    /** Hardwood logs which vector code it chose. A logger keeps its level only while it is held. */
    private static final Logger LOG = Logger.getLogger("dev.hardwood");

    private final ParquetFileReader reader;
    private final RowReader rows;
    private final List<PrimitiveNode> columns;
    private final PandasIndex.@Nullable Range range;
    private long count;

    private Parquet(ParquetFileReader reader, List<PrimitiveNode> columns, PandasIndex.@Nullable Range range)
            throws IOException {
        this.reader = reader;
        this.columns = columns;
        this.range = range;
        try {
            rows = reader.rowReader();
        } catch (RuntimeException e) {
            reader.close();
            throw damaged(e);
        }
    }

    /** Reads the schema. Lists, maps and structures are left out, with a warning. */
    public static Records read(Path file, Consumer<String> warnings) throws IOException {
        LOG.setLevel(Level.OFF);
        try (ParquetFileReader reader = open(file)) {
            PandasIndex index =
                    PandasIndex.of(reader.getFileMetaData().keyValueMetadata().getOrDefault("pandas", "{}"));
            List<PrimitiveNode> columns = columns(reader, index, warnings);
            check(reader.getFileMetaData(), columns.size());
            List<Declared> declared = new ArrayList<>();
            Optional.ofNullable(index.range())
                    .ifPresent(range -> declared.add(new Declared(range.name(), Declared.Type.NUMBER)));
            columns.forEach(column -> declared.add(new Declared(PandasIndex.spoken(column.name()), type(column))));
            return new Records(declared, () -> new Parquet(open(file), columns, index.range()));
        } catch (RuntimeException e) {
            throw damaged(e);
        }
    }

    @Override
    public @Nullable List<String> next() throws IOException {
        try {
            if (!rows.hasNext()) {
                long expected = reader.getFileMetaData().numRows();
                if (count != expected) {
                    throw new IOException(
                            "it is a damaged Parquet file: it declares " + expected + " rows, but has " + count);
                }
                return null;
            }
            rows.next();
            List<String> cells = new ArrayList<>(columns.size() + 1);
            if (range != null) {
                cells.add(Long.toString(range.start() + count * range.step()));
            }
            columns.forEach(column -> cells.add(rows.isNull(column.name()) ? "" : text(rows, column)));
            count++;
            return cells;
        } catch (RuntimeException e) {
            throw damaged(e);
        }
    }

    @Override
    public long line() {
        return count;
    }

    @Override
    public void close() throws IOException {
        try (reader) {
            rows.close();
        } catch (RuntimeException e) {
            throw damaged(e);
        }
    }

    private static IOException damaged(Exception e) {
        return Unpacking.damaged("Parquet file", e);
    }

    private static ParquetFileReader open(Path file) throws IOException {
        try {
            return ParquetFileReader.open(new CheckedInput(InputFile.of(file)));
        } catch (IOException | RuntimeException e) {
            throw damaged(e);
        }
    }

    /** Pandas stores its index last, where it would pass for the target. It goes first, as it does in CSV, unless it only numbers the rows. */
    private static List<PrimitiveNode> columns(ParquetFileReader reader, PandasIndex index, Consumer<String> warnings)
            throws IOException {
        List<PrimitiveNode> columns = new ArrayList<>();
        for (SchemaNode field : reader.getFileSchema().getRootNode().children()) {
            if (!(field instanceof PrimitiveNode column) || column.maxRepetitionLevel() > 0) {
                warnings.accept("column '" + field.name().replaceAll("\\p{Cc}", "?")
                        + "' is left out: it holds lists or structures");
            } else if (!column.name().startsWith(PandasIndex.UNNAMED) || type(column) == Declared.Type.DATE) {
                columns.add(column);
            }
        }
        if (columns.isEmpty()) {
            throw new IOException("it has no column of plain values");
        }
        columns.sort(Comparator.comparing(column -> !index.columns().contains(column.name())));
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

    private static Declared.Type type(PrimitiveNode column) {
        return switch (column.logicalType()) {
            case LogicalType.DateType _, LogicalType.TimestampType _ -> Declared.Type.DATE;
            case LogicalType.TimeType _ -> Declared.Type.TIME;
            case LogicalType.DecimalType _, LogicalType.Float16Type _ -> Declared.Type.NUMBER;
            case null, default ->
                switch (column.type()) {
                    case INT96 -> Declared.Type.DATE;
                    case BOOLEAN, BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY -> Declared.Type.TEXT;
                    default -> Declared.Type.NUMBER;
                };
        };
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
