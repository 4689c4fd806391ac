package org.covsketch.cli.table;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.covsketch.cli.table.Sample.Line;
import org.jspecify.annotations.Nullable;

/** Finds a table's header: the fullest row that has words where the rows below it have numbers or dates. */
final class HeaderSearch {
    private static final int MOST_UNIT_ROWS = 3;

    /** Words that sentences have and lists of names do not. */
    private static final Set<String> PROSE =
            Set.of("the", "The", "of", "and", "for", "with", "by", "in", "is", "are", "this", "This", "that", "each");

    private final Source source;
    private final Sample sample;
    private final Missing missing;
    private final int width;
    private final int[] valueColumns;

    HeaderSearch(Source source, Sample sample, Missing missing) {
        this.source = source;
        this.sample = sample;
        this.missing = missing;
        width = sample.width();
        List<Line> body = sample.body();
        valueColumns = IntStream.range(0, width)
                .filter(column -> holdsValues(body, column))
                .toArray();
    }

    /** Takes what the user has said: whether there is a header, or null for nothing. */
    Header find(@Nullable Boolean present) {
        if (present == null) {
            return search();
        }
        List<Line> comments = sample.lines().stream().takeWhile(Line::isComment).toList();
        Line top = sample.lines().get(Math.min(comments.size(), sample.lines().size() - 1));
        if (!present) {
            return new Header(null, top.number());
        }
        boolean commented = !comments.isEmpty()
                && !hasWordForValue(top)
                && Header.namesOn(comments.getLast(), sample).size() == width;
        return withoutUnits(Header.at(commented ? comments.getLast() : top, sample));
    }

    private Header search() {
        List<Line> above =
                sample.lines().stream().takeWhile(line -> !isData(line)).toList();
        Line header = fullest(above.stream().filter(line -> !line.isRemark()).toList());
        if (header == null && !above.isEmpty() && mayBeHeader(above.getLast()) && !isProse(above.getLast())) {
            header = above.getLast();
        }
        if (header == null && isNumbered(sample.lines().getFirst())) {
            header = sample.lines().getFirst();
        }
        if (header == null) {
            return headless();
        }
        if (header.isComment() && isSpaced(header)) {
            source.warn(
                    "the comment on line " + header.number() + " is taken for the header; --no-header overrules that");
        } else if (2 * header.cells().stream().filter(Sample::isValue).count() >= width) {
            source.warn("line " + header.number() + " is taken for the header; if it is data, pass --no-header");
        }
        long headerLine = header.number();
        if (above.stream().anyMatch(line -> line.number() < headerLine && !line.isRemark())) {
            source.warn("what is above the header on line " + headerLine
                    + " is skipped; --skip and --header overrule that");
        }
        return withoutUnits(Header.at(header, sample));
    }

    private Header headless() {
        Line first = sample.lines().stream()
                .filter(line -> !line.isRemark() && (!hasWordForValue(line) || filled(line) > 1))
                .findFirst()
                .orElse(sample.lines().getFirst());
        if (sample.lines().stream().anyMatch(line -> line.number() < first.number() && !line.isRemark())) {
            source.warn("what is above line " + first.number() + " is skipped as a title; if it is the header of"
                    + " one column with decimal commas, pass --delimiter semicolon");
        }
        return new Header(null, first.number());
    }

    /** Moves the start of the data past any rows of units, types or rules right below the header. */
    private Header withoutUnits(Header header) {
        List<Line> below = sample.lines().stream()
                .filter(line -> line.number() >= header.firstLine())
                .toList();
        int count = (int) below.stream().takeWhile(this::holdsUnits).count();
        if (count == 0 || count > MOST_UNIT_ROWS || count == below.size()) {
            return header;
        }
        for (Line line : below.subList(0, count)) {
            source.warn("skipped line " + line.number() + " as a row of units: " + Text.list(line.cells()));
        }
        return new Header(header.names(), below.get(count).number());
    }

