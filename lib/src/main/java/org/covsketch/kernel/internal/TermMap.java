package org.covsketch.kernel.internal;

import org.covsketch.matrix.Matrix;

/** A map of one term's inputs to the coordinates whose differences it measures. Each point's coordinates depend on it alone. */
sealed interface TermMap permits TermMap.Flat, TermMap.Turn, Globe {
    TermMap FLAT = new Flat();

    /** Returns the coordinates of some points, which may be the same matrix, and is valid until the scratch is closed. */
    Matrix lift(Matrix points, Scratch scratch);

    /** Returns the derivatives of a point's coordinates by one of its inputs. */
    double[] tangent(double[] point, int input);

    /** Returns whether an input is not simply its own coordinate. */
    boolean has(int input);

    /** The inputs as they are. */
    record Flat() implements TermMap {
        @Override
        public Matrix lift(Matrix points, Scratch scratch) {
            return points;
        }

        @Override
        public double[] tangent(double[] point, int input) {
            double[] tangent = new double[point.length];
            tangent[input] = 1;
            return tangent;
        }

        @Override
        public boolean has(int input) {
            return false;
        }
    }

    /** Two inputs, measured along an angle and across it. That rounds a point about as much as its own last digit does. */
    record Turn(double cos, double sin) implements TermMap {
        Turn(double radians) {
            this(Math.cos(radians), Math.sin(radians));
        }

        @Override
        public Matrix lift(Matrix points, Scratch scratch) {
            return write(points, 0, 1, scratch.matrix(points.rows(), 2));
        }

        /** Writes two of the inputs, turned, to the same columns of a matrix, and returns that. */
        Matrix write(Matrix points, int first, int second, Matrix turned) {
            for (int i = 0; i < points.rows(); i++) {
                double x = points.get(i, first), y = points.get(i, second);
                turned.set(i, first, Math.clamp(cos * x + sin * y, -Double.MAX_VALUE, Double.MAX_VALUE));
                turned.set(i, second, Math.clamp(cos * y - sin * x, -Double.MAX_VALUE, Double.MAX_VALUE));
            }
            return turned;
        }

        @Override
        public double[] tangent(double[] point, int input) {
            return input == 0 ? new double[] {cos, -sin} : new double[] {sin, cos};
        }

        @Override
        public boolean has(int input) {
            return true;
        }
    }
}
