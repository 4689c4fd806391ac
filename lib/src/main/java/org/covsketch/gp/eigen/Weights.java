package org.covsketch.gp.eigen;

import java.util.Arrays;
import org.covsketch.inverse.internal.WoodburyAccumulator;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.optimize.Objective;

/** Minus the log evidence as a function of the log weights alone. */
public final class Weights {
    private Weights() {}

    /** Without the correction the rows are summed up once, and each evaluation then costs O(rank³). */
    public static Objective objective(BasisData data, BasisParameters setting) {
        return data.corrected() ? fromRows(data, setting) : fromSum(data, setting);
    }

    private static Objective fromRows(BasisData data, BasisParameters setting) {
        return (logWeights, slopes) -> {
            BasisLikelihood at = new BasisLikelihood(data, setting.withLogWeights(logWeights));
            if (Double.isFinite(at.value())) {
                Dense.add(-1, Matrix.wrap(Differentiation.byLogWeights(at)), Matrix.wrap(slopes));
            }
            return -at.value();
        };
    }

    private static Objective fromSum(BasisData data, BasisParameters setting) {
        var nystrom = new WeightedBasis(setting.basisCovariance(), new double[setting.rank()], data.workers());
        WoodburyAccumulator eigenfunctions = new BasisLikelihood(data, setting, nystrom)
                .sum.mapFeatures(rows -> rows.assign(Gemm.product(Form.NN, nystrom.rotation(), rows, data.workers())));
        return (logWeights, slopes) -> {
            double[] scales =
                    Arrays.stream(logWeights).map(log -> Math.exp(log / 2)).toArray();
            var regression =
                    FeatureRegression.of(eigenfunctions.mapFeatures(rows -> Dense.scaleRows(scales, rows)), data);
            if (regression == null) {
                return Double.NaN;
            }
            Matrix sensitivity = regression.sensitivity(regression.uncertainty());
            Arrays.setAll(slopes, j -> -sensitivity.get(j, j));
            return -regression.fit().logLikelihood();
        };
    }
}
