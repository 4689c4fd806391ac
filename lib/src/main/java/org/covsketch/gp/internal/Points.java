package org.covsketch.gp.internal;

import java.util.Arrays;
import org.covsketch.InvalidInputException;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.support.Check;

/** Takes in the caller's points. */
public final class Points {
    private Points() {}

    /** Returns a checked copy, one point to a row. */
    public static Matrix of(String name, double[][] points, int inputs) {
        for (int i = 0; i < points.length; i++) {
            if (points[i].length != inputs || !Double.isFinite(Dense.dot(points[i], points[i]))) {
                Check.that(
                        points[i].length == inputs,
                        "%s[%s] has %s entries, but there are %s inputs",
                        name,
                        i,
                        points[i].length,
                        inputs);
                Check.finite(name + "[" + i + "]", points[i]);
            }
        }
        return points.length == 0 ? Matrix.zeros(0, inputs) : Matrix.ofRows(points);
    }

    /** Returns a checked copy of at least one point. */
    public static Matrix of(String name, double[][] points) {
        Check.that(points.length > 0 && points[0].length > 0, "%s must have at least one row and one column", name);
        return of(name, points, points[0].length);
    }

    /** Returns a checked copy of so many targets for each row. A row may lack some of them, as NaN, but not all. */
    public static Matrix ofTargets(double[][] targets, int rows, int count) {
        Check.that(targets.length == rows, "targets has %s entries for %s rows", targets.length, rows);
        for (int i = 0; i < rows; i++) {
            if (targets[i].length != count) {
                throw new InvalidInputException(
                        "targets[%s] has %s entries, but there are %s targets".formatted(i, targets[i].length, count));
            }
            if (Arrays.stream(targets[i]).anyMatch(Double::isInfinite)
                    || Arrays.stream(targets[i]).allMatch(Double::isNaN)) {
                Check.finite("targets[" + i + "]", targets[i]);
            }
        }
        return rows == 0 ? Matrix.zeros(0, count) : Matrix.ofRows(targets);
    }
}
