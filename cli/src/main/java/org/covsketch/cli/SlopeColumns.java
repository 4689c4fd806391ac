package org.covsketch.cli;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.covsketch.cli.table.Schema;
import org.covsketch.gp.Model;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;

/** The columns of {@code --gradient}. A date's slope is for each year, and that of a time of day for each hour. */
record SlopeColumns(List<Model> targets, Schema schema) {
    /** Takes each target's model once, since that may build a tree. */
    SlopeColumns(Model model, Schema schema) {
        this(IntStream.range(0, model.targets()).mapToObj(model::target).toList(), schema);
    }

    List<String> names() {
        return Arrays.stream(quantities())
                .mapToObj(input -> "d_" + schema.inputNames().get(input))
                .toList();
    }

    /** Returns those columns for each target in turn. */
    List<double[]> at(AskedRows asked) {
        double[][] points = asked.inputs();
        return targets.stream()
                .map(target -> Matrix.ofRows(target.gradients(points).mean()))
                .flatMap(slopes -> Arrays.stream(quantities()).mapToObj(slopes::column))
                .map(slopes -> asked.withKnownNoise(slopes, targets.getFirst().hasLogTransform()))
                .toList();
    }

    private int[] quantities() {
        List<String> names = schema.inputNames();
        int[] inputs = schema.inputs().stream()
                .filter(input -> input.kind() != Schema.Kind.CATEGORY)
                .mapToInt(input -> names.indexOf(input.name()))
                .toArray();
        Check.that(inputs.length > 0, "--gradient needs an input that is no category");
        return inputs;
    }
}
