package org.covsketch.cli.formats;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What pandas notes in a Parquet file of its index.
 *
 * @param columns the stored columns that make it up
 * @param range a named index that counts the rows, and so has no column
 */
record PandasIndex(List<String> columns, @Nullable Range range) {
    static final String UNNAMED = "__index_level_";

    static PandasIndex of(String metadata) throws IOException {
        List<String> columns = new ArrayList<>();
        Range range = null;
        try (JsonParser json = new JsonFactory().createParser(metadata)) {
            json.nextToken();
            if (JsonTree.read(json) instanceof Map<?, ?> root && root.get("index_columns") instanceof List<?> levels) {
                for (Object level : levels) {
                    if (level instanceof String name) {
                        columns.add(name);
                    } else if (level instanceof Map<?, ?> counted
                            && counted.get("name") instanceof String name
                            && counted.get("start") instanceof Double start
                            && counted.get("step") instanceof Double step) {
                        range = new Range(name, start.longValue(), step.longValue());
                    }
                }
            }
        } catch (IOException e) {
            throw Unpacking.damaged("Parquet file", e);
        }
        return new PandasIndex(columns, range);
    }

    /** Returns a column's name as pandas would give it after {@code reset_index}. */
    static String spoken(String name) {
        return name.equals(UNNAMED + "0__") ? "index" : name;
    }

    record Range(String name, long start, long step) {}
}
