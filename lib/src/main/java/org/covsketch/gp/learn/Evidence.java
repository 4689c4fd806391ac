package org.covsketch.gp.learn;

import java.util.Optional;
import java.util.function.Function;
import org.covsketch.matrix.Matrix;

/** What a {@link Descent} maximises: the log probability of some rows, under each model of a {@link Space}. */
interface Evidence {
    /** Returns the number of rows that it is summed over. */
    int rows();

    /** Returns minus the log evidence for each row, or +∞. The division makes curvatures comparable. */
    double loss(Space space, double[] point);

    /** Does the same, and adds the derivatives by the logarithm of each axis's value, unless it is +∞. */
    double loss(Space space, double[] point, double[] gradient);

    /** Returns the expected Hessian of the loss at each point, if that can be had cheaply. */
    Optional<Function<double[], Matrix>> curvature(Space space);

    /** Returns how closely it is worth following. */
    Patience patience();

    /**
     * When a descent stops.
     *
     * @param tolerance a gain in the log evidence of all the rows that is not worth pursuing
     * @param evaluations the most evaluations in one descent
     */
    record Patience(double tolerance, int evaluations) {}
}
