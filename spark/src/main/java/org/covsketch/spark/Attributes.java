package org.covsketch.spark;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.covsketch.distributed.PortableModel;

/** What a model file from Spark records beside the model. */
final class Attributes {
    static final String LOG_LIKELIHOOD = "logLikelihood";

    private static final String NEIGHBORS = "neighbors", SITES = "sites", SEED = "seed";

    private Attributes() {}

    /** Adds what it takes to make the same cells again. The model's params may have been changed since. */
    static Map<String, String> withCells(Map<String, String> others, int neighbors, long sites, long seed) {
        Map<String, String> all = new HashMap<>(others);
        all.putAll(
                Map.of(NEIGHBORS, Integer.toString(neighbors), SITES, Long.toString(sites), SEED, Long.toString(seed)));
        return all;
    }

    /** Returns 0 for a model of low rank alone. */
    static int neighbors(PortableModel model) {
        return Integer.parseInt(model.attributes().getOrDefault(NEIGHBORS, "0"));
    }

    static long sites(PortableModel model) {
        return Long.parseLong(model.attributes().get(SITES));
    }

    static long seed(PortableModel model) {
        return Long.parseLong(model.attributes().get(SEED));
    }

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
