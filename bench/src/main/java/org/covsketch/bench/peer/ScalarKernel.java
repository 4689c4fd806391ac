package org.covsketch.bench.peer;

/** K·v for the squared exponential or the Matérn 3/2 kernel, one entry at a time with {@link Math#exp}. */
public record ScalarKernel(boolean matern, double length) {
    /** Computes one triangle, and uses it for both. */
    public double[] multiplySymmetric(double[][] points, double[] v) {
        double[] y = new double[v.length];
        for (int i = 0; i < v.length; i++) {
            double sum = v[i];
            for (int j = 0; j < i; j++) {
                double entry = entry(points[i], points[j]);
                sum += entry * v[j];
                y[j] += entry * v[i];
            }
            y[i] = sum;
        }
        return y;
    }

    private double entry(double[] a, double[] b) {
        double squared = 0;
        for (int k = 0; k < a.length; k++) {
            double difference = a[k] - b[k];
            squared += difference * difference;
        }
        squared *= 1 / (length * length);
        if (matern) {
            double r = Math.sqrt(3 * squared);
            return (1 + r) * Math.exp(-r);
        }
        return Math.exp(-0.5 * squared);
    }
}
