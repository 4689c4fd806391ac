package org.covsketch.cli;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.covsketch.cli.table.InputColumns;
import org.covsketch.cli.table.PredictionWriter;
import org.covsketch.cli.table.Schema;
import org.covsketch.gp.FittedModel;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;

/** The columns of {@code --gradient}. A date's slope is for each year, and that of a time of day for each hour. */
record SlopeColumns(List<FittedModel> targets, Schema schema) {
    List<String> names() {
        Check.that(quantities().length > 0, "--gradient needs an input that is no category");
        return TargetNames.of(schema, targets.size())
                .columns(Arrays.stream(quantities())
                        .mapToObj(input -> "d_" + schema.inputNames().get(input))
                        .toList());
    }

    List<IntFunction<String>> at(AskedRows asked) {
        double[][] points = asked.inputs();
        return targets.stream()
                .map(target -> Matrix.ofRows(target.meanGradients(points)))
                .flatMap(slopes -> Arrays.stream(quantities()).mapToObj(slopes::column))
                .map(slopes -> PredictionWriter.numbers(asked.onOwnScale(slopes, targets.getFirst())))
                .toList();
    }

    private int[] quantities() {
        return new InputColumns(schema).quantities();
    }
}
