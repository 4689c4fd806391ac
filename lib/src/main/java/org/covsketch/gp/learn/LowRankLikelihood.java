package org.covsketch.gp.learn;

import static org.covsketch.support.Workers.SERIAL;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.matrix.internal.Triangular;
import org.covsketch.support.Workers;

/**
 * The variational lower bound on the likelihood (Titsias, 2009) for fixed knots, streamed in panels of rows.
 *
 * <p>With LLᵀ the covariance of the knots, N the diagonal noise and V = N^−½ K(rows, knots) L⁻ᵀ, it is the likelihood of
 * C = N^½ (I + VVᵀ) N^½, less half of tr(N⁻¹K − VVᵀ). Everything goes through A = I + VᵀV.
 */
final class LowRankLikelihood implements MarginalLikelihood {
    /** The knots are observed with this relative noise. The bound stays a bound, and close knots do no harm. */
    private static final double KNOT_NOISE = 1e-8;

    private static final int PANEL = 512;

    /** Partial sums, each of its own matrix: enough to share among threads, and fixed so that results repeat. */
    private static final int MOST_SHARES = 16;

    private final Observations data;
    private final Matrix sides;
    private final Matrix knots;
    private final Workers workers;
    private final int rank;
    private final Matrix knotFactor;
    private final Matrix inner;
    private final Matrix innerFactor;
    private final Matrix solved;

    LowRankLikelihood(Observations data, int[] spatialOrder, int mostKnots, Workers workers) {
        this.data = data;
        this.workers = workers;
        sides = data.targetsAndOnes();
        rank = Math.min(mostKnots, data.size());
        knots = data.inputs()
                .selectRows(IntStream.range(0, rank)
                        .map(k -> spatialOrder[(int) ((k + 0.5) * data.size() / rank)])
                        .toArray());
        knotFactor = Matrix.zeros(rank, rank);
        inner = Matrix.zeros(rank, rank);
        innerFactor = Matrix.zeros(rank, rank);
        solved = Matrix.zeros(rank, 2);
    }

    @Override
    public int rows() {
        return data.size();
    }

    @Override
    public Sums factor(Kernel kernel, double noise) {
        kernel.fill(knots, knots, knotFactor);
        if (Cholesky.factor(withKnotNoise(knotFactor), SERIAL) < rank) {
            return Sums.FAILED;
        }
        int shares = Math.min(MOST_SHARES, panels());
        var total = new Moments();
        workers.map(shares, share -> {
                    var moments = new Moments();
                    for (int panel = share; panel < panels(); panel += shares) {
                        moments.add(new Panel(kernel, noise, panel));
                    }
                    return moments;
                })
                .forEach(total::add);
        Dense.mirrorLower(Dense.addToDiagonal(1, inner.assign(total.gram)));
        if (Cholesky.factor(innerFactor.assign(inner), SERIAL) < rank) {
            return Sums.FAILED;
        }
        Cholesky.solve(innerFactor, solved.assign(total.projected), SERIAL);
        return total.sums.plus(Sums.of(Cholesky.logDet(innerFactor), Dense.scale(-1, total.projected), solved));
    }

    @Override
    public double[] gradient(Kernel kernel, double noise, double mean, double scale) {
        Matrix weights = MarginalLikelihood.centred(solved, mean);
        Matrix shrinkage = Dense.addToDiagonal(-1, Dense.mirrorLower(Cholesky.invert(innerFactor))); // A⁻¹ − I
        List<double[]> parts = new ArrayList<>(workers.map(
                panels(), panel -> new Panel(kernel, noise, panel).gradient(mean, scale, weights, shrinkage)));

        // By the covariance of the knots: ½ L⁻ᵀ (A − 2I + A⁻¹ + wwᵀ/scale) L⁻¹.
        Dense.add(1, shrinkage, Dense.addToDiagonal(-1, inner));
        Gemm.multiply(Form.NT, 0.5 / scale, weights, weights, 0.5, inner, SERIAL);
        Matrix byKnots = Triangular.solveTransposed(knotFactor, inner, workers).transpose();
        Triangular.solveTransposed(knotFactor, byKnots, workers);
        parts.add(new double[kernel.parameters().size() + 1]);
        kernel.addGradient(knots, knots, withKnotNoise(byKnots), parts.getLast());
        return MarginalLikelihood.total(parts, kernel);
    }

