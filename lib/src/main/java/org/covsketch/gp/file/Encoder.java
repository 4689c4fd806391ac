package org.covsketch.gp.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.covsketch.matrix.internal.BigMatrix.PANEL;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32C;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.BigMatrix;

/** Writes the format's plain values to a stream, and sums them up. */
final class Encoder {
    private final OutputStream out;
    private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);
    private final CRC32C checksum = new CRC32C();
    private long written;

    Encoder(OutputStream out) {
        this.out = out;
    }

    void integer(int value) throws IOException {
        room(Integer.BYTES).putInt(value);
    }

    void bits(long value) throws IOException {
        room(Long.BYTES).putLong(value);
    }

    void number(double value) throws IOException {
        room(Double.BYTES).putDouble(value);
    }

    void flag(boolean value) throws IOException {
        integer(value ? 1 : 0);
    }

    void text(String value) throws IOException {
        byte[] bytes = value.getBytes(UTF_8);
        integer(bytes.length);
        for (byte b : bytes) {
            room(1).put(b);
        }
    }

    void indices(int[] values) throws IOException {
        integer(values.length);
        for (int value : values) {
            integer(value);
        }
    }

    /** Writes the entries column by column, without the shape. */
    void matrix(Matrix matrix) throws IOException {
        for (int j = 0; j < matrix.columns(); j++) {
            for (int i = 0, count; i < matrix.rows(); i += count) {
                count = Math.min(matrix.rows() - i, room(Double.BYTES).remaining() / Double.BYTES);
                buffer.asDoubleBuffer().put(matrix.data(), matrix.index(i, j), count);
                buffer.position(buffer.position() + count * Double.BYTES);
            }
        }
    }

    void matrix(BigMatrix matrix) throws IOException {
        for (int first = 0; first < matrix.columns(); first += PANEL) {
            matrix(matrix.readColumns(first, Math.min(PANEL, matrix.columns() - first)));
        }
    }

    /** Writes each column from the diagonal down. */
    void triangle(BigMatrix lower) throws IOException {
        for (int j = 0; j < lower.columns(); j++) {
            matrix(lower.read(j, j, lower.rows() - j, 1));
        }
    }

    /** Writes the trailer, and flushes the stream. */
    void finish() throws IOException {
        bits(written + buffer.position() + Format.TRAILER_BYTES);
        drain();
        integer((int) checksum.getValue());
        drain();
        out.flush();
    }

    private ByteBuffer room(int bytes) throws IOException {
        if (buffer.remaining() < bytes) {
            drain();
        }
        return buffer;
    }

    private void drain() throws IOException {
        checksum.update(buffer.array(), 0, buffer.position());
        out.write(buffer.array(), 0, buffer.position());
        written += buffer.position();
        buffer.clear();
    }
}
