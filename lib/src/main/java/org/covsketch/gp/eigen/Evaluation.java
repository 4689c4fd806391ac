package org.covsketch.gp.eigen;

import java.util.Arrays;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.matrix.internal.Triangular;
import org.covsketch.simd.ArrayLoops;
import org.covsketch.support.Workers;

/**
 * The evidence at one setting: a first pass over the rows gives the value, and a second the gradient.
 *
 * <p>Both passes can work on the kernel's entries K_BX and apply L⁻¹ afterwards, to matrices of rank × rank. That takes
 * 3n·rank² flops in all, half of what working on the features takes, but magnifies rounding by ‖L⁻¹‖². Each pass does so
 * only where that is harmless.
 */
public final class Evaluation {
    /** The rounding that may be added to the log evidence. */
    private static final double VALUE_ERROR = 1e-3;

    /** The rounding that may be added to each row's part in the gradient. */
    private static final double GRADIENT_ERROR = 1e-6;

    final BasisLikelihood evidence;
    final BasisParameters setting;
    final FeatureBasis basis;

    /** L⁻¹. */
    final Matrix whitener;

    /** The diagonal of R⁻¹. */
    final double[] precisions;

    /** Whether each row's noise holds a part of the kernel that the features miss. */
    final boolean[] isCorrected;

    /** [F y 1]ᵀR⁻¹[F y 1]. */
    final Matrix gram;

    final double logNormaliser;
    final FeatureRegression projection;

    private final double variance;
    private final double directError;

    Evaluation(BasisLikelihood evidence, BasisParameters setting) {
        this.evidence = evidence;
        this.setting = setting;
        Workers workers = evidence.workers();
        variance = setting.variance();
        basis = FeatureBasis.of(setting, workers);
        whitener = Triangular.solve(basis.lower(), Matrix.identity(setting.rank()), workers);
        precisions = new double[evidence.rows()];
        Arrays.setAll(precisions, i -> 1 / (setting.noise() + evidence.knownNoise()[i]));
        isCorrected = new boolean[evidence.rows()];
        directError = evidence.corrected()
                ? Double.POSITIVE_INFINITY
                : Math.ulp(0.5)
                        * (variance * Arrays.stream(precisions).sum())
                        * (variance * Dense.dot(whitener, whitener));
        gram = gram(directError <= VALUE_ERROR);
        logNormaliser = Arrays.stream(precisions)
                .map(precision -> Math.log(2 * Math.PI / precision))
                .sum();
        projection = FeatureRegression.of(gram, logNormaliser, evidence.learnsMean(), workers);
    }

    /** Returns the log evidence, or NaN where the noise is too small for double precision. */
    public double value() {
        return projection.logEvidence();
    }

    /** Makes the second pass. The value must be finite. */
    public Gradient gradient() {
        return new Differentiation(this, directError <= GRADIENT_ERROR * evidence.rows(), true).gradient();
    }

    /** Returns the part of the gradient that belongs to the weights, for less than the whole costs. */
    double[] byLogWeights() {
        return new Differentiation(this, false, false).gradient().logWeights();
    }

    private Matrix gram(boolean direct) {
        int rank = setting.rank(), width = rank + FeatureRegression.SIDES;
        Matrix sum = Dense.mirrorLower(BlockSums.sum(
                evidence,
                rank,
                1,
                () -> Matrix.zeros(width, width),
                (first, count, space, part) -> addBlock(first, Matrix.wrap(space[0], width, count), direct, part),
                (total, part) -> Dense.add(1, part, total)));
        if (direct) {
            Triangular.solve(basis.lower(), sum.rowRange(0, rank), evidence.workers());
            Triangular.solveRows(basis.lower(), sum.columnRange(0, rank), evidence.workers());
        }
        return sum;
    }

    private void addBlock(int first, Matrix panel, boolean direct, Matrix sum) {
        int rank = setting.rank();
        Matrix features = panel.rowRange(0, rank);
        setting.kernel().fill(setting.points(), evidence.inputs().rowRange(first, panel.columns()), features);
        if (!direct) {
            Triangular.solve(basis.lower(), features, Workers.SERIAL);
        }
        for (int j = 0; j < panel.columns(); j++) {
            int row = first + j, at = panel.index(0, j);
            double missed = evidence.corrected() ? variance - Dense.dot(features, j, features, j) : 0;
            if (missed > 0) {
                isCorrected[row] = true;
                precisions[row] = 1 / (1 / precisions[row] + missed);
            }
            panel.set(rank, j, evidence.targets()[row]);
            panel.set(rank + 1, j, 1);
            ArrayLoops.INSTANCE.scale(Math.sqrt(precisions[row]), panel.data(), at, panel.data(), at, panel.rows());
        }
        Gemm.addLower(Form.NT, 1, panel, panel, sum, Workers.SERIAL);
    }
}
