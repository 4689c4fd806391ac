package org.covsketch.cli.formats;

import java.util.List;

/** GSLIB's and Geo-EAS's format: a title, the number of columns, a line for each name, then numbers between spaces or commas. */
public final class Gslib {
    /** GSLIB's trimming limits. */
    public static final List<String> MISSING = List.of("-1e21", "1e21");

    private static final int LINES_ABOVE_NAMES = 2;
    private static final String NUMBERS = "[-+.\\d][-+.\\deEdD\\s]*";

    private Gslib() {}

    /** Returns the columns' names, or none if a file that starts with these lines is not in this format, or unless it is said to be, may not be. */
    public static List<String> names(List<String> head, boolean certain) {
        // The size of a grid may follow the number of columns.
        if (head.size() <= LINES_ABOVE_NAMES || !head.get(1).matches("\\s*[1-9]\\d{0,3}(\\s[-+.\\deE\\s]*)?")) {
            return List.of();
        }
        int count = Integer.parseInt(head.get(1).strip().split("\\s", 2)[0]);
        if (head.size() <= LINES_ABOVE_NAMES + count) {
            return List.of();
        }
        List<String> lines = head.subList(LINES_ABOVE_NAMES, LINES_ABOVE_NAMES + count);
        String row = head.get(LINES_ABOVE_NAMES + count)
                .replace(',', ' ')
                .strip(); // A single column of numbers whose second is missing looks like a file with one name.
        boolean named = lines.stream()
                .map(String::strip)
                .noneMatch(name -> name.isEmpty() || name.matches(NUMBERS + "|(?i)n/?an?|null|none|\\?"));
        if (!certain && (!named || !row.matches(NUMBERS) || row.split("\\s+", -1).length != count)) {
            return List.of();
        }
        // Units or a description may follow a name, after a gap.
        return lines.stream()
                .map(name -> name.strip().split("\\s\\s|\\t", 2)[0])
                .toList();
    }

    /** Returns the line of the first row. The rows are delimited text already. */
    public static int firstLine(List<String> names) {
        return LINES_ABOVE_NAMES + names.size() + 1;
    }
}
