package org.covsketch.gp.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.BigMatrix;
import org.covsketch.matrix.internal.MappedMatrix;
import org.covsketch.support.Check;
import org.covsketch.support.Memory;

/** Reads the format's plain values. It allocates nothing for a size until the file is known to hold that much. */
final class Decoder {
    /** Matrices of up to 8 MB are copied to the heap, where they are read faster. */
    private static final long MOST_COPIED = 1 << 20;

    private MemorySegment rest;
    private double held;

    Decoder(MemorySegment body) {
        rest = body;
    }

    /** Throws unless the file's content is as the format says. */
    static void require(boolean condition, String fault, Object... values) {
        Check.that(condition, "the model is damaged: " + fault, values);
    }

    int integer(String name, int least, int most) {
        int value = take(name, 1, Integer.BYTES).get(Format.INT, 0);
        require(least <= value && value <= most, "%s is %s, outside %s to %s", name, value, least, most);
        return value;
    }

    long bits(String name) {
        return take(name, 1, Long.BYTES).get(Format.LONG, 0);
    }

    double number(String name) {
        return matrix(name, 1, 1).get(0, 0);
    }

    boolean flag(String name) {
        return integer(name, 0, 1) == 1;
    }

    String text(String name) {
        MemorySegment bytes = take(name, integer("the length of " + name, 0, Format.MOST_TEXT_BYTES), 1);
        reserve(3.0 * bytes.byteSize() / Double.BYTES);
        return new String(bytes.toArray(ValueLayout.JAVA_BYTE), UTF_8);
    }

    /** Reads the name of one of the constants. */
    <E extends Enum<E>> E choice(String name, E[] constants) {
        String text = text(name);
        Optional<E> found = Arrays.stream(constants)
                .filter(each -> each.name().equals(text))
                .findFirst();
        require(found.isPresent(), "%s is unknown", name);
        return found.orElseThrow();
    }

    /** Reads at most {@code bound} indices below the bound. */
    int[] indices(String name, int bound) {
        int[] values = take(name, integer("the count of " + name, 0, bound), Integer.BYTES)
                .toArray(Format.INT);
        require(Arrays.stream(values).allMatch(i -> 0 <= i && i < bound), "%s must lie below %s", name, bound);
        return values;
    }

    Matrix matrix(String name, int rows, int columns) {
        return copy(name, mapped(name, rows, columns));
    }

    /** Reads a matrix that stays in the file if it is large. */
    BigMatrix bigMatrix(String name, int rows, int columns) {
        return copyIfSmall(name, mapped(name, rows, columns));
    }

    Matrix triangle(String name, int size) {
        return copy(name, packed(name, size));
    }

    /** Reads a triangle that stays in the file if it is large. */
    BigMatrix bigTriangle(String name, int size) {
        return copyIfSmall(name, packed(name, size));
    }

    /** Counts doubles that the model will hold on the heap, and throws once they are too many. */
    void reserve(double doubles) {
        held += doubles;
        Memory.require(held, "the model", "fit it with fewer rows or a lower rank");
    }

    void requireEnd() {
        require(rest.byteSize() == 0, "%s bytes follow its end", rest.byteSize());
    }

    private BigMatrix mapped(String name, int rows, int columns) {
        return new MappedMatrix(take(name, (long) rows * columns, Double.BYTES), rows, columns);
    }

    private BigMatrix packed(String name, int size) {
        var lower = new PackedTriangle(take(name, size * (size + 1L) / 2, Double.BYTES), size);
        require(IntStream.range(0, size).allMatch(j -> lower.read(j, j, 1, 1).get(0, 0) != 0), "%s is singular", name);
        return lower;
    }

    private BigMatrix copyIfSmall(String name, BigMatrix stored) {
        return (long) stored.rows() * stored.columns() <= MOST_COPIED ? BigMatrix.of(copy(name, stored)) : stored;
    }

    private Matrix copy(String name, BigMatrix stored) {
        reserve((double) stored.rows() * stored.columns());
        Matrix matrix = stored.readColumns(0, stored.columns());
        require(Arrays.stream(matrix.data()).allMatch(Double::isFinite), "a value of %s is not finite", name);
        return matrix;
    }

    private MemorySegment take(String name, long count, int bytesEach) {
        require(count <= rest.byteSize() / bytesEach, "it ends inside %s", name);
        MemorySegment taken = rest.asSlice(0, count * bytesEach);
        rest = rest.asSlice(taken.byteSize());
        return taken;
    }
}
