package org.covsketch.cli.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.covsketch.cli.formats.Records;

/**
 * The first rows of a source, split by the delimiter that suits them best.
 *
 * @param origin where the rows came from
 * @param lines the rows, of which there is at least one
 */
record Sample(Rows.Origin origin, List<Line> lines) {
    private static final int MOST_ROWS = 200;
    private static final int FEWEST_ROWS = 4;
    private static final int ENOUGH_CHARACTERS = 1 << 16;

    /** In order of preference: a comma may be a decimal mark, and a space may be inside any cell. */
    private static final List<Character> DELIMITERS = List.of('\t', ';', '|', ',', ' ');

    static Sample of(Source source, TableFormat format) {
        String head = source.head();
        long firstLine = format.skip() + 1L;
        Character delimiter = format.delimiter();
        Matcher hint = Pattern.compile("\"?sep=([^\"\r\n])\"?[\r\n]").matcher(head);
        if (hint.lookingAt()) {
            delimiter = delimiter != null
                    ? delimiter
                    : Character.valueOf(hint.group(1).charAt(0));
            firstLine = Math.max(firstLine, 2);
        }
        Sample best = split(source, head, delimiter != null ? delimiter : ',', firstLine);
        best.requireRows(source);
        if (delimiter != null) {
            return best;
        }
        Sample commas = best;
        int bestScore = 0;
        for (char candidate : DELIMITERS) {
            if (head.indexOf(candidate) >= 0) {
                Sample sample = candidate == ',' ? commas : split(source, head, candidate, firstLine);
                int score = sample.score();
                boolean better = score > bestScore && (candidate != ' ' || sample.isSpaced(commas, bestScore > 0));
                if (better || (candidate == ' ' && 10 * score >= 9 * bestScore && best.mixesTabsAndSpaces())) {
                    best = sample;
                    bestScore = score;
                }
            }
        }
        return best;
    }

    static Sample of(Source source, Records records, TableFormat format) {
        Sample sample = read(new RecordRows.Of(source, records), format.skip() + 1L);
        sample.requireRows(source);
        return sample;
    }

    private void requireRows(Source source) {
        if (lines.isEmpty()) {
            throw source.error("there is no table: it is empty");
        }
    }

    /** Returns the later half of the rows, which is past any title. */
    List<Line> body() {
        List<Line> rows = lines.stream().filter(line -> !line.isRemark()).toList();
        return rows.isEmpty() ? lines : rows.subList(rows.size() / 2, rows.size());
    }

    /** Returns the commonest number of cells in the body, and the larger in a tie. */
    int width() {
        Map<Integer, Integer> counts = new TreeMap<>(Comparator.reverseOrder());
        body().forEach(line -> counts.merge(line.cells().size(), 1, Integer::sum));
        return Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
    }

    /** Counts the rows that split evenly. */
    private int score() {
        int width = lines.isEmpty() ? 0 : width();
        return width < 2
                ? 0
                : (int) lines.stream()
                        .filter(line -> line.cells().size() == width)
                        .count();
    }

    /** Whether spaces separate cells here, and are not just inside labels, dates or numbers. */
    private boolean isSpaced(Sample commas, boolean hasRival) {
        List<String> cells = body().getLast().cells();
        List<String> unsplit = commas.body().getLast().cells();
        if (hasRival) {
            return cells.stream().allMatch(Numbers::isNumber);
        }
        return cells.stream().anyMatch(Sample::isValue) && !Dates.isDate(unsplit.getFirst());
    }

    /** Whether most rows, split at tabs, still have a cell that is several numbers with spaces between them. */
    private boolean mixesTabsAndSpaces() {
        List<Line> body = body();
        return origin.delimiter() == '\t'
                && 2
                                * body.stream()
                                        .filter(line -> line.cells().stream().anyMatch(Sample::isSeveralNumbers))
                                        .count()
                        > body.size();
    }

    private static boolean isSeveralNumbers(String cell) {
        return cell.contains(" ")
                && !isValue(cell)
                && Arrays.stream(cell.split(" +", -1)).allMatch(Numbers::isNumber);
    }

    static boolean isValue(String cell) {
        return Text.mayHoldDigit(cell)
                && (Numbers.isNumber(cell)
                        || Dates.isDate(cell)
                        || !Double.isNaN(Dates.hours(cell))
                        || Magnitudes.isAbbreviated(cell));
    }

    private static Sample split(Source source, String head, char delimiter, long firstLine) {
        boolean padded = delimiter != ' ' && (head.contains(delimiter + " \"") || head.contains("\" " + delimiter));
        return read(new DelimitedRows.Dialect(source, delimiter, padded), firstLine);
    }

    private static Sample read(Rows.Origin origin, long firstLine) {
        List<Line> lines = new ArrayList<>();
        try (Rows rows = origin.open(firstLine)) {
            long characters = 0;
            while (lines.size() < FEWEST_ROWS || (lines.size() < MOST_ROWS && characters < ENOUGH_CHARACTERS)) {
                Row row = rows.next();
                if (row == null) {
                    break;
                }
                lines.add(new Line(row.line(), row.texts(row.size())));
                characters += row.length() + row.size();
            }
        } catch (IllegalArgumentException e) {
            // The error may come from a wrong delimiter. If the file itself is at fault, the full read reports it.
            if (lines.isEmpty()) {
                throw e;
            }
        }
        return new Sample(origin, lines);
    }

    /** A row and the line that it starts on. */
    record Line(long number, List<String> cells) {
        /** Returns a cell, which is empty past the end of the row. */
        String cell(int column) {
            return column < cells.size() ? cells.get(column) : "";
        }

        boolean isRemark() {
            return (cell(0).startsWith("#") && !cell(0).equals("#N/A")) || cell(0).startsWith("```");
        }

        /** Whether this remark cannot be a row whose first cell is a label such as #7. */
        boolean isComment() {
            return cell(0).equals("#") || cell(0).startsWith("# ") || cell(0).startsWith("##");
        }
    }
}
