package org.covsketch.cli.table;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import org.covsketch.support.Workers;

/** Cuts a file into blocks of whole lines, and counts the lines, so that each block's rows have a known place. */
final class Blocks {
    private static final long LINE_FEEDS = 0x0A0A0A0A0A0A0A0AL;
    private static final long LOW_BITS = 0x7F7F7F7F7F7F7F7FL;

    private Blocks() {}

    /** Returns the blocks from an offset on. Each has about the given size, or more if a line is longer. */
    static List<Block> cut(FileChannel file, long offset, int size, Workers workers) throws IOException {
        long length = file.size();
        int count = Math.toIntExact(Math.ceilDiv(length - offset, size));
        int[] lines = new int[count];
        long[] ends = new long[count];
        workers.forEach(count, () -> new byte[size], (bytes, k) -> {
            long start = offset + (long) k * size;
            int end = (int) Math.min(size, length - start);
            read(file, start, bytes, end);
            lines[k] = countLines(bytes, end);
            boolean last = start + end == length;
            lines[k] += last && bytes[end - 1] != '\n' ? 1 : 0;
            while (!last && end > 0 && bytes[end - 1] != '\n') {
                end--;
            }
            ends[k] = start + end;
        });
        List<Block> blocks = new ArrayList<>();
        long start = offset, above = 0;
        for (int k = 0; k < count; k++) {
            if (lines[k] > 0) {
                blocks.add(new Block(start, ends[k] - start, above, lines[k]));
                start = ends[k];
                above += lines[k];
            }
        }
        return blocks;
    }

    static void read(FileChannel file, long start, byte[] bytes, int length) {
        try {
            for (var buffer = ByteBuffer.wrap(bytes, 0, length); buffer.hasRemaining(); ) {
                if (file.read(buffer, start + buffer.position()) < 0) {
                    throw new EOFException();
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Tests eight bytes at once: after the exclusive or, only a line feed is zero, and only a zero fails to carry. */
    private static int countLines(byte[] bytes, int end) {
        ByteBuffer words = ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
        int count = 0, i = 0;
        for (; i <= end - Long.BYTES; i += Long.BYTES) {
            long word = words.getLong(i) ^ LINE_FEEDS;
            count += Long.bitCount(~(((word & LOW_BITS) + LOW_BITS) | word | LOW_BITS));
        }
        for (; i < end; i++) {
            count += bytes[i] == '\n' ? 1 : 0;
        }
        return count;
    }

    /**
     * Whole lines of a file.
     *
     * @param linesAbove the number of lines in the blocks before it
     */
    record Block(long start, long length, long linesAbove, int lines) {}
}
