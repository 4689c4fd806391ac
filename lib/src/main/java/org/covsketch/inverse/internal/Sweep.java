package org.covsketch.inverse.internal;

import static org.covsketch.matrix.internal.BigMatrix.PANEL;

import java.util.Arrays;
import java.util.function.Supplier;
import org.covsketch.Method;
import org.covsketch.lowrank.Factor;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.operator.Problem;
import org.covsketch.residual.DiagonalResidual;
import org.covsketch.residual.ResidualInverse;
import org.covsketch.residual.RowGroups;
import org.covsketch.residual.VecchiaFactor;
import org.covsketch.residual.sdd.SddResidual;
import org.covsketch.support.Lazy;
import org.covsketch.support.Pool;
import org.covsketch.support.WorkArray;
import org.covsketch.support.Workers;

/**
 * One sweep over a factor that joins it to its residual and fits any right-hand sides on the way, since a streamed
 * factor cannot afford a second. The solver is the same whatever the right-hand sides are.
 *
 * @param unexplained gives the diagonal of K − UUᵀ
 */
public record Sweep(WoodburySolver solver, WoodburyFit fit, Supplier<double[]> unexplained) {
    /** Past this sum of signal-to-noise ratios, the rounding of a Gram matrix would show beside the identity in A. */
    private static final double GRAM_LIMIT = 1e9;

    private static final Pool<WorkArray> PANELS = new Pool<>(WorkArray::new);

    /** Takes R as the noise, and if it is corrected also the diagonal of K − UUᵀ. */
    public static Sweep diagonal(Problem problem, Factor factor, boolean corrected, Matrix sides) {
        var parts = new DiagonalResidual[Math.ceilDiv(problem.size(), PANEL)];
        WoodburyFit fit = accumulate(problem, factor, sides, (first, panel) -> {
            int count = panel.columns();
            try (var lease = PANELS.lease()) {
                Matrix features = factor.features().read(0, first, factor.rank(), count, lease.get());
                DiagonalResidual part = DiagonalResidual.ofPanel(
                        Arrays.copyOfRange(problem.diagonal(), first, first + count),
                        Arrays.copyOfRange(problem.noise(), first, first + count),
                        corrected,
                        features);
                part.whiten(0, features, sides.rowRange(first, count), panel);
                parts[first / PANEL] = part;
                return part.logDet();
            }
        });
        DiagonalResidual residual = DiagonalResidual.concat(parts);
        return new Sweep(solver(problem, factor, residual, fit), fit, residual::unexplained);
    }

    /** Takes R from each row's regression on its neighbours. */
    public static Sweep neighbors(Problem problem, Factor factor, RowGroups groups, Matrix sides) {
        var residual = new VecchiaFactor(problem, groups, factor);
        return of(
                problem,
                factor,
                residual,
                accumulate(problem, factor, sides, (first, panel) -> residual.whiten(first, factor, sides, panel)));
    }

    /** Takes R as the noise plus the diagonally dominant matrix nearest to K − UUᵀ. */
    public static Sweep sdd(Problem problem, Factor factor, Matrix sides) {
        SddResidual residual = SddResidual.of(problem, factor);
        if (residual.isDiagonal()) {
            // A diagonal has a square root, which avoids the rounding of a Gram matrix.
            return of(problem, factor, residual, diagonal(problem, factor, true, sides).fit);
        }
        int n = problem.size(), rank = factor.rank();
        Workers workers = problem.workers();
        Matrix rows = Matrix.zeros(n, rank + sides.columns());
        rows.columnRange(0, rank).assign(factor.rows(0, n));
        rows.columnRange(rank, sides.columns()).assign(sides);
        WoodburyFit fit = WoodburyAccumulator.ofSolved(
                        rows, residual.solve(rows, workers), rank, residual.logDet(), workers)
                .finish(workers);
        // The Gram matrix gives YᵀP⁻¹Y as a difference, which cancels when the noise is small. This is a sum of
        // squares.
        Matrix left = factor.subtractFrom(sides, fit.weights(), workers),
                quadratics = Gemm.gram(Form.TN, fit.weights(), workers);
        Gemm.multiply(Form.TN, 1, left, residual.solve(left, workers), 1, quadratics, workers);
        return of(problem, factor, residual, new WoodburyFit(fit.core(), fit.logDet(), n, fit.weights(), quadratics));
    }

    private static WoodburyFit accumulate(
            Problem problem, Factor factor, Matrix sides, WoodburyAccumulator.Panels rows) {
        boolean byQr =
                problem.options().method() == Method.SKETCH || problem.whitenedSum(problem.diagonal()) > GRAM_LIMIT;
        return WoodburyAccumulator.of(problem.size(), factor.rank(), sides.columns(), byQr, rows, problem.workers())
                .finish(problem.workers());
    }

    private static Sweep of(Problem problem, Factor factor, ResidualInverse residual, WoodburyFit fit) {
        return new Sweep(
                solver(problem, factor, residual, fit),
                fit,
                new Lazy<>(() -> factor.unexplained(problem.diagonal(), problem.workers())));
    }

    private static WoodburySolver solver(Problem problem, Factor factor, ResidualInverse residual, WoodburyFit fit) {
        return new WoodburySolver(factor, residual, fit.core(), fit.logDet(), problem.workers());
    }
}
