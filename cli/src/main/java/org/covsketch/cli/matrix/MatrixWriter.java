package org.covsketch.cli.matrix;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.covsketch.cli.output.Delimiter;
import org.covsketch.cli.output.OutputFile;
import org.covsketch.matrix.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * Writes a matrix at full precision, a block of rows at a time, in the {@link MatrixFormat} of its path. Nothing
 * replaces the output until {@link #commit}.
 */
public final class MatrixWriter implements AutoCloseable {
    private static final int CHUNK = 8192;

    private final MatrixFormat format;
    private final char delimiter;
    private final OutputFile output;
    private final int rows;
    private final int columns;
    private int written;

    /** Matrix Market lists a column at a time, so the rows wait here, in that order, until all have come. */
    private @Nullable FileChannel spool;

    /** Starts a matrix of the given size; if {@code vector}, one column in {@code .npy} has one dimension. */
    public MatrixWriter(Path path, int rows, int columns, boolean vector) {
        this.rows = rows;
        this.columns = columns;
        format = MatrixFormat.of(path);
        delimiter = Delimiter.of(path);
        output = OutputFile.open(path);
        if (format == MatrixFormat.NPY) {
            output.append(out -> out.write(Npy.header(rows, columns, vector && columns == 1)));
        }
    }

    /** Writes and commits a whole matrix. */
    public static void write(Path path, Matrix matrix, boolean vector) {
        try (var writer = new MatrixWriter(path, matrix.rows(), matrix.columns(), vector)) {
            writer.append(matrix);
            writer.commit();
        }
    }

    /** Writes the next rows. */
    public void append(Matrix block) {
        if (block.columns() != columns || block.rows() > rows - written) {
            throw new IllegalStateException(
                    "a " + block + " does not follow row " + written + " of " + rows + " x " + columns);
        }
        output.append(
                switch (format) {
                    case NPY -> out -> writeBinary(block, out);
                    case CSV -> out -> writeText(block, out);
                    case MATRIX_MARKET -> _ -> writeToSpool(block);
                });
        written += block.rows();
    }

    /** Finishes the output and moves it into place. */
    public void commit() {
        if (written != rows) {
            throw new IllegalStateException("only " + written + " of " + rows + " rows were written");
        }
        if (format == MatrixFormat.MATRIX_MARKET) {
            output.append(this::writeFromSpool);
        }
        output.commit();
    }

    @Override
    public void close() {
        try (output) {
            FileChannel open = spool;
            if (open != null) {
                output.append(_ -> open.close());
            }
        }
    }

    private static void writeBinary(Matrix block, OutputStream out) throws IOException {
        ByteBuffer row = ByteBuffer.allocate(Double.BYTES * block.columns()).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i < block.rows(); i++) {
            for (int j = 0; j < block.columns(); j++) {
                row.putDouble(Double.BYTES * j, block.get(i, j));
            }
            out.write(row.array());
        }
    }

    private void writeText(Matrix block, OutputStream out) throws IOException {
        var line = new StringBuilder();
        for (int i = 0; i < block.rows(); i++) {
            line.setLength(0);
            for (int j = 0; j < block.columns(); j++) {
                line.append(block.get(i, j)).append(j + 1 < block.columns() ? delimiter : '\n');
            }
            out.write(line.toString().getBytes(ISO_8859_1));
        }
    }

    private void writeToSpool(Matrix block) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * block.rows());
        for (int j = 0; j < columns; j++) {
            bytes.clear().asDoubleBuffer().put(block.column(j));
            long start = Double.BYTES * ((long) j * rows + written);
            while (bytes.hasRemaining()) {
                spool().write(bytes, start + bytes.position());
            }
        }
    }

    private void writeFromSpool(OutputStream out) throws IOException {
        out.write(("%%MatrixMarket matrix array real general\n" + rows + " " + columns + "\n").getBytes(ISO_8859_1));
        InputStream in = Channels.newInputStream(spool());
        for (long left = (long) rows * columns; left > 0; left -= CHUNK) {
            double[] entries = new double[(int) Math.min(CHUNK, left)];
            ByteBuffer.wrap(in.readNBytes(Double.BYTES * entries.length))
                    .asDoubleBuffer()
                    .get(entries);
            writeText(Matrix.wrap(entries), out);
        }
    }

    private FileChannel spool() throws IOException {
        if (spool == null) {
            spool = FileChannel.open(
                    Files.createTempFile("covsketch-", ".tmp"),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
        }
        return spool;
    }
}
