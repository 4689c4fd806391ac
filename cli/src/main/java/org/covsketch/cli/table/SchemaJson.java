package org.covsketch.cli.table;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.covsketch.cli.formats.JsonTree;
import org.covsketch.cli.table.TableFormat.DateOrder;
import org.jspecify.annotations.Nullable;

/** A schema as JSON. Saved models hold this text, so every version that was ever written must stay readable. */
final class SchemaJson {
    private static final int VERSION = 1;
    private static final String NUMBERED = "numbered";
    private static final JsonFactory JSON = new JsonFactory();

    private SchemaJson() {}

    static String write(Schema schema) {
        var text = new StringWriter();
        try (JsonGenerator json = JSON.createGenerator(text)) {
            json.writeStartObject();
            json.writeNumberField("version", VERSION);
            writeStrings(json, "columns", schema.columns());
            writeTargets(json, schema);
            json.writeStringField("noise", schema.noise());
            if (schema.exposure() != null) {
                json.writeStringField("exposure", schema.exposure());
            }
            json.writeArrayFieldStart("inputs");
            for (Schema.Input input : schema.inputs()) {
                writeInput(json, input);
            }
            json.writeEndArray();
            json.writeEndObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    static Schema read(String text) {
        try (JsonParser json = JSON.createParser(text)) {
            json.nextToken();
            Map<?, ?> root = as(Map.class, JsonTree.read(json), "the whole");
            if (json.nextToken() != null) {
                throw new IllegalArgumentException("text follows its end");
            }
            if (as(Double.class, root.get("version"), "version") != VERSION) {
                throw new IllegalArgumentException("its version is not " + VERSION + ", so it needs a newer covsketch");
            }
            List<Schema.Input> inputs = list(Map.class, root, "inputs").stream()
                    .map(SchemaJson::readInput)
                    .toList();
            if (inputs.isEmpty()) {
                throw new IllegalArgumentException("it has no inputs");
            }
            return new Schema(
                    list(String.class, root, "columns"),
                    inputs,
                    readTargets(root),
                    root.containsKey("classes") ? list(String.class, root, "classes") : List.of(),
                    optional(root, "noise"),
                    optional(root, "exposure"));
        } catch (IOException | IllegalArgumentException e) {
            String reason = e instanceof IOException ? "it is not valid JSON" : e.getMessage();
            throw new IllegalArgumentException("the model's description of its columns cannot be read: " + reason, e);
        }
    }

    private static void writeTargets(JsonGenerator json, Schema schema) throws IOException {
        List<String> targets = schema.targets();
        if (targets.size() > 1) {
            writeStrings(json, "targets", targets);
        } else {
            json.writeStringField("target", targets.isEmpty() ? null : targets.getFirst());
        }
        if (!schema.classes().isEmpty()) {
            writeStrings(json, "classes", schema.classes());
        }
    }

    private static List<String> readTargets(Map<?, ?> root) {
        if (root.containsKey("targets")) {
            return list(String.class, root, "targets");
        }
        String target = optional(root, "target");
        return target == null ? List.of() : List.of(target);
    }

    private static void writeInput(JsonGenerator json, Schema.Input input) throws IOException {
        json.writeStartObject();
        json.writeStringField("name", input.name());
        json.writeStringField("kind", spelling(input.kind()));
        writeStrings(json, "categories", input.categories());
        json.writeFieldName("fill");
        json.writeArray(
                input.fill().stream().mapToDouble(Double::doubleValue).toArray(),
                0,
                input.fill().size());
        if (input.numbered()) {
            json.writeStringField("coding", NUMBERED);
        }
        if (input.dateOrder() != null) {
            json.writeStringField("dateOrder", spelling(input.dateOrder()));
        }
        if (input.clock() != null) {
            json.writeNumberField("clock", input.clock());
        }
        json.writeEndObject();
    }

    private static void writeStrings(JsonGenerator json, String key, List<String> strings) throws IOException {
        json.writeFieldName(key);
        json.writeArray(strings.toArray(String[]::new), 0, strings.size());
    }

    private static Schema.Input readInput(Map<?, ?> input) {
        return new Schema.Input(
                as(String.class, input.get("name"), "name"),
                constant(Schema.Kind.values(), input, "kind"),
                list(String.class, input, "categories"),
                list(Double.class, input, "fill"),
                input.get("dateOrder") == null ? null : constant(DateOrder.values(), input, "dateOrder"),
                input.get("clock") == null
                        ? null
                        : as(Double.class, input.get("clock"), "clock").intValue(),
                NUMBERED.equals(input.get("coding")));
    }

    private static <E extends Enum<E>> E constant(E[] constants, Map<?, ?> object, String key) {
        return Arrays.stream(constants)
                .filter(constant -> spelling(constant).equals(object.get(key)))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(key + " is missing or unknown"));
    }

    private static String spelling(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    private static @Nullable String optional(Map<?, ?> object, String key) {
        return object.get(key) == null ? null : as(String.class, object.get(key), key);
    }

    private static <T> List<T> list(Class<T> type, Map<?, ?> object, String key) {
        List<?> items = as(List.class, object.get(key), key);
        return items.stream().map(item -> as(type, item, key)).toList();
    }

    private static <T> T as(Class<T> type, @Nullable Object value, String key) {
        if (value == null || !type.isInstance(value)) {
            throw new IllegalArgumentException(key + " is missing or of the wrong type");
        }
        return type.cast(value);
    }
}
