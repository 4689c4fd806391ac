package org.covsketch.operator.multipole;

import java.util.List;
import org.covsketch.kernel.internal.Summand.Standardiser;
import org.covsketch.matrix.Matrix;

/** offset + x·y, whose features are the inputs and then √offset. */
record LinearFeatures(double offset, List<Integer> inputs, Standardiser standard) implements Features {
    @Override
    public int count() {
        return inputs.size() + (offset > 0 ? 1 : 0);
    }

    @Override
    public void multiply(int feature, Matrix points, double[] values) {
        boolean isOffset = feature == inputs.size();
        int input = isOffset ? 0 : inputs.get(feature);
        for (int i = 0; i < values.length; i++) {
            values[i] *= isOffset ? Math.sqrt(offset) : standard.apply(points.get(i, input), feature);
        }
    }
}
