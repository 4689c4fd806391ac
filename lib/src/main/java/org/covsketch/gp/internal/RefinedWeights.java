package org.covsketch.gp.internal;

import java.util.List;
import org.covsketch.inverse.Estimate;
import org.covsketch.inverse.internal.PcgSolution;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Workers;

/**
 * The weights α of every side, refined on the true C.
 *
 * @param residual Y − Cα, by the product that refinement ended with
 * @param residualNorms for each side, the length of its true residual
 * @param productErrors for each side, the length of that product's estimated error; 0 where it was exact
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
record RefinedWeights(
        Matrix alpha,
        Matrix residual,
        double[] residualNorms,
        double[] productErrors,
        int iterations,
        boolean converged) {
    static RefinedWeights of(List<PcgSolution> solutions, Matrix sides) {
        int count = solutions.size();
        Matrix alpha = Matrix.zeros(sides.rows(), count), residual = Matrix.zeros(sides.rows(), count);
        double[] norms = new double[count], errors = new double[count];
        for (int j = 0; j < count; j++) {
            PcgSolution solution = solutions.get(j);
            alpha.columnRange(j, 1).assign(solution.run().solution());
            residual.columnRange(j, 1).assign(solution.run().residual());
            double length = Dense.scaledNorm(sides.columnRange(j, 1));
            norms[j] = solution.relativeResidual().value() * length;
            errors[j] = solution.isEstimated() ? Math.max(Double.MIN_NORMAL, solution.productError() * length) : 0;
        }
        return new RefinedWeights(
                alpha,
                residual,
                norms,
                errors,
                solutions.stream()
                        .mapToInt(each -> each.run().iterations())
                        .max()
                        .orElseThrow(),
                solutions.stream().allMatch(PcgSolution::converged));
    }

    boolean isEstimated() {
        return productErrors[0] > 0;
    }

    /** Returns the first side's ‖y − Cα‖/‖y‖, given ‖y‖. */
    Estimate relativeResidual(double length) {
        double unit = Math.max(Double.MIN_NORMAL, length);
        return new Estimate(
                residualNorms[0] / unit, isEstimated() ? Math.max(Double.MIN_NORMAL, productErrors[0] / unit) : 0);
    }

    /** Returns the weights of the one side Yb. The sides' product errors are unrelated, so their squares add. */
    RefinedWeights combine(Matrix b) {
        Matrix left = Gemm.product(Form.NN, residual, b, Workers.SERIAL);
        double error = Dense.scaledNorm(Dense.scaleRows(productErrors, b.copy()));
        return new RefinedWeights(
                Gemm.product(Form.NN, alpha, b, Workers.SERIAL),
                left,
                new double[] {Math.hypot(Dense.scaledNorm(left), error)},
                new double[] {error},
                iterations,
                converged);
    }
}
