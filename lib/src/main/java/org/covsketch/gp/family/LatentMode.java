package org.covsketch.gp.family;

import java.util.Arrays;
import org.covsketch.inverse.internal.Solver;
import org.covsketch.matrix.Matrix;

/**
 * The last regression of a {@link ModeSearch}, which is the Gaussian approximation of the posterior.
 *
 * @param origin where its pseudo-observations were made
 * @param noise N, that of the pseudo-observations
 * @param alpha a = C⁻¹(z − mean), for their targets z and C = K + N
 * @param latent what it makes of the latent values
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record LatentMode(
        Observed data,
        ObservationLaw law,
        double mean,
        LatentValues origin,
        double[] noise,
        double[] alpha,
        Solver solver,
        LatentValues latent,
        int steps,
        boolean converged) {
    /** Returns v = N − N²·diag(C⁻¹). */
    static double[] variances(Solver solver, double[] noise) {
        double[] variances = solver.inverseDiagonal();
        Arrays.setAll(variances, i -> noise[i] * Math.max(0, 1 - noise[i] * variances[i]));
        return variances;
    }

    LatentMode after(int steps, boolean converged) {
        return new LatentMode(data, law, mean, origin, noise, alpha, solver, latent, steps, converged);
    }

    /** Returns the log evidence, log p(y | f) − aᵀ(f − mean)/2 − (log det C − log det N)/2. */
    public double logEvidence() {
        double sum = -solver.logDet() / 2;
        for (int i = 0; i < noise.length; i++) {
            double f = latent.means()[i];
            sum += law.evidence(data.values()[i], f, latent.variances()[i], noise[i])
                    + (Math.log(noise[i]) - alpha[i] * (f - mean - data.offsets()[i])) / 2;
        }
        return sum;
    }

    /** Returns for each row the mean and the standard deviation of f without the row's own pseudo-observation. */
    public Matrix cavity() {
        double[] variances = variances(solver, noise);
        Matrix moments = Matrix.zeros(noise.length, 2);
        for (int i = 0; i < noise.length; i++) {
            double variance = variances[i] * noise[i] / (noise[i] - variances[i]);
            moments.set(i, 0, latent.means()[i] - variance * alpha[i]);
            moments.set(i, 1, Math.sqrt(variance));
        }
        return moments;
    }

    /** Returns what the derivatives of the log evidence need, at the cost of C⁻¹'s diagonal and one solve. */
    public Slopes slopes() {
        int n = noise.length;
        double[] y = data.values(), f = latent.means(), pulls = new double[n];
        double[] v = law.needsVariances() ? latent.variances() : variances(solver, noise);
        Arrays.setAll(pulls, i -> law.pull(y[i], f[i], v[i]));
        Matrix sides = Matrix.zeros(n, 2);
        for (int i = 0; i < n; i++) {
            double target = law.pseudoObservation(y[i], origin.means()[i], origin.variances()[i])
                    .target();
            sides.set(i, 1, noise[i] * pulls[i]);
            sides.set(i, 0, target - mean - data.offsets()[i] + sides.get(i, 1));
        }
        double[] u = solver.solve(sides.columnRange(1, 1)).column(0), byLaw = new double[law.parameters().length];
        double byMean = 0, lastStep = 0;
        for (int i = 0; i < n; i++) {
            law.addGradient(y[i], f[i], v[i], noise[i] * (pulls[i] - u[i]), byLaw);
            byMean += alpha[i] + u[i];
            lastStep += pulls[i] * (f[i] - origin.means()[i]);
        }
        return new Slopes(logEvidence() + lastStep, sides, byMean, byLaw);
    }

    /**
     * With u = C⁻¹Nt, the derivative by K is ((a + u)(a + u)ᵀ − uuᵀ − C⁻¹)/2: a Gaussian likelihood's, for two sides of
     * opposite sign.
     *
     * @param logEvidence corrected for the determinant's lag of one step, so that a loose search is enough
     * @param sides C(a + u) and Cu
     * @param byLaw the derivatives by the logarithms of the law's parameters
     */
    public record Slopes(double logEvidence, Matrix sides, double byMean, double[] byLaw) {}
}
