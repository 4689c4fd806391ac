package org.covsketch.gp.eigen;

import java.util.Arrays;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.optimize.Objective;

/** Minus the log evidence as a function of the log weights alone. */
public final class Weights {
    private Weights() {}

    /** Without the correction the rows are summed up once, and each evaluation then costs O(rank³). */
    public static Objective objective(BasisLikelihood evidence, BasisParameters setting) {
        return evidence.corrected() ? fromRows(evidence, setting) : fromGram(evidence, setting);
    }

    private static Objective fromRows(BasisLikelihood evidence, BasisParameters setting) {
        return (logWeights, slopes) -> {
            Evaluation at = evidence.at(setting.withLogWeights(logWeights));
            if (Double.isFinite(at.value())) {
                Dense.add(-1, Matrix.wrap(at.byLogWeights()), Matrix.wrap(slopes));
            }
            return -at.value();
        };
    }

    private static Objective fromGram(BasisLikelihood evidence, BasisParameters setting) {
        int rank = setting.rank();
        Evaluation nystrom = evidence.at(setting.withLogWeights(new double[rank]));
        Matrix rotation = Matrix.identity(rank + FeatureRegression.SIDES);
        rotation.block(0, 0, rank, rank).assign(((WeightedBasis) nystrom.basis).rotation());
        Matrix gram = WeightedBasis.transform(rotation, nystrom.gram, evidence.workers());
        return (logWeights, slopes) -> {
            double[] scales = new double[gram.rows()];
            Arrays.setAll(scales, j -> j < rank ? Math.exp(logWeights[j] / 2) : 1);
            Matrix scaled =
                    Dense.scaleRows(scales, Dense.scaleRows(scales, gram.copy()).transpose());
            var projection =
                    FeatureRegression.of(scaled, nystrom.logNormaliser, evidence.learnsMean(), evidence.workers());
            if (Double.isFinite(projection.logEvidence())) {
                Matrix sensitivity = projection.sensitivity(projection.uncertainty());
                Arrays.setAll(slopes, j -> -sensitivity.get(j, j));
            }
            return -projection.logEvidence();
        };
    }
}
