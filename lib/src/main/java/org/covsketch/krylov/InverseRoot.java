package org.covsketch.krylov;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.support.Check;
import org.covsketch.support.Memory;

/** M^−½z by Lanczos iterations (Chow and Saad 2014), in as many steps as a solve with M takes. */
public final class InverseRoot {
    private InverseRoot() {}

    /**
     * Returns the product, unless the residual of that solve stays above the tolerance. A step's weight in the result is
     * about the residual before it, so the later ones may take a cheap product.
     *
     * @param error the norm of what the cheap product adds to M
     */
    public static Optional<Matrix> times(
            UnaryOperator<Matrix> exact,
            UnaryOperator<Matrix> cheap,
            double error,
            Matrix z,
            double tolerance,
            int mostSteps) {
        double length = Dense.scaledNorm(z), beside = 0, pivot = 1, residual = 1;
        if (length == 0) {
            return Optional.of(z.copy());
        }
        var lanczos = new Tridiagonal();
        List<Matrix> basis = new ArrayList<>();
        Matrix next = Dense.scale(1 / length, z.copy());
        while (residual > tolerance) {
            if (basis.size() == mostSteps) {
                return Optional.empty();
            }
            Memory.require(
                    (basis.size() + 4.0) * z.rows(), "a square root in " + basis.size() + " steps", "raise the rank");
            Matrix current = basis.isEmpty() ? next : Dense.scale(1 / beside, next);
            next = (residual * error < tolerance ? cheap : exact).apply(current);
            if (!basis.isEmpty()) {
                Dense.add(-beside, basis.getLast(), next);
            }
            double diagonal = Dense.dot(current, next);
            Dense.add(-diagonal, current, next);
            basis.add(current);
            lanczos.append(diagonal, beside);
            pivot = diagonal - beside * beside / pivot;
            Check.that(
                    pivot > 0,
                    "the covariance is indefinite: with the noise, a combination of its rows has no positive variance");
            beside = Dense.norm(next);
            residual *= beside / pivot;
        }
        double[] weights = lanczos.firstColumnOf(value -> length / Math.sqrt(value));
        Matrix product = Matrix.zeros(z.rows(), 1);
        IntStream.range(0, weights.length).forEach(j -> Dense.add(weights[j], basis.get(j), product));
        return Optional.of(product);
    }
}
