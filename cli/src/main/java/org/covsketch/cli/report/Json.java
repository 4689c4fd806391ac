package org.covsketch.cli.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.List;
import java.util.OptionalDouble;
import org.covsketch.cli.output.FileErrors;
import org.jspecify.annotations.Nullable;

/** Prints a report as JSON. A class of its own, so that Jackson loads only for {@code --json}. */
final class Json {
    private Json() {}

    static void print(Report report) {
        try {
            JsonGenerator json = new JsonFactory().createGenerator(System.out);
            json.useDefaultPrettyPrinter();
            write(report, json);
            json.writeRaw('\n');
            json.flush();
        } catch (IOException e) {
            throw FileErrors.writing("standard output", e);
        }
    }

    private static void write(@Nullable Object value, JsonGenerator json) throws IOException {
        switch (value) {
            case Report report -> {
                json.writeStartObject();
                for (var entry : report.values().entrySet()) {
                    json.writeFieldName(entry.getKey());
                    write(entry.getValue(), json);
                }
                json.writeEndObject();
            }
            case List<?> list -> {
                json.writeStartArray();
                for (Object element : list) {
                    write(element, json);
                }
                json.writeEndArray();
            }
            case OptionalDouble number -> write(number.orElse(Double.NaN), json);
            case Double number when !Double.isFinite(number) -> json.writeNull();
            case null, default -> json.writeObject(value);
        }
    }
}
