package org.covsketch.cli.table;

import java.text.Normalizer;
import java.util.Collection;
import java.util.Locale;
import java.util.stream.Collectors;

/** Comparing text from a file, and showing it in a message. */
final class Text {
    private static final int LONGEST_SHOWN = 40;
    private static final int MOST_LISTED = 20;

    private Text() {}

    /** Normalises text that looks the same: composed and decomposed accents, full-width letters, no-break spaces. */
    static String normalize(String text) {
        return (isAscii(text) ? text : Normalizer.normalize(text, Normalizer.Form.NFKC)).strip();
    }

    /** Normalises likewise, and also ignores case. */
    static String fold(String text) {
        return normalize(text).toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT);
    }

    /** Quotes text, shortened and without the control characters that would break the line or drive a terminal. */
    static String quote(String text) {
        String shown = text.length() > LONGEST_SHOWN ? text.substring(0, LONGEST_SHOWN) + "..." : text;
        return "'" + shown.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "?") + "'";
    }

    static String list(Collection<String> texts) {
        return texts.stream().limit(MOST_LISTED).map(Text::quote).collect(Collectors.joining(", "))
                + (texts.size() > MOST_LISTED ? ", ..." : "");
    }

    /** Whether text may hold a digit of some script. Text with none is no number, date or time. */
    static boolean mayHoldDigit(String text) {
        for (int i = 0; i < text.length(); i++) {
            if ((text.charAt(i) >= '0' && text.charAt(i) <= '9') || text.charAt(i) >= 0x80) {
                return true;
            }
        }
        return false;
    }

    private static boolean isAscii(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) >= 0x80) {
                return false;
            }
        }
        return true;
    }

    static String count(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }
}
