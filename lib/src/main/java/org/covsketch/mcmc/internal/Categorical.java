package org.covsketch.mcmc.internal;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;

/** A distribution on 0 … count − 1, given by the logarithms of its weights. */
final class Categorical {
    private final double[] sums;
    private final double largest;

    Categorical(double[] logWeights) {
        double top = Double.NEGATIVE_INFINITY, sum = 0;
        for (double logWeight : logWeights) {
            top = Math.max(top, logWeight);
        }
        largest = top;
        sums = new double[logWeights.length];
        for (int i = 0; i < sums.length; i++) {
            sum += Math.exp(logWeights[i] - largest);
            sums[i] = sum;
        }
    }

    static <T> Categorical of(List<T> items, ToDoubleFunction<T> logWeight) {
        return new Categorical(items.stream().mapToDouble(logWeight).toArray());
    }

    double logTotal() {
        return largest + Math.log(sums[sums.length - 1]);
    }

    /** Draws by inverting the cumulative weights. An index of weight zero is never drawn. */
    int draw(RandomGenerator random) {
        double mark = random.nextDouble(sums[sums.length - 1]);
        return first(sums.length, i -> sums[i] > mark);
    }

    /** Returns the first index that passes a test which all later ones pass too, or else the last index. */
    static int first(int count, IntPredicate test) {
        int low = 0, high = count - 1;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (test.test(middle)) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }
}
