package org.covsketch.gp.internal;

import java.util.Arrays;
import org.covsketch.inverse.internal.LeastSquares;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.matrix.internal.Triangular;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;

/**
 * Universal kriging: a mean Hβ whose coefficients are unknown. The columns of H are further sides of the predictor. With r
 * the part of a point's own row of H that the predictor misses, its mean gains rᵀβ and its variance rᵀ(HᵀC⁻¹H)⁻¹r.
 *
 * @param products [Y H]ᵀC⁻¹[Y H], by the inverse that the means come from
 */
public record Trend(Regressors regressors, Matrix products, LeastSquares fit) {
    public static Trend of(Regressors regressors, Matrix products) {
        LeastSquares fit = LeastSquares.of(products, products.rows() - regressors.count());
        Check.numerically(
                Double.isFinite(fit.coefficients().get(0, 0)),
                "the kernel can imitate the trend too well for double precision to tell them apart; shorten its lengths, or leave out the trend");
        return new Trend(regressors, products, fit);
    }

    /** Returns r, given rows of H and the predictor's means for every side. It is linear, so serves derivatives too. */
    Matrix missed(Matrix rows, Matrix means) {
        Dense.add(-1, means.columnRange(fit.coefficients().columns(), regressors.count()), rows);
        return rows;
    }

    /** Adds rᵀβ to the means of the targets. */
    void addMeans(Matrix missed, Matrix means) {
        Gemm.multiply(Form.NN, 1, missed, fit.coefficients(), 1, means, Workers.SERIAL);
    }

    /** Returns a column for each point, whose products with each other are the covariances that the trend adds. */
    Matrix uncertainty(Matrix missed) {
        return Triangular.solve(fit.lower(), missed.transpose(), Workers.SERIAL);
    }

    /** Returns a row for the value at the origin and for each slope: a target's estimate, and its standard error at a scale of 1. */
    public Matrix coefficients(int target) {
        Matrix map = regressors.toOwnUnits();
        Matrix values = Gemm.product(Form.TN, map, fit.coefficients().columnRange(target, 1), Workers.SERIAL);
        double[] errors = Arrays.stream(Dense.squaredNorms(uncertainty(map.transpose())))
                .map(Math::sqrt)
                .toArray();
        return Dense.beside(values, Matrix.wrap(errors));
    }

    /** Returns the trend for the sides [Y H]B, which must end in H. */
    Trend combine(Matrix b) {
        return of(regressors, Gemm.congruence(products, b));
    }

    /** Returns the trend after rows have been added, and so much to its products. */
    Trend plus(Matrix gain) {
        Matrix sum = products.copy();
        Dense.add(1, gain, sum);
        return of(regressors, sum);
    }
}
