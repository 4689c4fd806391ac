package org.covsketch.matrix.internal;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;
import org.covsketch.support.WorkArray;

/** A big matrix in mapped memory: little-endian doubles, column by column. */
public record MappedMatrix(MemorySegment entries, int rows, int columns) implements BigMatrix.Writable {
    private static final ValueLayout.OfDouble ENTRY =
            ValueLayout.JAVA_DOUBLE_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

    /** Maps a file that is deleted at once, so that nothing is left however the process ends. */
    public static MappedMatrix temporary(int rows, int columns) {
        long bytes = 8L * rows * columns;
        try {
            Path file = Files.createTempFile("covsketch", ".factor");
            long free = file.toFile().getUsableSpace();
            try (FileChannel channel = FileChannel.open(file, READ, WRITE, DELETE_ON_CLOSE)) {
                Check.that(
                        bytes <= free,
                        "a factor of rank %s needs %s MB, more than the heap or the temporary folder holds; lower the rank, or point -Djava.io.tmpdir at a larger disk",
                        rows,
                        bytes >> 20);
                return new MappedMatrix(
                        channel.map(FileChannel.MapMode.READ_WRITE, 0, bytes, Arena.ofAuto()), rows, columns);
            }
        } catch (IOException e) {
            throw new UncheckedIOException("cannot map a temporary file for the factor", e);
        }
    }

    @Override
    public Matrix read(int firstRow, int firstColumn, int height, int width) {
        return copy(firstRow, firstColumn, Matrix.zeros(height, width));
    }

    @Override
    public Matrix read(int firstRow, int firstColumn, int height, int width, WorkArray space) {
        return copy(firstRow, firstColumn, Matrix.wrap(space.atLeast(height * width), height, width));
    }

    private Matrix copy(int firstRow, int firstColumn, Matrix block) {
        int height = block.rows(), width = block.columns();
        Objects.checkFromIndexSize(firstRow, height, rows);
        for (int j = 0; j < width && height > 0; j++) {
            MemorySegment.copy(
                    entries, ENTRY, position(firstRow, firstColumn + j), block.data(), block.index(0, j), height);
        }
        return block;
    }

    @Override
    public void write(int firstRow, int firstColumn, Matrix block) {
        Objects.checkFromIndexSize(firstRow, block.rows(), rows);
        for (int j = 0; j < block.columns() && block.rows() > 0; j++) {
            MemorySegment.copy(
                    block.data(), block.index(0, j), entries, ENTRY, position(firstRow, firstColumn + j), block.rows());
        }
    }

    private long position(int row, int column) {
        return 8 * (row + (long) column * rows);
    }
}
