package org.covsketch.gp.eigen;

import java.util.Arrays;
import org.covsketch.gp.internal.Predictor;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.matrix.internal.Triangular;
import org.covsketch.simd.ArrayLoops;
import org.covsketch.support.Workers;

/**
 * The gradient of a {@link BasisLikelihood}, from a second pass over the rows.
 *
 * <p>With a = P⁻¹(y − mean), the derivative of the evidence by P is G = (aaᵀ − P⁻¹)/2, which is never formed. The
 * derivative by a row's features f is a·w − A⁻¹f/r, where r is its noise, and by that noise it is G's diagonal entry g.
 * A corrected row's noise holds k(x,x) − fᵀf, which passes g on to the kernel and −2g·f to the features.
 */
public final class Differentiation {
    /** The largest rounding error that is accepted in each row's term of the gradient. */
    private static final double GRADIENT_ERROR = 1e-6;

    private static final ArrayLoops LOOPS = ArrayLoops.INSTANCE;

    private final BasisLikelihood at;
    private final Kernel kernel;
    private final Matrix points;
    private final Matrix inputs;
    private final int rank;
    private final boolean direct;
    private final boolean movesBasis;
    private final Matrix sensitivity;

    /** A⁻¹ and w, or on the direct route their equals for the kernel's entries: L⁻ᵀA⁻¹L⁻¹ and L⁻ᵀw. */
    private final Matrix uncertainty;

    private final Matrix weights;

    private Differentiation(BasisLikelihood at, boolean direct, boolean movesBasis) {
        this.at = at;
        this.direct = direct;
        this.movesBasis = movesBasis;
        kernel = at.setting.kernel();
        points = at.setting.points();
        inputs = at.data.inputs();
        rank = points.rows();
        Workers workers = at.data.workers();
        Matrix inverse = at.regression().uncertainty(),
                w = at.regression().fit().weights();
        sensitivity = at.regression().sensitivity(inverse);
        uncertainty = direct ? WeightedBasis.transform(at.whitener.transpose(), inverse, workers) : inverse;
        weights = direct ? Gemm.product(Form.TN, at.whitener, w, workers) : w;
    }

    /** Returns the gradient. The value must be finite. */
    public static Gradient gradient(BasisLikelihood at) {
        return new Differentiation(at, at.directError <= GRADIENT_ERROR * at.data.rows(), true).pass();
    }

    /** Returns the part of the gradient that belongs to the weights, for less than the whole costs. */
    static double[] byLogWeights(BasisLikelihood at) {
        return new Differentiation(at, false, false).pass().logWeights();
    }

    private Gradient pass() {
        Sums sums = BlockSums.sum(at.data, rank, 4, Sums::new, this::addBlock, Sums::add);
        if (at.data.corrected()) {
            Dense.add(-1, Dense.mirrorLower(sums.correction), sensitivity);
        }
        if (movesBasis) {
            Matrix point = points.rowRange(0, 1), byCovariance = at.basis.byCovariance(sensitivity);
            double byVariance = sums.byVariance
                    + BasisParameters.NUGGET
                            * Arrays.stream(Dense.diagonal(byCovariance)).sum();
            kernel.addGradient(point, point, Matrix.wrap(new double[] {byVariance}), sums.byKernel);
            // Each basis point appears in a row and in a column of K_BB.
            addEntries(points, Predictor.cross(kernel, points, points), byCovariance, 2, sums);
        }
        return new Gradient(
                sums.byKernel,
                at.setting.noise() * sums.byNoise,
                byPoints(sums.moments),
                at.basis.byLogWeights(sensitivity));
    }

