package org.covsketch.gp.internal;

import java.util.Arrays;
import java.util.function.Function;
import org.covsketch.InvalidInputException;
import org.covsketch.Residual;
import org.covsketch.geometry.LatestRows;
import org.covsketch.geometry.ScaledPoints;
import org.covsketch.inverse.internal.DenseFactorization;
import org.covsketch.inverse.internal.WoodburyAccumulator;
import org.covsketch.inverse.internal.WoodburyFit;
import org.covsketch.lowrank.Factor;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.AppendedColumns;
import org.covsketch.matrix.internal.BigMatrix;
import org.covsketch.matrix.internal.BigProducts;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.matrix.internal.Triangular;
import org.covsketch.operator.Rounding;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/** Conditions a model on further rows, which go last in its order. The kernel and the earlier rows' work stay. */
public final class Updating {
    /** A model with so few rows that all are neighbours may take up to this many as it grows. */
    private static final int USUAL_NEIGHBORS = 60;

    private final ModelState state;
    private final TrainingRows added;
    private final Workers workers;

    private Updating(ModelState state, TrainingRows added, Workers workers) {
        this.state = state;
        this.added = added;
        this.workers = workers;
    }

    /** Returns the state with the rows added. Refined means are corrected by the approximation, and so are no longer exact. */
    public static ModelState add(ModelState state, Matrix inputs, Matrix targets, double[] rowNoise, Workers workers) {
        Response response = state.response();
        Check.that(
                targets.columns() == response.targets(),
                "the model has %s targets, so each new row needs them all",
                response.targets());
        Check.onePerRow("rowNoise", rowNoise, inputs.rows());
        double[] noise = state.noise(inputs);
        Arrays.setAll(noise, i -> noise[i] + Check.nonNegative("rowNoise", rowNoise[i]) / state.scale());
        Matrix values = Response.transformed(targets, response.logarithmic(), row -> "new row " + (row + 1));
        var added = new TrainingRows(inputs, response.sides(inputs, values), noise);
        if (added.size() == 0) {
            return state;
        }
        Step step = new Updating(state, added, workers).extend(state.predictor());
        Trend trend = state.trend();
        Provenance provenance = provenanceBefore(state);
        return new ModelState(
                state.kernel(),
                state.noise(),
                state.inputs(),
                step.predictor,
                state.response(),
                trend == null ? null : trend.plus(step.products),
                provenance == null ? null : provenance.plus(added),
                state.attributes());
    }

    /** A refined model's neighbours are about to hold corrections in place of the targets, so those are kept apart. */
    private static @Nullable Provenance provenanceBefore(ModelState state) {
        return state.predictor() instanceof RefinedPredictor refined
                        && !refined.corrected()
                        && refined.approximate() instanceof NeighborPredictor local
                ? new Provenance(Residual.NEIGHBORS, local.training().size(), false, local.training())
                : state.provenance();
    }

    private Step extend(Predictor predictor) {
        Check.that(
                predictor instanceof ExactPredictor
                        || Arrays.stream(added.noise()).allMatch(noise -> noise > 0),
                "a low-rank model needs a positive noise for every new row");
        return switch (predictor) {
            case ExactPredictor exact -> exact(exact);
            case NeighborPredictor local -> neighbors(local);
            case LowRankPredictor lowRank -> independent(lowRank, lowRank.addsRemainder() && isCorrected(), p -> p);
            case IndependentRemainder(LowRankPredictor lowRank) ->
                independent(lowRank, true, IndependentRemainder::new);
            case RefinedPredictor refined -> corrected(refined);
        };
    }

    /** The approximation only has to carry what the refined means miss of the new rows, which is far less than the targets. */
    private Step corrected(RefinedPredictor old) {
        Matrix missed = added.sides().copy();
        Dense.add(-1, old.sumsOnce(added.inputs()), missed);
        Step step = new Updating(state, new TrainingRows(added.inputs(), missed, added.noise()), workers)
                .extend(old.correction());
        return new Step(old.correctedBy(step.predictor), step.products);
    }

