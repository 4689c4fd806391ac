package org.covsketch.lowrank;

import static org.covsketch.matrix.internal.BigMatrix.PANEL;

import java.util.Arrays;
import java.util.function.Function;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.internal.OperatorCovariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.BigMatrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Eigen;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.matrix.internal.Triangular;
import org.covsketch.operator.Rounding;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;

/**
 * The stable Nyström factor U = KW·L⁻ᵀ, with LLᵀ = WᵀKW.
 *
 * <p>A rounding-sized shift is added to the diagonal of WᵀKW, so that its Cholesky factorisation cannot fail and
 * UUᵀ ≤ K, after Tropp, Yurtsever, Udell and Cevher (2017). K itself is not shifted, so no SVD is needed to undo that.
 * Pivoting drops the columns of W that depend on the others.
 *
 * @param kept the columns of W that are kept
 * @param lower L
 * @param entries the rounding of K
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record Nystrom(int[] kept, Matrix lower, Rounding entries) {
    /** Factors the core WᵀKW, of which it reads the lower triangle. */
    public static Nystrom ofCore(Matrix core, Rounding entries) {
        int order = core.rows();
        Check.that(
                Double.isFinite(Dense.norm(core)),
                "the covariance has an entry that is not finite, or is too large to square");
        double largest = Arrays.stream(Dense.diagonal(core)).max().orElse(0);
        var rounding = new Rounding(Rounding.EPSILON, largest);
        double shift = Math.max(rounding.shift(order), entries.shift(order));
        var block = new PivotBlock(Dense.mirrorLower(core), order, shift, Math.max(4 * shift, entries.floor(order)));
        block.takeLargest(0);
        for (int i = 0; i < order; i++) {
            Check.that(
                    block.unexplained(i) >= -Math.max(rounding.negativeLimit(), entries.negativeLimit()),
                    "the covariance is indefinite: a combination of its rows has the variance %s",
                    (float) block.unexplained(i));
        }
        return new Nystrom(block.pivots(), block.lower(), entries);
    }

    /** Returns the part of Uᵀ for the rows from the given one on, from their part of KW and of K's diagonal. */
    public Matrix features(int first, Matrix y, double[] diagonal) {
        Matrix panel = Triangular.solve(lower, Dense.selectColumns(y, kept).transpose(), Workers.SERIAL);
        for (int i = 0; i < panel.columns(); i++) {
            entries.requireVariance(diagonal[i] - Dense.dot(panel, i, panel, i), first + i);
        }
        return panel;
    }

    /**
     * Returns the factor.
     *
     * @param y KW
     * @param core WᵀKW
     * @param probe gives W, restricted to the columns that are kept
     */
    static Factor factor(Covariance k, Matrix y, Matrix core, Function<int[], Probe> probe, Workers workers) {
        double[] diagonal = OperatorCovariance.diagonalOrCeiling(k);
        Nystrom nystrom = ofCore(core, Rounding.of(k, diagonal));
        BigMatrix.Writable features = BigMatrix.Writable.allocate(nystrom.kept.length, k.size());
        workers.during("forming the factor").forRanges(k.size(), PANEL, (first, count) -> {
            double[] part = Arrays.copyOfRange(diagonal, first, first + count);
            features.write(0, first, nystrom.features(first, y.rowRange(first, count), part));
        });
        return new Factor(features, probe.apply(nystrom.kept), nystrom.lower, null);
    }

    /** Returns the factor through a dense W, given KW. */
    public static Factor through(Covariance k, Matrix w, Matrix y, Workers workers) {
        return factor(
                k,
                y,
                Gemm.product(Form.TN, w, y, workers),
                kept -> new Probe.Basis(
                        BigMatrix.of(Dense.selectColumns(w, kept).transpose())),
                workers);
    }

    /** Rotates a factor so that its columns are eigenvectors of UUᵀ, largest first, and any prefix is the best. */
    static Factor inEigenbasis(Factor factor, Workers workers) {
        Matrix rotation = Eigen.of(factor.gram(workers)).vectors();
        BigMatrix.Writable rotated = BigMatrix.Writable.allocate(factor.rank(), factor.size());
        workers.forRanges(
                factor.size(),
                PANEL,
                (first, count) -> rotated.write(
                        0,
                        first,
                        Gemm.product(Form.TN, rotation, factor.features().readColumns(first, count), Workers.SERIAL)));
        return new Factor(rotated, factor.probe(), factor.lower(), rotation);
    }
}
