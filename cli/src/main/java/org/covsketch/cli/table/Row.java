package org.covsketch.cli.table;

import java.util.Arrays;
import java.util.List;

/** The trimmed cells of one record, end to end in an array that the next record reuses. */
final class Row {
    private char[] chars = new char[256];
    private int[] bounds = new int[16];
    private int size;
    private long line;

    void clear(long line) {
        this.line = line;
        size = 0;
    }

    void add(char[] source, int from, int to) {
        int first = from;
        int last = to;
        while (first < last && isPadding(source[first])) {
            first++;
        }
        while (first < last && isPadding(source[last - 1])) {
            last--;
        }
        int end = length() + last - first;
        if (end > chars.length) {
            chars = Arrays.copyOf(chars, 2 * end);
        }
        if (size + 1 == bounds.length) {
            bounds = Arrays.copyOf(bounds, 2 * bounds.length);
        }
        System.arraycopy(source, first, chars, length(), last - first);
        bounds[++size] = end;
    }

    long line() {
        return line;
    }

    int size() {
        return size;
    }

    /** Returns the number of characters in all cells together. */
    int length() {
        return bounds[size];
    }

    /** Returns the number of cells up to the last that is not empty. */
    int usedSize() {
        int used = size;
        while (used > 0 && isEmpty(used - 1)) {
            used--;
        }
        return used;
    }

    char[] chars() {
        return chars;
    }

    int start(int cell) {
        return bounds[cell];
    }

    int end(int cell) {
        return bounds[cell + 1];
    }

    boolean isEmpty(int cell) {
        return start(cell) == end(cell);
    }

    String text(int cell) {
        return new String(chars, start(cell), end(cell) - start(cell));
    }

    List<String> texts(int count) {
        String[] texts = new String[count];
        Arrays.setAll(texts, this::text);
        return List.of(texts);
    }

    private static boolean isPadding(char c) {
        return c <= ' ' || (c >= 0xA0 && (Character.isSpaceChar(c) || c == 0xFEFF || c == 0x200B));
    }
}
