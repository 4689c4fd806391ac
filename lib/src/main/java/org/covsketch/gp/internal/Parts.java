package org.covsketch.gp.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;
import org.covsketch.support.Pick;
import org.covsketch.support.Workers;

/** The states of a model's targets, in order. Targets share a state as long as they have values in the same rows. */
public record Parts(List<ModelState> states) {
    public int targets() {
        return states.stream().mapToInt(state -> state.response().targets()).sum();
    }

    /** Returns the state of one target, with the attributes. */
    public ModelState target(int target) {
        int part = 0, within = target;
        while (within >= states.get(part).response().targets()) {
            within -= states.get(part++).response().targets();
        }
        return states.get(part).target(within).withAttributes(states.getFirst().attributes());
    }

    /** The first state holds the attributes of them all. */
    public List<ModelState> withAttributes(Map<String, String> attributes) {
        return Stream.concat(
                        Stream.of(states.getFirst().withAttributes(attributes)),
                        states.stream().skip(1))
                .toList();
    }

    /** Adds to each target the rows that have it. A state whose targets then differ in their rows falls apart. */
    public List<ModelState> updated(Matrix inputs, Matrix targets, double[] rowNoise, Workers workers) {
        Check.that(
                targets.columns() == targets(), "the model has %s targets, so each new row needs them all", targets());
        Check.onePerRow("rowNoise", rowNoise, inputs.rows());
        List<ModelState> all = new ArrayList<>();
        int first = 0;
        for (ModelState state : states) {
            int count = state.response().targets();
            Matrix own = targets.columnRange(first, count);
            List<TargetRun> runs = TargetRun.of(own);
            boolean together = runs.size() == 1;
            for (int j = 0; j < (together ? 1 : count); j++) {
                TargetRun run = together
                        ? runs.getFirst()
                        : TargetRun.of(own.columnRange(j, 1)).getFirst();
                all.add(Updating.add(
                        together ? state : state.target(j),
                        inputs.selectRows(run.rows()),
                        run.values(),
                        Pick.at(rowNoise, run.rows()),
                        workers));
            }
            first += count;
        }
        return all;
    }
}
