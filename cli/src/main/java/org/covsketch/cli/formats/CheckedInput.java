package org.covsketch.cli.formats;

import dev.hardwood.InputFile;
import java.io.IOException;
import java.nio.ByteBuffer;

/** A Parquet file that refuses empty reads: at a page that overruns its column, Hardwood would repeat one for ever. */
record CheckedInput(InputFile file) implements InputFile {
    @Override
    public ByteBuffer readRange(long offset, int length) throws IOException {
        if (length <= 0) {
            throw new IOException("a page is longer than its column");
        }
        return file.readRange(offset, length);
    }

    @Override
    public void open() throws IOException {
        file.open();
    }

    @Override
    public long length() throws IOException {
        return file.length();
    }

    @Override
    public String name() {
        return file.name();
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
