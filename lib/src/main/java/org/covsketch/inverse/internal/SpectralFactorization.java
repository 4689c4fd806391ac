package org.covsketch.inverse.internal;

import java.util.stream.IntStream;
import org.covsketch.inverse.Estimate;
import org.covsketch.inverse.Interval;
import org.covsketch.inverse.Plan;
import org.covsketch.lowrank.Factor;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Eigen;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.operator.Problem;
import org.covsketch.operator.Rounding;
import org.covsketch.support.Memory;
import org.covsketch.support.Pick;

/** C = Q(Λ + noise·I)Qᵀ, from an eigendecomposition of K that every noise shares. Each answer then costs O(n²). */
public record SpectralFactorization(Problem problem, Plan plan, Eigen eigen) implements Factorization, Solver {
    /** Returns the eigendecomposition of K. */
    public static Eigen decompose(Problem problem) {
        Matrix lower = Matrix.zeros(problem.size(), problem.size());
        DenseFactorization.fill(problem, new double[problem.size()], lower);
        return Eigen.of(lower);
    }

    /** Returns whether there is room for it, with LAPACK's work space. */
    public static boolean fits(int n) {
        return 5.0 * n * n <= Memory.budget();
    }

    /** Returns whether the noise lifts every eigenvalue well above the rounding of the largest. */
    public boolean isDefinite() {
        return value(problem.size() - 1) > 1e4 * rounding();
    }

    @Override
    public Solver solver() {
        return this;
    }

    @Override
    public Matrix solve(Matrix b) {
        return power(-1, b);
    }

    @Override
    public double logDet() {
        return IntStream.range(0, problem.size())
                .mapToDouble(j -> Math.log(value(j)))
                .sum();
    }

    @Override
    public double[] inverseDiagonal() {
        int n = problem.size();
        double[] diagonal = new double[n], q = eigen.vectors().data();
        for (int j = 0; j < n; j++) {
            double weight = 1 / value(j);
            for (int i = 0, at = eigen.vectors().index(0, j); i < n; i++) {
                diagonal[i] += weight * q[at + i] * q[at + i];
            }
        }
        return diagonal;
    }

    @Override
    public double[] inverseDiagonal(int[] rows) {
        return Pick.at(inverseDiagonal(), rows);
    }

    @Override
    public Root root() {
        return new Root() {
            @Override
            public Matrix times(Matrix z) {
                return power(0.5, z);
            }

            @Override
            public Matrix solve(Matrix b) {
                return power(-0.5, b);
            }

            @Override
            public Matrix solveTransposed(Matrix z) {
                return power(-0.5, z);
            }
        };
    }

    @Override
    public Factor factor() {
        return DenseFactorization.pivotedFactor(problem);
    }

    @Override
    public Estimate frobenius() {
        return new Estimate(0, 0);
    }

    @Override
    public Interval logDetBounds() {
        double error = IntStream.range(0, problem.size())
                .mapToDouble(j -> rounding() / value(j))
                .sum();
        return new Interval(logDet() - error, logDet() + error);
    }

    @Override
    public Estimate logDetEstimate() {
        return new Estimate(logDet(), 0);
    }

    @Override
    public double quadraticBound(Matrix r) {
        return Dense.dot(r, solve(r));
    }

    private Matrix power(double exponent, Matrix x) {
        double[] weights = IntStream.range(0, problem.size())
                .mapToDouble(j -> Math.pow(value(j), exponent))
                .toArray();
        Matrix along = Gemm.product(Form.TN, eigen.vectors(), x, problem.workers());
        return Gemm.product(Form.NN, eigen.vectors(), Dense.scaleRows(weights, along), problem.workers());
    }

    private double value(int j) {
        return eigen.value(j) + problem.noise()[0];
    }

    private double rounding() {
        return 16 * Rounding.EPSILON * Math.abs(eigen.value(0));
    }
}
