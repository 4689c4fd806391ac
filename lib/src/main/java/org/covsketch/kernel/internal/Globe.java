package org.covsketch.kernel.internal;

import java.util.Arrays;
import java.util.List;
import org.covsketch.InvalidInputException;
import org.covsketch.matrix.Matrix;
import org.covsketch.simd.DistanceKernelLoops;
import org.covsketch.simd.ProfileKernelLoops;
import org.covsketch.support.Check;

/**
 * Two inputs that are degrees on the Earth. Their distance is the chord in km, which keeps every radial kernel positive
 * definite, as the great circle does not.
 *
 * <p>Each point becomes x, y, z once, and a pair subtracts those. A chord is then right to about 10⁻¹² km, which is the
 * rounding of the degrees themselves. Longitudes that differ by 360° give equal coordinates, and so do all at a pole.
 */
public record Globe(int longitude, int latitude) implements TermMap {
    public static final double RADIUS = 6371;
    public static final double KM_PER_DEGREE = RADIUS * Math.PI / 180;

    public Globe {
        Check.that(longitude >= 0 && latitude >= 0, "the inputs of a sphere must not be negative");
        Check.that(longitude != latitude, "a sphere needs two different inputs, the longitude and the latitude");
    }

    @Override
    public boolean has(int input) {
        return input == longitude || input == latitude;
    }

    /** Returns the place of an input in a list in which the pair has one entry, where the earlier of the two stands. */
    int entryOf(int input) {
        return has(input) ? Math.min(longitude, latitude) : input > last() ? input - 1 : input;
    }

    /** Does the same for a coordinate of a point with so many inputs. */
    int entryOf(int coordinate, int inputs) {
        return entryOf(coordinate == inputs ? latitude : coordinate);
    }

    /** Undoes {@link #entryOf(int)}. The pair's entry belongs to the latitude, which has no seam. */
    int inputOf(int entry) {
        return entry == entryOf(latitude) ? latitude : entry >= last() ? entry + 1 : entry;
    }

    int last() {
        return Math.max(longitude, latitude);
    }

    /** Returns this pair as numbered among all the inputs, given those that its term sees, or none if it sees all. */
    Globe among(List<Integer> inputs) {
        return inputs.isEmpty() ? this : new Globe(inputs.get(longitude), inputs.get(latitude));
    }

    /** Returns x, y and z in km, a row for each point. */
    public Matrix coordinates(Matrix points) {
        Matrix coordinates = Matrix.zeros(points.rows(), 3);
        write(points, coordinates, 0, 1, 2);
        return coordinates;
    }

    /** Returns the points with x for the longitude, y for the latitude, and z as a further input. */
    @Override
    public Matrix lift(Matrix points, Scratch scratch) {
        Matrix lifted = scratch.matrix(points.rows(), points.columns() + 1);
        lifted.columnRange(0, points.columns()).assign(points);
        write(points, lifted, longitude, latitude, points.columns());
        return lifted;
    }

    @Override
    public double[] tangent(double[] point, int input) {
        double east = Math.toRadians(point[longitude] % 360), north = Math.toRadians(point[latitude]);
        double cos = KM_PER_DEGREE * Math.cos(north), sin = KM_PER_DEGREE * Math.sin(north);
        double[] tangent = new double[point.length + 1];
        if (input == longitude) {
            tangent[longitude] = -cos * Math.sin(east);
            tangent[latitude] = cos * Math.cos(east);
        } else if (input == latitude) {
            tangent[longitude] = -sin * Math.cos(east);
            tangent[latitude] = -sin * Math.sin(east);
            tangent[point.length] = cos;
        } else {
            tangent[input] = 1;
        }
        return tangent;
    }

    private void write(Matrix points, Matrix to, int x, int y, int z) {
        int n = points.rows(),
                panel = DistanceKernelLoops.INSTANCE.panel(),
                padded = Math.ceilDiv(4 * n, panel) * panel;
        try (Scratch scratch = Scratch.open()) {
            // Four half-turns for each point, whose sines are the sine and the cosine of both angles.
            double[] sines = scratch.array(padded), from = points.data(), out = to.data();
            int easts = points.index(0, longitude), norths = points.index(0, latitude);
            for (int i = 0; i < n; i++) {
                double east = from[easts + i], north = checked(from[norths + i]);
                east = Math.abs(east) < 360 ? east : east % 360;
                east -= 360 * Math.rint(east / 360);
                sines[i] = east / 180;
                sines[n + i] = (90 - Math.abs(east)) / 180;
                sines[2 * n + i] = north / 180;
                sines[3 * n + i] = (90 - Math.abs(north)) / 180;
            }
            Arrays.fill(sines, 4 * n, padded, 0);
            ProfileKernelLoops.INSTANCE.sinPi(1, sines, sines, padded);
            for (int i = 0; i < n; i++) {
                double fromAxis = RADIUS * sines[3 * n + i];
                out[to.index(i, x)] = fromAxis * sines[n + i];
                out[to.index(i, y)] = fromAxis * sines[i];
                out[to.index(i, z)] = RADIUS * sines[2 * n + i];
            }
        }
    }

    private static double checked(double latitude) {
        if (Math.abs(latitude) > 90) {
            throw new InvalidInputException("the latitude " + latitude
                    + " is not between -90 and 90; a sphere takes degrees, the longitude first and then the latitude");
        }
        return latitude;
    }
}
