package org.covsketch.residual;

/** Which rows are near each other, for making groups of them. */
interface Proximity {
    /** Returns the rows, so that within each level every run of a group's size is near. */
    int[] order();

    /** Scores each place before a group's first: the lower, the nearer to some row of the group. None is negative. */
    void score(int first, int count, float[] scores);
}
