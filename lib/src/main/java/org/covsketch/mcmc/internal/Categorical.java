package org.covsketch.mcmc.internal;

import java.util.random.RandomGenerator;

/** A law on 0 … count − 1, given by the logarithms of its weights. */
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

    double logTotal() {
        return largest + Math.log(sums[sums.length - 1]);
    }

    /** Finds the first sum above a uniform mark, which is never that of a weight of zero. */
    int draw(RandomGenerator random) {
        double mark = random.nextDouble(sums[sums.length - 1]);
        int low = 0, high = sums.length - 1;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (sums[middle] > mark) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }
}
