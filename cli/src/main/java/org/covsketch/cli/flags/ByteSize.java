package org.covsketch.cli.flags;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.covsketch.support.Check;

/** An amount of memory as Java's own flags write it: bytes, or a number with k, m, g or t. */
final class ByteSize {
    private static final Pattern SIZE = Pattern.compile("(\\d+(?:\\.\\d+)?) ?(?:([kmgt])i?)?b?");

    private ByteSize() {}

    static long parse(String flag, String text) {
        Matcher size = SIZE.matcher(text.strip().toLowerCase(Locale.ROOT));
        Check.that(size.matches(), "%s must be a size such as 500m or 4g, but is %s", flag, text);
        int power = size.group(2) == null ? 0 : 1 + "kmgt".indexOf(size.group(2));
        return (long) Math.scalb(Double.parseDouble(size.group(1)), 10 * power);
    }
}
