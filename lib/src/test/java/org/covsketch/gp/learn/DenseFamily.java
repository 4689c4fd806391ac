package org.covsketch.gp.learn;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogGamma;
import org.covsketch.gp.Family;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.matrix.internal.Triangular;
import org.covsketch.support.Workers;

/**
 * The textbook's dense fits, written without the library's laws: algorithm 3.1 of Rasmussen and Williams (2006), and
 * mean-field updates for Student's t.
 *
 * @param mode f, with its mean and offsets
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record DenseFamily(double[] mode, double logEvidence) {
    private static final int STEPS = 60, VARIATIONAL_STEPS = 400;

    /** Takes each row's prior mean, and the family's noise and degrees of freedom. */
    static DenseFamily of(Family.Kind kind, Matrix k, double[] y, double[] means, double noise, double degrees) {
        return kind == Family.Kind.STUDENT
                ? variational(k, y, means, noise, degrees)
                : laplace(kind, k, y, means, 1 / noise);
    }

    private static DenseFamily laplace(Family.Kind kind, Matrix k, double[] y, double[] means, double r) {
        int n = y.length;
        double[] a = new double[n], f = means.clone();
        double evidence = 0;
        for (int step = 0; step < STEPS; step++) {
            double[] roots = new double[n], b = new double[n];
            evidence = 0;
            for (int i = 0; i < n; i++) {
                double[] terms = terms(kind, y[i], f[i], r);
                roots[i] = Math.sqrt(terms[2]);
                b[i] = terms[2] * (f[i] - means[i]) + terms[1];
                evidence += terms[0] - a[i] * (f[i] - means[i]) / 2;
            }
            Matrix lower = Dense.addToDiagonal(
                    1, Dense.scaleRows(roots, Dense.scaleRows(roots, k.copy()).transpose()));
            Cholesky.factor(lower, Workers.SERIAL);
            evidence -= Cholesky.logDet(lower) / 2;
            Matrix taken =
                    Dense.scaleRows(roots, Cholesky.solve(lower, Dense.scaleRows(roots, times(k, b)), Workers.SERIAL));
            double length = step < STEPS / 2 ? 0.2 : 1;
            Arrays.setAll(a, i -> a[i] + length * (b[i] - taken.get(i, 0) - a[i]));
            Matrix departure = times(k, a);
            Arrays.setAll(f, i -> means[i] + departure.get(i, 0));
        }
        return new DenseFamily(f, evidence);
    }

    /** Returns the log-density, its slope, and minus its second derivative. */
    private static double[] terms(Family.Kind kind, double y, double f, double r) {
        double mu = Math.exp(f);
        return switch (kind) {
            case CLASSES -> new double[] {y * f - Math.log1p(mu), y - mu / (1 + mu), mu / Math.pow(1 + mu, 2)};
            case POISSON -> new double[] {y * f - mu - LogGamma.value(y + 1), y - mu, mu};
            default ->
                new double[] {
                    LogGamma.value(y + r)
                            - LogGamma.value(r)
                            - LogGamma.value(y + 1)
                            + y * f
                            + r * Math.log(r)
                            - (y + r) * Math.log(r + mu),
                    r * (y - mu) / (r + mu),
                    r * mu * (y + r) / Math.pow(r + mu, 2)
                };
        };
    }

    /** The bound is a Gaussian likelihood, times the heights of the Gaussians that touch each row's t density from below. */
    private static DenseFamily variational(Matrix k, double[] y, double[] means, double scale, double nu) {
        int n = y.length;
        double[] squares = new double[n], noise = new double[n], f = new double[n], centred = new double[n];
        Arrays.setAll(centred, i -> y[i] - means[i]);
        Arrays.setAll(squares, i -> centred[i] * centred[i]);
        double bound = 0;
        for (int step = 0; step < VARIATIONAL_STEPS; step++) {
            Arrays.setAll(noise, i -> (nu * scale + squares[i]) / (nu + 1));
            Matrix lower = k.copy();
            IntStream.range(0, n).forEach(i -> lower.add(i, i, noise[i]));
            Cholesky.factor(lower, Workers.SERIAL);
            double[] a = Cholesky.solve(lower, Matrix.wrap(centred.clone()), Workers.SERIAL)
                    .column(0);
            double[] explained = Dense.squaredNorms(Triangular.solve(lower, k.copy(), Workers.SERIAL));
            Matrix departure = times(k, a);
            bound = -(Cholesky.logDet(lower) + Dense.dot(a, centred)) / 2;
            for (int i = 0; i < n; i++) {
                bound += LogGamma.value((nu + 1) / 2)
                        - LogGamma.value(nu / 2)
                        - Math.log(Math.PI * nu * scale) / 2
                        - (nu + 1) / 2 * Math.log1p(squares[i] / (nu * scale))
                        + (squares[i] / noise[i] + Math.log(noise[i])) / 2;
                f[i] = means[i] + departure.get(i, 0);
                squares[i] = Math.pow(y[i] - f[i], 2) + k.get(i, i) - explained[i];
            }
        }
        return new DenseFamily(f, bound);
    }

    private static Matrix times(Matrix k, double[] vector) {
        return Gemm.product(Form.NN, k, Matrix.wrap(vector), Workers.SERIAL);
    }
}
