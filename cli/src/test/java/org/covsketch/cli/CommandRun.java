package org.covsketch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** What a command printed and returned when it was run in this JVM. */
record CommandRun(int status, String out, String err) {
    /** Runs a line split at its spaces, in which each {@code {}} is the next value, whole. */
    static CommandRun of(String line, Object... values) {
        Iterator<Object> next = List.of(values).iterator();
        String[] arguments = Pattern.compile(" +")
                .splitAsStream(line)
                .filter(word -> !word.isEmpty())
                .map(word -> word.equals("{}") ? next.next().toString() : word)
                .toArray(String[]::new);
        PrintStream realOut = System.out, realErr = System.err;
        ByteArrayOutputStream out = new ByteArrayOutputStream(), err = new ByteArrayOutputStream();
        try {
            System.setOut(new PrintStream(out, true, UTF_8));
            System.setErr(new PrintStream(err, true, UTF_8));
            return new CommandRun(Main.run(arguments), out.toString(UTF_8), err.toString(UTF_8));
        } finally {
            System.setOut(realOut);
            System.setErr(realErr);
        }
    }

    CommandRun expect(int expected) {
        assertThat(status).as(err).isEqualTo(expected);
        return this;
    }

    /** Asserts exit status 2, nothing on standard output, and one line of error with the given words. */
    void assertRefused(String words) {
        expect(2);
        assertThat(out).isEmpty();
        assertThat(err.lines().filter(line -> !line.startsWith("covsketch: warning")))
                .singleElement()
                .asString()
                .startsWith("covsketch: ")
                .contains(words);
    }

    /** Returns the one object on standard output, by paths such as {@code test.rmse} and {@code warnings.0}. */
    Map<String, Object> json() {
        Map<String, Object> values = new LinkedHashMap<>();
        try (JsonParser parser = new JsonFactory().createParser(out)) {
            assertThat(parser.nextToken()).isEqualTo(JsonToken.START_OBJECT);
            while (!parser.getParsingContext().inRoot()) {
                JsonToken token = parser.nextToken();
                if (token.isScalarValue()) {
                    String path = parser.getParsingContext().pathAsPointer().toString();
                    values.put(path.substring(1).replace('/', '.'), scalar(token, parser));
                }
            }
            assertThat(parser.nextToken()).as("what follows the object").isNull();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return values;
    }

    double number(String key) {
        assertThat(json().get(key)).as(key).isInstanceOf(Number.class);
        return ((Number) json().get(key)).doubleValue();
    }

    private static Object scalar(JsonToken token, JsonParser parser) throws IOException {
        if (token.isNumeric()) {
            return parser.getNumberValue();
        }
        if (token.isBoolean()) {
            return parser.getBooleanValue();
        }
        return token == JsonToken.VALUE_NULL ? null : parser.getText();
    }
}
