package org.covsketch.krylov;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.support.Check;

/** Gauss quadrature of the logarithm and the inverse of a matrix, from the coefficients of conjugate gradients (Ubaru, Chen and Saad 2017). */
public final class Quadrature {
    private final Tridiagonal lanczos = new Tridiagonal();
    private double firstEnergy;
    private double energy;
    private double turn;
    private double step = 1;
    private boolean converged;

    private Quadrature() {}

    /**
     * Iterates on each probe until its residual has fallen to the tolerance in the norm of P⁻¹. The quadrature's error
     * goes as the square of that.
     */
    public static List<Quadrature> of(
            UnaryOperator<Matrix> matrix,
            UnaryOperator<Matrix> preconditioner,
            Matrix probes,
            double tolerance,
            int mostIterations) {
        List<Quadrature> all =
                Stream.generate(Quadrature::new).limit(probes.columns()).toList();
        Matrix residuals = probes.copy(), directions = Matrix.zeros(probes.rows(), probes.columns());
        for (int iteration = 0; ; iteration++) {
            Matrix preconditioned = preconditioner.apply(residuals);
            for (int j = 0; j < all.size(); j++) {
                all.get(j).turn(Dense.dot(residuals, j, preconditioned, j), tolerance);
                Dense.add(
                        1,
                        preconditioned.columnRange(j, 1),
                        Dense.scale(all.get(j).turn, directions.columnRange(j, 1)));
            }
            if (iteration == mostIterations || all.stream().allMatch(Quadrature::converged)) {
                return all;
            }
            Matrix products = matrix.apply(directions);
            for (int j = 0; j < all.size(); j++) {
                if (!all.get(j).converged) {
                    Dense.add(
                            -all.get(j).step(Dense.dot(directions, j, products, j)),
                            products.columnRange(j, 1),
                            residuals.columnRange(j, 1));
                }
            }
        }
    }

    /** Returns zᵀ·log(P^−½CP^−½)·z, for the unit vector z along P^−½ times the probe. */
    public double log() {
        return lanczos.firstColumnOf(Math::log)[0];
    }

    /** Returns bᵀC⁻¹b for the probe b, from below. */
    public double inverse() {
        return firstEnergy * lanczos.firstColumnOf(value -> 1 / value)[0];
    }

    public boolean converged() {
        return converged;
    }

    private void turn(double newEnergy, double tolerance) {
        turn = energy > 0 ? newEnergy / energy : 0;
        firstEnergy = firstEnergy > 0 ? firstEnergy : newEnergy;
        energy = newEnergy;
        converged = energy <= tolerance * tolerance * firstEnergy;
    }

    private double step(double curvature) {
        Check.that(Double.isFinite(curvature), "the covariance has an entry that is not finite");
        Check.that(
                curvature > 0,
                "the covariance is indefinite: with the noise, a combination of its rows has a negative variance");
        lanczos.append(curvature / energy + turn / step, Math.sqrt(turn) / step);
        step = energy / curvature;
        return step;
    }
}