    /** L gains the rows [Wᵀ S], where W = L⁻¹k and SSᵀ is the covariance of the new rows given the old. */
    private Step exact(ExactPredictor old) {
        int n = old.inputs().rows(), k = added.size();
        DenseFactorization.requireRoom(n + k);
        Matrix cross = Predictor.cross(old.kernel(), old.inputs(), added.inputs()),
                surprises = added.sides().copy();
        Gemm.multiply(Form.TN, -1, cross, old.alpha(), 1, surprises, workers);
        Matrix whitened = BigProducts.solve(old.lower(), cross, workers), corner = factorGiven(whitened);

        Matrix lower = Matrix.zeros(n + k, n + k);
        for (int j = 0; j < n; j++) {
            lower.block(j, j, n - j, 1).assign(old.lower().read(j, j, n - j, 1));
        }
        lower.block(n, 0, k, n).assignTranspose(whitened);
        lower.block(n, n, k, k).assign(corner);

        Matrix products = Gemm.gram(Form.TN, Triangular.solve(corner, surprises, workers), workers);
        Matrix change = Dense.stack(Matrix.zeros(n, old.sides()), surprises);
        Dense.add(
                1,
                old.alpha(),
                Triangular.solveTransposed(lower, change, workers).rowRange(0, n));
        SinglePrecision single = old.single() == null ? null : SinglePrecision.of(lower);
        return new Step(
                new ExactPredictor(
                        old.kernel(), Dense.stack(old.inputs(), added.inputs()), BigMatrix.of(lower), change, single),
                products);
    }

    private Matrix factorGiven(Matrix whitened) {
        Matrix corner = Predictor.cross(state.kernel(), added.inputs(), added.inputs());
        double[] before = Dense.diagonal(corner);
        Gemm.addLower(Form.TN, -1, whitened, whitened, corner, workers);
        for (int i = 0; i < added.size(); i++) {
            corner.add(i, i, added.noise()[i]);
        }
        int factored = Cholesky.factor(corner, workers), row = 0;
        double rounding = 4.0 * (whitened.rows() + added.size()) * Rounding.EPSILON;
        while (row < factored && Math.pow(corner.get(row, row), 2) > rounding * before[row]) {
            row++;
        }
        Check.numerically(
                row == added.size(),
                "the rows before it leave new row %s no variance: it repeats them, and the noise is too small to tell them apart",
                row + 1);
        return Dense.clearUpper(corner);
    }

    private Step neighbors(NeighborPredictor old) {
        int n = old.training().size();
        int count = old.neighbors() < n ? old.neighbors() : Math.max(n, USUAL_NEIGHBORS);
        TrainingRows all = old.training().plus(added);
        Matrix own = old.lowRank().map().of(added.inputs(), workers);
        BigMatrix features = AppendedColumns.of(old.features(), own.copy());
        LocalRegressions local = LocalRegressions.of(
                new LocalRegressions.Known(state.kernel(), all.inputs(), features, all.noise()),
                added.inputs(),
                own,
                LatestRows.nearestEarlier(ScaledPoints.of(state.kernel(), all.inputs()), n, count, workers),
                workers);
        return absorb(
                old.lowRank(),
                local.h(),
                local.addPredictions(-1, all.sides(), added.sides().copy()),
                local.variances(),
                lowRank -> NeighborPredictor.of(
                        lowRank,
                        all,
                        features,
                        count,
                        Math.max(count, old.varianceNeighbors().get())));
    }

    /** Takes the new rows' residuals for independent. Under sdd too, since its sparse part would have to be found again. */
    private Step independent(LowRankPredictor before, boolean corrected, Function<LowRankPredictor, Predictor> whole) {
        Provenance provenance = state.provenance();
        LowRankPredictor old = provenance != null && provenance.pivoted()
                ? KnotGrowth.covering(before, added.inputs(), workers)
                : before;
        Matrix features = old.map().of(added.inputs(), workers);
        double[] missed = new double[added.size()];
        if (corrected) {
            Factor.subtractSquares(state.kernel().diagonal(added.inputs()), 0, features, missed);
        }
        return absorb(old, features, added.sides(), missed, whole);
    }

    /** Whitens rows whose residuals are independent, with these variances and the noise, and adds them to the core. */
    private Step absorb(
            LowRankPredictor old,
            Matrix features,
            Matrix sides,
            double[] variances,
            Function<LowRankPredictor, Predictor> whole) {
        Matrix panel = Dense.stack(features, sides.transpose());
        for (int i = 0; i < added.size(); i++) {
            Dense.scale(1 / Math.sqrt(variances[i] + added.noise()[i]), panel.columnRange(i, 1));
        }
        WoodburyFit fit = WoodburyAccumulator.resume(old.core(), old.weights())
                .add(panel, 0)
                .finish(workers);
        return new Step(
                whole.apply(new LowRankPredictor(old.map(), fit.core(), fit.weights(), old.addsRemainder())),
                fit.quadratics());
    }

    private boolean isCorrected() {
        Provenance provenance = state.provenance();
        if (provenance == null) {
            throw new InvalidInputException(
                    "the model does not record its residual, which adding rows needs: it is a low-rank model of format 1, or from Spark; fit it again");
        }
        return provenance.residual() != Residual.NONE;
    }

    /** The new predictor, and what the rows add to YᵀP⁻¹Y. */
    private record Step(Predictor predictor, Matrix products) {}
}
