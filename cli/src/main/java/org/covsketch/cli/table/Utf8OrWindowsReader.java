package org.covsketch.cli.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;

/** Decodes UTF-8, and any byte that cannot be UTF-8 as windows-1252, however late in the file it comes. */
final class Utf8OrWindowsReader extends Reader {
    private static final int BUFFER = 1 << 16;

    private final InputStream in;
    private final Runnable onWindowsByte;
    private final CharsetDecoder utf8 = UTF_8.newDecoder();
    private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER).flip();
    private final CharBuffer chars = CharBuffer.allocate(BUFFER).flip();

    Utf8OrWindowsReader(InputStream in, Runnable onWindowsByte) {
        this.in = in;
        this.onWindowsByte = onWindowsByte;
    }

    @Override
    public int read(char[] target, int offset, int length) throws IOException {
        if (!chars.hasRemaining() && !refill()) {
            return -1;
        }
        int count = Math.min(length, chars.remaining());
        chars.get(target, offset, count);
        return count;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    private boolean refill() throws IOException {
        bytes.compact();
        bytes.position(bytes.position() + in.readNBytes(bytes.array(), bytes.position(), bytes.remaining()));
        boolean ended = bytes.hasRemaining();
        bytes.flip();
        chars.clear();
        // No byte gives more than one character, so the characters always fit.
        while (utf8.reset().decode(bytes, chars, ended).isError()) {
            chars.put(new String(new byte[] {bytes.get()}, Charset.forName("windows-1252")));
            onWindowsByte.run();
        }
        return chars.flip().hasRemaining();
    }
}