    private boolean holdsUnits(Line line) {
        long words = Arrays.stream(valueColumns)
                .filter(column -> hasWordAt(line, column))
                .count();
        long values = Arrays.stream(valueColumns)
                .filter(column -> Sample.isValue(line.cell(column)))
                .count();
        return words > values && !line.isComment();
    }

    /** Of equally full rows the first wins, since the next may hold units, unless a blank line comes between. */
    private @Nullable Line fullest(List<Line> candidates) {
        Line best = null;
        long previous = 0;
        for (Line line : candidates) {
            int bonus = line.number() > previous + 1 && line.cells().stream().noneMatch(Sample::isValue) ? 1 : 0;
            if (mayBeHeader(line) && (best == null || filled(line) + bonus > filled(best))) {
                best = line;
            }
            previous = line.number();
        }
        return best;
    }

    private boolean mayBeHeader(Line line) {
        int size = Header.namesOn(line, sample).size();
        boolean prose = line.isRemark() || sample.origin().delimiter() == ' ';
        boolean fits = !prose || size == width || (size == width - 1 && !line.isRemark());
        return fits && size >= Math.min(2, width) && (valueColumns.length == 0 || hasWordForValue(line));
    }

    /** Whether a comment only happens to have a word for each column. */
    private boolean isProse(Line line) {
        if (!line.isComment() || sample.origin().delimiter() != ' ') {
            return false;
        }
        List<String> words = Header.namesOn(line, sample);
        // A lone # is a name only above a column that counts the rows.
        boolean counted = !words.contains("#")
                || sample.body().stream().map(row -> row.cell(0)).distinct().count()
                        == sample.body().size();
        return !counted
                || Set.copyOf(words).size() < words.size()
                || words.stream().anyMatch(word -> PROSE.contains(word) || word.endsWith(":"));
    }

    private boolean isSpaced(Line comment) {
        return sample.origin().delimiter() == ' '
                || Header.namesOn(comment, sample).stream().anyMatch(name -> name.contains(" "));
    }

    private boolean isData(Line line) {
        return !hasWordForValue(line)
                && !line.isComment()
                && line.cells().size() >= width
                && 2 * filled(line) > filled(sample.body().getLast())
                && line.cells().stream().anyMatch(Sample::isValue);
    }

    private boolean hasWordForValue(Line line) {
        return Arrays.stream(valueColumns).anyMatch(column -> hasWordAt(line, column));
    }

    /** A word that also stands in a later row of numbers is a marker or a label, and no name. */
    private boolean hasWordAt(Line line, int column) {
        String cell = line.cell(column);
        return isWord(cell)
                && sample.lines().stream()
                        .filter(later -> later.number() > line.number()
                                && later.cell(column).equals(cell))
                        .noneMatch(later -> !later.cells().equals(line.cells())
                                && later.cells().stream().anyMatch(Sample::isValue));
    }

    private boolean isWord(String cell) {
        return !Sample.isValue(cell) && !missing.matches(cell);
    }

    private boolean holdsValues(List<Line> body, int column) {
        long values =
                body.stream().filter(line -> Sample.isValue(line.cell(column))).count();
        return values > 0
                && values
                        >= body.stream()
                                .map(line -> line.cell(column))
                                .filter(this::isWord)
                                .distinct()
                                .count();
    }

    /** Whether this is the header that pandas writes for unnamed columns, above numbers that are not whole. */
    private boolean isNumbered(Line line) {
        int index = line.cell(0).isEmpty() ? 1 : 0;
        return width + 2 * index > 2
                && IntStream.range(index, width).allMatch(i -> line.cell(i).equals(String.valueOf(i - index)))
                && (index == 1 || sample.body().getLast().cells().stream().allMatch(cell -> cell.contains(".")));
    }

    private static long filled(Line line) {
        return line.cells().stream().filter(cell -> !cell.isEmpty()).count();
    }
}
