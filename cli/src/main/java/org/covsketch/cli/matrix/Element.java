package org.covsketch.cli.matrix;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;

/**
 * How one number is stored, in NumPy's terms.
 *
 * @param kind f for floating point, i for signed and u for unsigned integers
 * @param bytes its size
 * @param order its byte order
 */
record Element(char kind, int bytes, ByteOrder order) {
    static final Element NATIVE_DOUBLE = new Element('f', Double.BYTES, ByteOrder.nativeOrder());

    private static final ValueLayout.OfLong LONG = ValueLayout.JAVA_LONG_UNALIGNED;
    private static final ValueLayout.OfInt INT = ValueLayout.JAVA_INT_UNALIGNED;
    private static final ValueLayout.OfShort SHORT = ValueLayout.JAVA_SHORT_UNALIGNED;

    /** Returns the relative error of rounding to this type. */
    double rounding() {
        return kind == 'f' && bytes == Float.BYTES ? 0x1p-24 : 0x1p-53;
    }

    /** Copies consecutive elements, from the given index on, into an array. */
    void copy(MemorySegment data, long index, double[] target, int offset, int count) {
        boolean swapped = !order.equals(ByteOrder.nativeOrder());
        if (kind == 'f' && bytes == Double.BYTES) {
            MemorySegment.copy(
                    data, ValueLayout.JAVA_DOUBLE_UNALIGNED.withOrder(order), index * bytes, target, offset, count);
        } else if (kind == 'f') {
            for (int i = 0; i < count; i++) {
                int bits = data.getAtIndex(INT, index + i);
                target[offset + i] = Float.intBitsToFloat(swapped ? Integer.reverseBytes(bits) : bits);
            }
        } else {
            for (int i = 0; i < count; i++) {
                long value = signed(data, index + i, swapped);
                target[offset + i] =
                        kind == 'u' && value < 0 ? value + Math.scalb(1.0, Byte.SIZE * bytes) : (double) value;
            }
        }
    }

    private long signed(MemorySegment data, long index, boolean swapped) {
        long value = switch (bytes) {
            case Byte.BYTES -> data.get(ValueLayout.JAVA_BYTE, index);
            case Short.BYTES -> data.getAtIndex(SHORT, index);
            case Integer.BYTES -> data.getAtIndex(INT, index);
            default -> data.getAtIndex(LONG, index);
        };
        return swapped ? Long.reverseBytes(value) >> (Long.SIZE - Byte.SIZE * bytes) : value;
    }
}
