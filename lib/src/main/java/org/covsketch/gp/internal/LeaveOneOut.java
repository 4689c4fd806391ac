package org.covsketch.gp.internal;

import org.covsketch.inverse.internal.LeastSquares;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.matrix.internal.Triangular;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;

/**
 * Predicts training rows from all the others, by the approximation's own inverse P⁻¹: row i is missed by αᵢ/(P⁻¹)ᵢᵢ. Under
 * a trend, the part of P⁻¹ that its coefficients take up is removed first, as if they were estimated again each time.
 */
public final class LeaveOneOut {
    /** A row that keeps less of its precision than this is all that pins some coefficient down. */
    private static final double LEAST_SHARE = 1e-9;

    private LeaveOneOut() {}

    /** Returns a row for each chosen row, with each target's mean and then the variance at a scale of 1, without noise. */
    public static Matrix moments(ConditionedProcess process, Response response, int[] rows) {
        int targets = response.targets();
        double[] precisions = process.solver().inverseDiagonal(rows);
        // The solve and the diagonal must come from one matrix, so a refined solution is of no use here.
        Matrix alpha = process.solver().solve(process.targets()).selectRows(rows);
        if (response.regressors() != null) {
            LeastSquares fit = LeastSquares.of(process.products(), targets);
            Matrix taken = alpha.columnRange(targets, alpha.columns() - targets).transpose();
            double[] lost = Dense.squaredNorms(Triangular.solve(fit.lower(), taken, Workers.SERIAL));
            for (int i = 0; i < rows.length; i++) {
                Check.that(
                        lost[i] < (1 - LEAST_SHARE) * precisions[i],
                        "row %s cannot be left out, since the trend is not determined without it",
                        rows[i] + 1);
                precisions[i] -= lost[i];
            }
            alpha = Gemm.product(Form.NN, alpha, fit.departures(), Workers.SERIAL);
        }
        Matrix moments = Matrix.zeros(rows.length, targets + 1);
        for (int i = 0; i < rows.length; i++) {
            for (int j = 0; j < targets; j++) {
                moments.set(i, j, process.targets().get(rows[i], j) - alpha.get(i, j) / precisions[i]);
            }
            moments.set(
                    i,
                    targets,
                    Math.max(0, 1 / precisions[i] - process.problem().noise()[rows[i]]));
        }
        response.addMeans(1, moments);
        return moments;
    }
}