    private int panels() {
        return Math.ceilDiv(rows(), PANEL);
    }

    private static Matrix withKnotNoise(Matrix square) {
        for (int i = 0; i < square.rows(); i++) {
            square.add(i, i, KNOT_NOISE * square.get(i, i));
        }
        return square;
    }

    /** Consecutive rows of V and of the right-hand sides, all divided by the noise's standard deviation. */
    private final class Panel {
        final Kernel kernel;
        final double noise;
        final Matrix points;
        final double[] whitening;
        final double[] variances;
        final Matrix features;
        final Matrix whiteSides;

        Panel(Kernel kernel, double noise, int index) {
            this.kernel = kernel;
            this.noise = noise;
            int first = index * PANEL;
            int size = Math.min(PANEL, rows() - first);
            points = data.inputs().rowRange(first, size);
            whitening = Arrays.stream(data.knownNoise(), first, first + size)
                    .map(known -> 1 / Math.sqrt(noise + known))
                    .toArray();
            variances = kernel.diagonal(points);
            features = Matrix.zeros(size, rank);
            kernel.fill(points, knots, features);
            Dense.scaleRows(whitening, Triangular.solveRows(knotFactor, features, SERIAL));
            whiteSides = Dense.scaleRows(whitening, sides.rowRange(first, size).copy());
        }

        Sums sums() {
            double complexity = -Dense.dot(features, features);
            for (int i = 0; i < whitening.length; i++) {
                complexity += variances[i] * whitening[i] * whitening[i] - 2 * Math.log(whitening[i]);
            }
            return Sums.of(complexity, whiteSides, whiteSides);
        }

        double[] gradient(double mean, double scale, Matrix weights, Matrix shrinkage) {
            double[] gradient = new double[kernel.parameters().size() + 1];
            Matrix errors = MarginalLikelihood.centred(whiteSides, mean);
            Gemm.multiply(Form.NN, -1, features, weights, 1, errors, SERIAL);
            Matrix byRows = Gemm.product(Form.NT, shrinkage, features, SERIAL);
            Matrix transposed = features.transpose();
            Matrix byDiagonal = Matrix.zeros(1, 1);
            for (int i = 0; i < whitening.length; i++) {
                double precision = whitening[i] * whitening[i];
                double unexplained = variances[i] * precision + Dense.dot(transposed, i, byRows, i);
                double error = errors.get(i, 0);
                gradient[gradient.length - 1] += noise * precision * (1 - error * error / scale - unexplained) / 2;
                kernel.addGradient(
                        points.rowRange(i, 1), points.rowRange(i, 1), byDiagonal.fill(precision / 2), gradient);
            }

            // By K(knots, rows): L⁻ᵀ ((A⁻¹ − I) Vᵀ − w·errorsᵀ/scale) N^−½.
            Gemm.multiply(Form.NT, -1 / scale, weights, errors, 1, byRows, SERIAL);
            Triangular.solveTransposed(knotFactor, byRows, SERIAL);
            kernel.addGradient(points, knots, Dense.scaleRows(whitening, features.assignTranspose(byRows)), gradient);
            return gradient;
        }
    }

    /** What the value needs of some panels: VᵀV, Vᵀ times the right-hand sides, and the sums for the noise alone. */
    private final class Moments {
        final Matrix gram = Matrix.zeros(rank, rank);
        final Matrix projected = Matrix.zeros(rank, 2);
        Sums sums = new Sums(0, 0, 0, 0);

        void add(Panel panel) {
            Gemm.addLower(Form.TN, 1, panel.features, panel.features, gram, SERIAL);
            Gemm.multiply(Form.TN, 1, panel.features, panel.whiteSides, 1, projected, SERIAL);
            sums = sums.plus(panel.sums());
        }

        void add(Moments other) {
            Dense.add(1, other.gram, gram);
            Dense.add(1, other.projected, projected);
            sums = sums.plus(other.sums);
        }
    }
}
