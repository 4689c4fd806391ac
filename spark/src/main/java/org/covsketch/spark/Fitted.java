package org.covsketch.spark;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.covsketch.gp.file.ModelFile;
import org.covsketch.gp.internal.FeatureMap;
import org.covsketch.gp.internal.LowRankPredictor;
import org.covsketch.gp.internal.ModelState;
import org.covsketch.gp.learn.Hyperparameters;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/** A fitted process as the bytes of a covsketch model file: the one form in which it is sent, saved and exported. */
final class Fitted implements Serializable {
    private static final long serialVersionUID = 1;
    private static final String LOG_LIKELIHOOD = "logLikelihood";

    private final byte[] file;
    private transient volatile @Nullable ModelState parsed;

    private Fitted(byte[] file) {
        this.file = file;
    }

    /** If the inputs have names, the command line will look for columns of those names. */
    static Fitted of(Hyperparameters learned, Conditioned process, List<String> inputNames, String label) {
        Map<String, String> attributes = new HashMap<>();
        attributes.put(LOG_LIKELIHOOD, Double.toString(process.root().logLikelihood()));
        if (!inputNames.isEmpty() && !inputNames.contains(label)) {
            attributes.put("schema", schema(inputNames, label));
        }
        int inputs = process.map().anchors().columns();
        var state = new ModelState(
                learned.kernel(), learned.noise(), learned.mean(), inputs, process.predictor(), attributes);
        var bytes = new ByteArrayOutputStream();
        try {
            ModelFile.write(state, bytes, Workers.SERIAL);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new Fitted(bytes.toByteArray());
    }

    /** Refuses a damaged file now, and not in some later task. */
    static Fitted read(byte[] file) {
        var fitted = new Fitted(file);
        Check.that(
                fitted.state().attributes().containsKey(LOG_LIKELIHOOD)
                        && fitted.state().predictor() instanceof LowRankPredictor,
                "the model file was not fitted on Spark");
        return fitted;
    }

    /** Returns the bytes, not a copy. */
    byte[] file() {
        return file;
    }

    ModelState state() {
        ModelState state = parsed;
        if (state == null) {
            state = ModelFile.read(MemorySegment.ofArray(file), Workers.SERIAL);
            parsed = state;
        }
        return state;
    }

    FeatureMap map() {
        return ((LowRankPredictor) state().predictor()).map();
    }

    double logLikelihood() {
        return Double.parseDouble(state().attributes().get(LOG_LIKELIHOOD));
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
