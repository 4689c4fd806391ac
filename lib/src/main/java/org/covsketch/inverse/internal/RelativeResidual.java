package org.covsketch.inverse.internal;

import static org.covsketch.matrix.internal.BigMatrix.PANEL;

import java.util.stream.IntStream;
import org.covsketch.inverse.Estimate;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.operator.Problem;
import org.covsketch.support.Mean;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/** Finds ‖b − Cx‖/‖b‖ for the true C. */
public final class RelativeResidual {
    private static final int SAMPLED_ROWS = 256;

    private RelativeResidual() {}

    /** Returns the measured value, given r = b − Cx. */
    public static Estimate measured(Matrix b, Matrix r) {
        return new Estimate(Dense.norm(r) / length(b), 0);
    }

    /** Estimates the value from a few rows of K, in O(n). */
    public static Estimate sampled(Problem problem, Matrix b, Matrix x) {
        int n = problem.size();
        int[] rows = Seeds.sample(Seeds.stream(problem.options().seed(), "residual"), n, Math.min(n, SAMPLED_ROWS));
        Matrix r = b.selectRows(rows);
        problem.workers()
                .map(Math.ceilDiv(n, PANEL), p -> {
                    Matrix tile = Matrix.zeros(Math.min(PANEL, n - p * PANEL), rows.length);
                    problem.k().fill(p * PANEL, rows, tile);
                    return Gemm.product(Form.TN, tile, x.rowRange(p * PANEL, tile.rows()), Workers.SERIAL);
                })
                .forEach(part -> Dense.add(-1, part, r));
        Mean square = Mean.of(IntStream.range(0, rows.length)
                .mapToDouble(j -> n * Math.pow(r.get(j, 0) - problem.noise()[rows[j]] * x.get(rows[j], 0), 2))
                .toArray());
        double norm = Math.sqrt(square.value()), error = norm == 0 ? 0 : square.standardError() / (2 * norm);
        return new Estimate(norm / length(b), Math.max(Double.MIN_NORMAL, error / length(b)));
    }

    private static double length(Matrix b) {
        return Math.max(Dense.norm(b), Double.MIN_NORMAL);
    }
}
