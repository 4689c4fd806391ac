package org.covsketch.cli.formats;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What a cell's format makes of its number. A sheet stores dates and times as days. */
enum CellStyle {
    NUMBER,
    DATE,
    TIME;

    /** Takes the format's code, or null for one that is built in. */
    static CellStyle of(int id, @Nullable String format) {
        if (format == null) {
            boolean date = (id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
            return date ? DATE : (id >= 18 && id <= 21) || id == 45 || id == 47 ? TIME : NUMBER;
        }
        String code = format.toLowerCase(Locale.ROOT);
        if (code.matches(".*\\[(h+|m+|s+)].*")) {
            return NUMBER; // A duration, which may be longer than a day.
        }
        String letters = code.replaceAll("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].|general", "");
        if (letters.matches(".*[dy].*|[^hs]*mmm[^hs]*")) {
            return DATE;
        }
        return letters.matches(".*[hs].*") ? TIME : NUMBER;
    }
}
