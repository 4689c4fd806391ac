package org.covsketch.cli.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.covsketch.cli.table.Sample.Line;
import org.jspecify.annotations.Nullable;

/**
 * Where a table starts, and what its columns are called.
 *
 * @param names the names as written, some perhaps empty; null if the table has no header
 * @param firstLine the line after the header, or the first line of data
 */
record Header(@Nullable List<String> names, long firstLine) {
    /** Finds the header: the fullest row that has words where the rows below it have numbers or dates. */
    static Header find(Source source, Sample sample, TableFormat format, Missing missing) {
        Line top = sample.lines().getFirst();
        if (format.header() != null) {
            return format.header() ? at(top, sample) : new Header(null, top.number());
        }
        return new Search(source, sample, missing).run();
    }

    private static Header at(Line line, Sample sample) {
        List<String> names = new ArrayList<>(namesOn(line, sample));
        List<Line> data = sample.lines().stream()
                .filter(row -> row.number() > line.number())
                .toList();
        // R writes no header cell above its row names.
        if (names.size() > 1 && names.size() + 1 == sample.width() && hasRowNames(data, names.size())) {
            names.addFirst("");
        }
        long breaks = names.stream()
                .mapToLong(name -> Math.max(0, name.lines().count() - 1))
                .sum();
        return new Header(
                names,
                data.isEmpty() ? line.number() + breaks + 1 : data.getFirst().number());
    }

    private static boolean hasRowNames(List<Line> data, int lastColumn) {
        return data.stream().anyMatch(row -> !row.cell(lastColumn).isEmpty())
                && IntStream.range(0, data.size())
                        .allMatch(i -> data.get(i).cell(0).equals(String.valueOf(i + 1)));
    }

    /** Drops the comment sign that NumPy writes before a header. */
    private static List<String> namesOn(Line line, Sample sample) {
        List<String> names = new ArrayList<>(line.cells());
        if (line.cell(0).startsWith("# ")) {
            names.set(0, line.cell(0).substring(2).strip());
        } else if (line.cell(0).equals("#") && names.size() > sample.width()) {
            names.removeFirst();
        }
        return names;
    }

    private static final class Search {
        private final Source source;
        private final Sample sample;
        private final Missing missing;
        private final int width;
        private final int[] valueColumns;

        Search(Source source, Sample sample, Missing missing) {
            this.source = source;
            this.sample = sample;
            this.missing = missing;
            width = sample.width();
            List<Line> body = sample.body();
            valueColumns = IntStream.range(0, width)
                    .filter(column -> body.stream().anyMatch(line -> Sample.isValue(line.cell(column))))
                    .toArray();
        }

        Header run() {
            List<Line> above =
                    sample.lines().stream().takeWhile(line -> !isData(line)).toList();
            Line header =
                    fullest(above.stream().filter(line -> !line.isRemark()).toList());
            if (header == null && !above.isEmpty() && mayBeHeader(above.getLast())) {
                header = above.getLast();
            }
            if (header == null && isNumbered(sample.lines().getFirst())) {
                header = sample.lines().getFirst();
            }
            if (header == null) {
                return headless();
            }
            if (2 * header.cells().stream().filter(Sample::isValue).count() >= width) {
                source.warn("line " + header.number() + " is taken for the header; if it is data, pass --no-header");
            }
            long headerLine = header.number();
            if (above.stream().anyMatch(line -> line.number() < headerLine && !line.isRemark())) {
                source.warn("what is above the header on line " + headerLine
                        + " is skipped; --skip and --header overrule that");
            }
            return at(header, sample);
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

        /** Of equally full rows the first wins, since the next may hold units, unless a blank line comes between. */
        private @Nullable Line fullest(List<Line> candidates) {
            Line best = null;
            long previous = 0;
            for (Line line : candidates) {
                int bonus =
                        line.number() > previous + 1 && line.cells().stream().noneMatch(Sample::isValue) ? 1 : 0;
                if (mayBeHeader(line) && (best == null || filled(line) + bonus > filled(best))) {
                    best = line;
                }
                previous = line.number();
            }
            return best;
        }

        private boolean mayBeHeader(Line line) {
            int size = namesOn(line, sample).size();
            boolean prose = line.isRemark() || sample.dialect().delimiter() == ' ';
            boolean fits = !prose || size == width || (size == width - 1 && !line.isRemark());
            return fits && size >= Math.min(2, width) && (valueColumns.length == 0 || hasWordForValue(line));
        }

        private boolean isData(Line line) {
            return !hasWordForValue(line)
                    && line.cells().size() >= width
                    && 2 * filled(line) > filled(sample.body().getLast())
                    && line.cells().stream().anyMatch(Sample::isValue);
        }

        private boolean hasWordForValue(Line line) {
            return Arrays.stream(valueColumns)
                    .mapToObj(line::cell)
                    .anyMatch(cell -> !missing.matches(cell) && !Sample.isValue(cell));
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
}