    private void addBlock(int first, int count, double[][] space, Sums sums) {
        Matrix block = inputs.rowRange(first, count), entries = Matrix.wrap(space[0], rank, count);
        Matrix slopes = Matrix.wrap(space[1], rank, count), weighted = Matrix.wrap(space[2], rank, count);
        kernel.fill(points, block, entries);
        Matrix features = direct
                ? entries
                : Triangular.solve(
                        at.basis.lower(), Matrix.wrap(space[3], rank, count).assign(entries), Workers.SERIAL);
        Gemm.multiply(Form.NN, 1, uncertainty, features, 0, slopes, Workers.SERIAL);
        for (int j = 0; j < count; j++) {
            int row = first + j, start = j * rank;
            double precision = at.precisions[row];
            double a =
                    precision * (at.data.targets()[row] - at.regression().mean() - Dense.dot(features, j, weights, 0));
            double g = (a * a - precision * (1 - precision * Dense.dot(features, j, slopes, j))) / 2;
            sums.byNoise += g;
            LOOPS.scale(-precision, slopes.data(), start, slopes.data(), start, rank);
            LOOPS.axpy(a, weights.data(), weights.index(0, 0), slopes.data(), start, rank);
            if (at.data.corrected()) {
                double passed = at.isCorrected[row] ? g : 0;
                sums.byVariance += passed;
                LOOPS.scale(passed, features.data(), start, weighted.data(), start, rank);
                LOOPS.axpy(-2, weighted.data(), start, slopes.data(), start, rank);
            }
        }
        if (at.data.corrected()) {
            Gemm.addLower(Form.NT, 1, weighted, features, sums.correction, Workers.SERIAL);
        }
        if (movesBasis) {
            addEntries(
                    block,
                    entries,
                    direct ? slopes : Triangular.solveTransposed(at.basis.lower(), slopes, Workers.SERIAL),
                    1,
                    sums);
        }
    }

    /** Passes the derivatives by the entries k(B, others) on to the kernel and to B, and overwrites them. */
    private void addEntries(Matrix others, Matrix entries, Matrix slopes, double multiplicity, Sums sums) {
        kernel.addGradient(points, others, slopes, sums.byKernel);
        multiply(slopes.data(), entries.data(), rank * others.rows());
        Gemm.multiply(Form.NN, multiplicity, slopes, offsetsAndOnes(others), 1, sums.moments, Workers.SERIAL);
    }

    private static void multiply(double[] values, double[] factors, int length) {
        for (int i = 0; i < length; i++) {
            values[i] *= factors[i];
        }
    }

    /** The derivative of k(b, x) by b is k·(x − b)/length². */
    private Matrix byPoints(Matrix moments) {
        int d = points.columns();
        double[] lengths = Kernels.lengths(kernel, points);
        Matrix offsets = offsetsAndOnes(points), slopes = Matrix.zeros(rank, d);
        for (int k = 0; k < d; k++) {
            for (int j = 0; j < rank; j++) {
                slopes.set(j, k, (moments.get(j, k) - moments.get(j, d) * offsets.get(j, k)) / lengths[k] / lengths[k]);
            }
        }
        return slopes;
    }

    /** Measures from the first training row, so that an offset common to the inputs costs no accuracy. */
    private Matrix offsetsAndOnes(Matrix others) {
        Matrix offsets = Matrix.zeros(others.rows(), others.columns() + 1);
        double[] from = others.data(), to = offsets.data();
        for (int k = 0; k < others.columns(); k++) {
            double origin = inputs.get(0, k);
            for (int i = 0, source = others.index(0, k), target = offsets.index(0, k); i < others.rows(); i++) {
                to[target + i] = from[source + i] - origin;
            }
        }
        offsets.columnRange(others.columns(), 1).fill(1);
        return offsets;
    }

    /** The derivatives by the basis points, and by the logarithms of the kernel's parameters, noise and free weights. */
    @SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
    public record Gradient(double[] kernel, double noise, Matrix points, double[] logWeights) {}

    /** What some of the rows add to the gradient. */
    private final class Sums {
        final double[] byKernel = new double[kernel.parameters().size()];

        /** For each basis point, Σ slope·k·[x 1]. */
        final Matrix moments = Matrix.zeros(rank, points.columns() + 1);

        /** Σ g·ffᵀ over the corrected rows. */
        final Matrix correction = at.data.corrected() ? Matrix.zeros(rank, rank) : Matrix.zeros(0, 0);

        double byNoise;
        double byVariance;

        void add(Sums other) {
            LOOPS.axpy(1, other.byKernel, 0, byKernel, 0, byKernel.length);
            Dense.add(1, other.moments, moments);
            Dense.add(1, other.correction, correction);
            byNoise += other.byNoise;
            byVariance += other.byVariance;
        }
    }
}
