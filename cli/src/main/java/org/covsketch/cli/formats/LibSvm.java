package org.covsketch.cli.formats;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The sparse rows of LIBSVM and SVMlight: a label, then index:value for each input that is not zero. */
public final class LibSvm implements Records.Cursor {
    private static final String INPUT = "x";
    private static final String TARGET = "label";
    private static final int ROWS_EXAMINED = 20;
    private static final int MOST_INPUTS = 100_000;

    private static final Pattern SPACES = Pattern.compile("\\s+");
    private static final Pattern LABEL = Pattern.compile("[-+]?[\\d.]+([eE][-+]?\\d+)?");
    private static final Pattern PAIR = Pattern.compile("(0|[1-9]\\d{0,8}|qid):([^:]+)");
    private static final Pattern CLOCK = Pattern.compile("\\d\\d?:[0-5]\\d");

    private final BufferedReader in;

    /** The inputs that become columns, in rising order. */
    private final int[] indices;

    private long line;

    private LibSvm(BufferedReader in, int[] indices) {
        this.in = in;
        this.indices = indices;
    }

    /** Whether a file that starts with these lines is in this format. Numbers beside times such as 10:30 are not. */
    public static boolean matches(List<String> head) {
        boolean certain = false;
        for (String text : head.subList(0, Math.min(ROWS_EXAMINED, head.size()))) {
            List<String> words = words(text);
            if (!words.isEmpty() && !LABEL.matcher(words.getFirst()).matches()) {
                return false;
            }
            for (int k = 1; k < words.size(); k++) {
                // The last word of a very long line may have been cut.
                if (!PAIR.matcher(words.get(k)).matches() && (head.size() > 1 || k < words.size() - 1)) {
                    return false;
                }
                certain |= words.get(k).contains(":")
                        && !CLOCK.matcher(words.get(k)).matches();
            }
        }
        // Times would not keep the hours 1, 2, … in every row.
        return certain
                || (head.size() > 1
                        && head.stream()
                                .limit(ROWS_EXAMINED)
                                .map(LibSvm::words)
                                .allMatch(words -> words.size() > 2
                                        && IntStream.range(1, words.size())
                                                .allMatch(k -> words.get(k).startsWith(k + ":"))));
    }

    /**
     * Finds the inputs, which are x1, x2, … by their indices. The label comes last.
     *
     * @param expected the columns of the training table, some of which a later file may never mention
     */
    public static Records read(Records.Opener<BufferedReader> text, List<String> expected) throws IOException {
        SortedSet<Integer> known = new TreeSet<>(), used = new TreeSet<>();
        expected.stream()
                .filter(name -> name.matches(INPUT + "\\d{1,9}"))
                .forEach(name -> known.add(Integer.valueOf(name.substring(INPUT.length()))));
        try (var scan = new LibSvm(text.open(), new int[0])) {
            for (List<String> words = scan.nextWords(); !words.isEmpty(); words = scan.nextWords()) {
                entries(words, scan.line).forEach(entry -> used.add(entry.index()));
                if (used.size() > MOST_INPUTS) {
                    throw Unpacking.pastLimit(MOST_INPUTS + " columns");
                }
            }
            requireSameOrigin(known, used);
            used.addAll(known);
            Unpacking.requireCells(scan.line, used.size() + 1);
        }
        int[] indices = used.stream().mapToInt(Integer::intValue).toArray();
        return new Records(
                Stream.concat(used.stream().map(index -> INPUT + index), Stream.of(TARGET))
                        .map(name -> new Declared(name, Declared.Type.NUMBER))
                        .toList(),
                () -> new LibSvm(text.open(), indices));
    }

    @Override
    public @Nullable List<String> next() throws IOException {
        List<String> words = nextWords();
        if (words.isEmpty()) {
            return null;
        }
        List<String> cells = new ArrayList<>(Collections.nCopies(indices.length, "0"));
        entries(words, line).forEach(entry -> cells.set(Arrays.binarySearch(indices, entry.index()), entry.value()));
        cells.add(words.getFirst());
        return cells;
    }

    @Override
    public long line() {
        return line;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    /** Returns the words of the next line that has any, or none at the end. */
    private List<String> nextWords() throws IOException {
        for (String row = in.readLine(); row != null; row = in.readLine()) {
            line++;
            List<String> words = words(row);
            if (!words.isEmpty()) {
                return words;
            }
        }
        return List.of();
    }

    /** Some programs count the inputs from 0 and others from 1, which shows only at either end. */
    private static void requireSameOrigin(SortedSet<Integer> known, SortedSet<Integer> used) throws IOException {
        if (!known.isEmpty()
                && (used.contains(0) ? !known.contains(0) : known.contains(0) && used.contains(known.last() + 1))) {
            throw new IOException("its first index is %s, but that of the training table was %s; write both alike"
                    .formatted(used.first(), known.first()));
        }
    }

    private static List<Entry> entries(List<String> words, long line) throws IOException {
        List<Entry> entries = new ArrayList<>();
        for (int k = 1; k < words.size(); k++) {
            Matcher pair = PAIR.matcher(words.get(k));
            if (!pair.matches()) {
                throw new IOException(
                        "on line " + line + ", entry " + k + " is not index:value, as LIBSVM's format needs");
            }
            if (!pair.group(1).equals("qid")) {
                entries.add(new Entry(Integer.parseInt(pair.group(1)), pair.group(2)));
            }
        }
        return entries;
    }

    private static List<String> words(String row) {
        int comment = row.indexOf('#');
        String text = (comment < 0 ? row : row.substring(0, comment)).strip();
        return text.isEmpty() ? List.of() : Arrays.asList(SPACES.split(text, -1));
    }

    private record Entry(int index, String value) {}
}
