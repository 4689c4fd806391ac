package org.covsketch.operator.multipole;

import java.util.Arrays;
import org.covsketch.matrix.Matrix;

/** Chebyshev polynomials on [−1, 1]. An expansion of order p has the degrees 0 … p − 1. */
final class Polynomials {
    private Polynomials() {}

    /** Returns the extrema of the polynomial of degree count − 1. They include both ends, and 0 if the count is odd. */
    static double[] nodes(int count) {
        double[] nodes = new double[count];
        Arrays.setAll(nodes, i -> Math.sin(Math.PI * (count - 1 - 2 * i) / (2 * (count - 1))));
        return nodes;
    }

    /** Returns the matrix that turns values at the {@link #nodes} into the coefficients of their interpolant. */
    static Matrix fit(int count) {
        int last = count - 1;
        Matrix fit = Matrix.zeros(count, count);
        for (int node = 0; node <= last; node++) {
            for (int degree = 0; degree <= last; degree++) {
                double weight = (node % last == 0 ? 0.5 : 1) * (degree % last == 0 ? 1 : 2) / last;
                fit.set(degree, node, weight * Math.cos(Math.PI * (degree * node % (2 * last)) / last));
            }
        }
        return fit;
    }

    /** Writes T₀(u) … Tₚ₋₁(u), for the order p. */
    static void values(double u, int order, double[] out, int at) {
        double current = 1, next = u, twice = 2 * u;
        for (int degree = 0; degree < order; degree++) {
            out[at + degree] = current;
            double after = twice * next - current;
            current = next;
            next = after;
        }
    }

    /** Returns the matrix whose row m holds the coefficients in u of Tₘ((u + shift)/2), for |shift| ≤ 1. */
    static Matrix halved(double shift, int order) {
        int count = order + 1;
        double[] nodes = nodes(count), values = new double[order * count];
        for (int node = 0; node < count; node++) {
            values((nodes[node] + shift) / 2, order, values, node * order);
        }
        double[] coefficients = new Tensors().transform(values, Matrix.identity(order), fit(count));
        return Matrix.wrap(coefficients, order, order);
    }

    /** Returns the matrix whose entry (m, i + count·j) is the coefficient of Tᵢ(u) Tⱼ(v) in Tₘ((u − v)/2). */
    static Matrix separated(int count) {
        double[] nodes = nodes(count), values = new double[count * count * count];
        for (int pair = 0; pair < count * count; pair++) {
            values((nodes[pair % count] - nodes[pair / count]) / 2, count, values, pair * count);
        }
        Matrix fit = fit(count);
        return Matrix.wrap(new Tensors().transform(values, Matrix.identity(count), fit, fit), count, count * count);
    }
}
