package org.covsketch.bench.peer;

import java.util.function.Supplier;
import org.covsketch.matrix.Matrix;

/**
 * One side of a comparison, with its data laid out as it likes best.
 *
 * @param reset restores the input, for a step that overwrites it
 * @param step all that is timed
 * @param answer what the step left, converted for checking
 */
public record Work(Runnable reset, Runnable step, Supplier<Matrix> answer) {
    public Work(Runnable step, Supplier<Matrix> answer) {
        this(() -> {}, step, answer);
    }

    public Matrix runOnce() {
        reset.run();
        step.run();
        return answer.get();
    }
}
