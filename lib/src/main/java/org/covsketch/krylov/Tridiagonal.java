package org.covsketch.krylov;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Eigen;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Workers;

/** The symmetric tridiagonal matrix that a Lanczos iteration builds. */
public final class Tridiagonal {
    private static final int MOST_STEPS = 100;

    private final List<double[]> rows = new ArrayList<>();

    /** Estimates the largest eigenvalue of a symmetric positive definite operator, until a step raises it by less than the given share. */
    public static double largestEigenvalue(
            UnaryOperator<Matrix> operator, int n, double settled, RandomGenerator random) {
        var lanczos = new Tridiagonal();
        Matrix previous = Matrix.zeros(n, 1), next = Dense.gaussian(n, 1, random);
        double largest = 0;
        for (int step = 0; step < Math.min(n, MOST_STEPS); step++) {
            double length = Dense.norm(next), before = largest;
            Matrix current = Dense.scale(1 / length, next);
            next = operator.apply(current);
            double diagonal = Dense.dot(current, next);
            Dense.add(-diagonal, current, next);
            Dense.add(-length, previous, next);
            previous = current;
            lanczos.append(diagonal, length);
            largest = lanczos.eigen().value(0);
            if (largest - before <= settled * largest || Dense.norm(next) <= settled * largest) {
                break;
            }
        }
        return largest;
    }

    /** Adds a row. The first row's entry beside the diagonal is ignored. */
    void append(double diagonal, double beside) {
        rows.add(new double[] {diagonal, beside});
    }

    /** Returns the first column of a function of the matrix. */
    double[] firstColumnOf(DoubleUnaryOperator function) {
        Eigen eigen = eigen();
        double[] weights = new double[rows.size()];
        Arrays.setAll(weights, j -> eigen.vectors().get(0, j) * function.applyAsDouble(eigen.value(j)));
        return Gemm.product(Form.NN, eigen.vectors(), Matrix.wrap(weights), Workers.SERIAL)
                .data();
    }

    private Eigen eigen() {
        Matrix lower = Matrix.zeros(rows.size(), rows.size());
        for (int i = 0; i < rows.size(); i++) {
            lower.set(i, Math.max(0, i - 1), rows.get(i)[1]);
            lower.set(i, i, rows.get(i)[0]);
        }
        return Eigen.of(lower);
    }
}
