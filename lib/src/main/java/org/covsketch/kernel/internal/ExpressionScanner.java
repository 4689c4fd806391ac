package org.covsketch.kernel.internal;

import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.covsketch.InvalidInputException;

/** The words, numbers and signs of an expression, and errors that point into it. */
final class ExpressionScanner {
    private static final Pattern NUMBER = Pattern.compile("[-+]?+(\\d++\\.?+\\d*+|\\.\\d++)([eE][-+]?+\\d++)?+");
    private static final Pattern WORD = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_.]*+");
    private static final Pattern LABEL = Pattern.compile("\"[^\"]*+\"|'[^']*+'|[^\"',()\\[\\]]++");
    private static final int EXCERPT = 24;

    private final String text;
    private int at;

    ExpressionScanner(String text) {
        this.text = text;
    }

    /** Returns where the next token starts. */
    int position() {
        while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
            at++;
        }
        return at;
    }

    boolean atEnd() {
        return position() == text.length();
    }

    /** Consumes the token if it is next, in any case. */
    boolean take(String token) {
        boolean found = text.regionMatches(true, position(), token, 0, token.length());
        at += found ? token.length() : 0;
        return found;
    }

    void expect(String token) {
        if (!take(token)) {
            throw error(position(), "expected '" + token + "'");
        }
    }

    Optional<String> word() {
        return match(WORD).map(word -> word.toLowerCase(Locale.ROOT));
    }

    /** Reads a column's name or number, with its quotes if it has any. */
    String label() {
        return match(LABEL)
                .orElseThrow(() -> error(at, "expected an input's name or number"))
                .strip();
    }

    double number() {
        return Double.parseDouble(match(NUMBER).orElseThrow(() -> error(at, "expected a number")));
    }

    boolean atNumber() {
        return NUMBER.matcher(text).region(position(), text.length()).lookingAt();
    }

    /** Runs a constructor, and adds the position to the message if it refuses an argument. */
    <T> T blaming(int position, Supplier<T> build) {
        try {
            return build.get();
        } catch (IllegalArgumentException refusal) {
            throw error(position, String.valueOf(refusal.getMessage()));
        }
    }

    IllegalArgumentException error(int position, String problem) {
        String rest = text.substring(position, Math.min(text.length(), position + EXCERPT));
        String place = rest.isEmpty() ? "the end" : "\"" + rest + (position + EXCERPT < text.length() ? "…\"" : "\"");
        String message = "kernel expression, position " + (position + 1) + " (at " + place + "): " + problem;
        return new InvalidInputException(message.replaceAll("\\p{Cc}", " "));
    }

    private Optional<String> match(Pattern pattern) {
        Matcher matcher = pattern.matcher(text).region(position(), text.length());
        if (!matcher.lookingAt()) {
            return Optional.empty();
        }
        at = matcher.end();
        return Optional.of(matcher.group());
    }
}
