package org.covsketch.spark;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;

/** What a model file from Spark records beside the model. */
final class Attributes {
    static final String LOG_LIKELIHOOD = "logLikelihood";

    private Attributes() {}

    /** If the inputs have names, the command line will look for columns of those names. */
    static Map<String, String> of(double logLikelihood, List<String> inputNames, String label) {
        return inputNames.isEmpty() || inputNames.contains(label)
                ? Map.of(LOG_LIKELIHOOD, Double.toString(logLikelihood))
                : Map.of(LOG_LIKELIHOOD, Double.toString(logLikelihood), "schema", schema(inputNames, label));
    }

    /** Returns the command line's description of numeric columns, in its first version, which stays readable. */
    private static String schema(List<String> inputNames, String label) {
        ObjectNode schema =
                JsonNodeFactory.instance.objectNode().put("version", 1).put("target", label);
        ArrayNode columns = schema.putArray("columns"), inputs = schema.putArray("inputs");
        for (String name : inputNames) {
            columns.add(name);
            ObjectNode input = inputs.addObject().put("name", name).put("kind", "number");
            input.putArray("categories");
            input.putArray("fill");
        }
        columns.add(label);
        return schema.toString();
    }
}
