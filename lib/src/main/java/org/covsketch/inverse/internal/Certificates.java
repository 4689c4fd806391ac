package org.covsketch.inverse.internal;

import java.util.Arrays;
import java.util.function.Supplier;
import org.covsketch.inverse.ErrorBounds;
import org.covsketch.inverse.Estimate;
import org.covsketch.inverse.Interval;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.operator.Problem;
import org.covsketch.operator.Rounding;
import org.covsketch.support.Check;

/**
 * A factorisation's bounds on the distance from the exact answer, each widened by a term for rounding.
 *
 * <p>P₀ = UUᵀ + noise is at most C. So for any x, with r = y − Cx and ρ² = rᵀP₀⁻¹r, the form yᵀC⁻¹y lies from xᵀ(y + r) to ρ² more,
 * and the exact mean at z is within √k(z, z)·ρ of k(z, ·)x.
 */
public final class Certificates implements ErrorBounds {
    private final Factorization factorization;
    private final Problem problem;

    private final Supplier<Estimate> logDetEstimate;

    public Certificates(Factorization factorization) {
        this(factorization, factorization::logDetEstimate);
    }

    public Certificates(Factorization factorization, Supplier<Estimate> logDetEstimate) {
        this.factorization = factorization;
        this.logDetEstimate = logDetEstimate;
        problem = factorization.problem();
    }

    @Override
    public Estimate frobenius() {
        return factorization.frobenius();
    }

    @Override
    public Interval logDet() {
        Interval bounds = factorization.logDetBounds();
        double size = problem.size() + Math.max(Math.abs(bounds.lower()), Math.abs(bounds.upper()));
        double rounding = entryError() * inverseTraceBound() + 16 * Rounding.EPSILON * size;
        return new Interval(bounds.lower() - rounding, bounds.upper() + rounding);
    }

    @Override
    public Estimate logDetEstimate() {
        return logDetEstimate.get();
    }

    @Override
    public Interval quadraticForm(double[] b, double[] x) {
        Matrix right = column("b", b), solution = column("x", x);
        return quadraticForm(right, solution, problem.residual(right, solution));
    }

    @Override
    public Interval logDensity(double[] b, double[] x) {
        return logDensity(quadraticForm(b, x));
    }

    @Override
    public Estimate relativeResidual(double[] b, double[] x) {
        Matrix right = column("b", b), solution = column("x", x);
        return new CostModel(problem).affordsPass(factorization.plan())
                ? RelativeResidual.measured(right, problem.residual(right, solution))
                : RelativeResidual.sampled(problem, right, solution);
    }

    /** Bounds bᵀC⁻¹b, given any x and r = b − Cx. */
    public Interval quadraticForm(Matrix b, Matrix x, Matrix r) {
        double least = Dense.dot(x, b) + Dense.dot(x, r), rounding = 2 * Dense.norm(x) * productError(b, x);
        return new Interval(Math.max(0, least - rounding), least + Math.pow(energyError(b, x, r), 2) + rounding);
    }

    /** Bounds the log-density, given bounds on the quadratic form. */
    public Interval logDensity(Interval quadratic) {
        Interval logDet = logDet();
        return new Interval(
                WoodburyFit.logDensity(problem.size(), logDet.upper(), quadratic.upper()),
                WoodburyFit.logDensity(problem.size(), logDet.lower(), quadratic.lower()));
    }

    /** Bounds the error of x in the norm of C, given r = b − Cx. Times √k(x,x), it bounds that of a predicted mean. */
    public double energyError(Matrix b, Matrix x, Matrix r) {
        double squared = Math.max(0, factorization.quadraticBound(r));
        // Rounding in P⁻¹ itself matters only when the noise is near the rounding of K.
        double widening = problem.leastNoise() > 0
                ? Math.min(1, entryError() * problem.size() / problem.leastNoise())
                        * Dense.dot(r, r)
                        / problem.leastNoise()
                : 0;
        return Math.sqrt(squared + widening)
                + productError(b, x)
                        * Math.sqrt(problem.leastNoise() > 0 ? 1 / problem.leastNoise() : inverseTraceBound());
    }

    /** Bounds the length of the rounding error in a computed b − Cx. */
    public double productError(Matrix b, Matrix x) {
        double noise = Arrays.stream(problem.noise()).max().orElseThrow();
        return 8
                * Rounding.EPSILON
                * (Dense.norm(b) + (problem.size() * problem.rounding().scale() + noise) * Dense.norm(x));
    }

    /** The rounding of an entry of K or of UUᵀ. */
    private double entryError() {
        return 4 * problem.rounding().shift(factorization.plan().rank() + 1);
    }

    private double inverseTraceBound() {
        return problem.leastNoise() > 0
                ? Arrays.stream(problem.noise()).map(noise -> 1 / noise).sum()
                : Arrays.stream(factorization.solver().inverseDiagonal()).sum();
    }

    private Matrix column(String name, double[] values) {
        return Matrix.wrap(Check.onePerRow(name, values, problem.size()));
    }
}
