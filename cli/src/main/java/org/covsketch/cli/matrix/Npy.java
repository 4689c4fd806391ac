package org.covsketch.cli.matrix;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.covsketch.cli.table.Source;

/** NumPy's array format, versions 1 to 3. */
final class Npy {
    private static final String MAGIC = "\223NUMPY";
    private static final int LONGEST_HEADER = 1 << 16;
    private static final int ALIGNMENT = 64;

    private Npy() {}

    /** Maps a file, which stays mapped for as long as the result is reachable. */
    static Stored map(Source source) throws IOException {
        MemorySegment file;
        try (FileChannel channel = FileChannel.open(source.plainFile())) {
            file = channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size(), Arena.ofAuto());
        }
        if (file.byteSize() < 12 || !text(file, 0, MAGIC.length()).equals(MAGIC)) {
            throw source.error("this is not a NumPy .npy file");
        }
        ByteBuffer preamble = file.asSlice(0, 12).asByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
        int version = preamble.get(6);
        if (version < 1 || version > 3) {
            throw source.error(".npy version " + version + " is not one of 1, 2 and 3");
        }
        int start = version == 1 ? 10 : 12;
        long length = version == 1 ? preamble.getChar(8) : Integer.toUnsignedLong(preamble.getInt(8));
        if (length > LONGEST_HEADER || start + length > file.byteSize()) {
            throw source.error("the .npy header is damaged: it declares a length of " + length + " bytes");
        }
        return parse(source, text(file, start, length), file.asSlice(start + length));
    }

    /** Returns the start of a file of little-endian doubles, row by row. */
    static byte[] header(int rows, int columns, boolean vector) {
        String fields =
                "{'descr': '<f8', 'fortran_order': False, 'shape': (" + rows + (vector ? "," : ", " + columns) + "), }";
        String padded = fields + " ".repeat(Math.floorMod(-(10 + fields.length() + 1), ALIGNMENT)) + "\n";
        return (MAGIC + "\1\0" + (char) padded.length() + "\0" + padded).getBytes(ISO_8859_1);
    }

    private static Stored parse(Source source, String header, MemorySegment data) {
        Matcher type = field("descr", "['\"]([<>|=]?)(f[48]|[iu][1248])['\"]", header);
        Matcher order = field("fortran_order", "(True|False)", header);
        Matcher shape = field("shape", "\\( *(\\d{1,18})L? *, *(?:(\\d{1,18})L? *,? *)?\\)", header);
        if (!type.find()) {
            throw source.error("the array must hold float64, float32 or integers; convert it with astype(float)");
        }
        if (!order.find() || !shape.find()) {
            throw source.error("the .npy header does not describe an array of one or two dimensions");
        }
        var element = new Element(
                type.group(2).charAt(0),
                type.group(2).charAt(1) - '0',
                type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        boolean vector = shape.group(2) == null;
        long rows = Long.parseLong(shape.group(1));
        long columns = vector ? 1 : Long.parseLong(shape.group(2));
        Stored.requireShape(source, rows, columns);
        if (data.byteSize() % element.bytes() != 0 || data.byteSize() / element.bytes() != rows * columns) {
            throw source.error(
                    "the header declares %s x %s entries of %s bytes, but %s bytes follow; the file is cut short or damaged"
                            .formatted(rows, columns, element.bytes(), data.byteSize()));
        }
        boolean byRows = columns > 1 && order.group(1).equals("False");
        return new Stored(data, element, (int) rows, (int) columns, byRows, vector, element.rounding());
    }

    private static Matcher field(String key, String value, String header) {
        return Pattern.compile("['\"]" + key + "['\"] *: *" + value).matcher(header);
    }

    private static String text(MemorySegment file, long offset, long length) {
        return new String(file.asSlice(offset, length).toArray(ValueLayout.JAVA_BYTE), ISO_8859_1);
    }
}
