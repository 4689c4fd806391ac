package org.covsketch.support;

/** An array for one thread to work in, which grows to the longest length asked for. */
public final class WorkArray {
    private double[] array = {};

    /** Returns an array of at least this length, with any contents. */
    public double[] atLeast(int length) {
        if (array.length < length) {
            array = new double[length];
        }
        return array;
    }
}
