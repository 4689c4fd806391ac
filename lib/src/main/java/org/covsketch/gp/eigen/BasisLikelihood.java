package org.covsketch.gp.eigen;

import java.util.Arrays;
import java.util.Objects;
import org.covsketch.inverse.internal.WoodburyAccumulator;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Triangular;
import org.covsketch.simd.ArrayLoops;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/**
 * The log marginal likelihood, or evidence, of one basis, in O(n·rank² + n·rank·inputs) time and O(n + rank²) space. A
 * first pass over the rows gives the value, and {@link Differentiation} makes a second for the gradient.
 *
 * <p>Both passes can work on the kernel's entries K_BX and apply L⁻¹ afterwards, to matrices of rank × rank. That takes
 * 3n·rank² flops in all, half of what working on the features takes, but magnifies rounding by ‖L⁻¹‖². Each pass does so
 * only where that is harmless.
 */
public final class BasisLikelihood {
    /** The largest rounding error that is accepted in the value. */
    private static final double VALUE_ERROR = 1e-3;

    final BasisData data;
    final BasisParameters setting;
    final FeatureBasis basis;

    /** L⁻¹. */
    final Matrix whitener;

    /** The diagonal of R⁻¹. */
    final double[] precisions;

    /** Whether each row's noise holds a part of the kernel that the features miss. */
    final boolean[] isCorrected;

    /** The whitened rows [F y 1]. */
    final WoodburyAccumulator sum;

    /** The rounding error in the value, if a pass works on the kernel's entries. */
    final double directError;

    private final double variance;
    private final @Nullable FeatureRegression regression;

    /** Makes the first pass over the rows. */
    public BasisLikelihood(BasisData data, BasisParameters setting) {
        this(data, setting, basis(setting, data.workers()));
    }

    BasisLikelihood(BasisData data, BasisParameters setting, FeatureBasis basis) {
        this.data = data;
        this.setting = setting;
        Workers workers = data.workers();
        variance = setting.variance();
        this.basis = basis;
        whitener = Triangular.solve(basis.lower(), Matrix.identity(setting.rank()), workers);
        precisions = new double[data.rows()];
        Arrays.setAll(precisions, i -> 1 / (setting.noise() + data.knownNoise()[i]));
        isCorrected = new boolean[data.rows()];
        directError = data.corrected()
                ? Double.POSITIVE_INFINITY
                : Math.ulp(0.5)
                        * (variance * Arrays.stream(precisions).sum())
                        * (variance * Dense.dot(whitener, whitener));
        sum = accumulate(directError <= VALUE_ERROR);
        regression = FeatureRegression.of(sum.copy(), data);
    }

    /** Returns the log evidence, or NaN where the noise is too small for double precision. */
    public double value() {
        return regression == null ? Double.NaN : regression.fit().logLikelihood();
    }

    /** The value must be finite. */
    FeatureRegression regression() {
        return Objects.requireNonNull(regression);
    }

    private static FeatureBasis basis(BasisParameters setting, Workers workers) {
        double[] logWeights = setting.logWeights();
        return logWeights == null
                ? FeatureBasis.Tied.of(setting, workers)
                : new WeightedBasis(setting.basisCovariance(), logWeights, workers);
    }

    private WoodburyAccumulator accumulate(boolean direct) {
        int rank = setting.rank(), width = rank + FeatureRegression.SIDES;
        WoodburyAccumulator total = BlockSums.sum(
                data,
                rank,
                1,
                () -> new WoodburyAccumulator(rank, FeatureRegression.SIDES, false),
                (first, count, space, part) -> addBlock(first, Matrix.wrap(space[0], width, count), direct, part),
                WoodburyAccumulator::merge);
        return direct ? total.mapFeatures(rows -> Triangular.solve(basis.lower(), rows, data.workers())) : total;
    }

    private void addBlock(int first, Matrix panel, boolean direct, WoodburyAccumulator part) {
        double logDet = 0;
        int rank = setting.rank();
        Matrix features = panel.rowRange(0, rank);
        setting.kernel().fill(setting.points(), data.inputs().rowRange(first, panel.columns()), features);
        if (!direct) {
            Triangular.solve(basis.lower(), features, Workers.SERIAL);
        }
        for (int j = 0; j < panel.columns(); j++) {
            int row = first + j, at = panel.index(0, j);
            double missed = data.corrected() ? variance - Dense.dot(features, j, features, j) : 0;
            if (missed > 0) {
                isCorrected[row] = true;
                precisions[row] = 1 / (1 / precisions[row] + missed);
            }
            panel.set(rank, j, data.targets()[row]);
            panel.set(rank + 1, j, 1);
            ArrayLoops.INSTANCE.scale(Math.sqrt(precisions[row]), panel.data(), at, panel.data(), at, panel.rows());
            logDet -= Math.log(precisions[row]);
        }
        part.add(panel, logDet);
    }
}
