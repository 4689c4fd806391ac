package org.covsketch.gp.likelihood;

import static org.covsketch.support.Workers.SERIAL;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.covsketch.NumericalException;
import org.covsketch.inverse.internal.WoodburyAccumulator;
import org.covsketch.inverse.internal.WoodburyFit;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/**
 * The variational lower bound on the likelihood (Titsias, 2009) for fixed knots, streamed in panels of rows.
 *
 * <p>With LLᵀ the covariance of the knots, N the diagonal noise and V = N^−½ K(rows, knots) L⁻ᵀ, it is the likelihood of
 * C = N^½ (I + VVᵀ) N^½, less half of tr(N⁻¹K − VVᵀ). A is I + VᵀV.
 */
public final class LowRankLikelihood implements MarginalLikelihood {
    private static final int PANEL = 512;

    private final Observations data;
    private final Matrix sides;
    private final Knots knots;
    private final Workers workers;
    private final int rank;
    private @Nullable WoodburyFit fit;

    public LowRankLikelihood(Observations data, int[] spatialOrder, int mostKnots, Workers workers) {
        this.data = data;
        this.workers = workers.withListener((_, _) -> {});
        sides = data.sides();
        rank = Math.min(mostKnots, data.size());
        knots = new Knots(data.inputs()
                .selectRows(IntStream.range(0, rank)
                        .map(k -> spatialOrder[(int) ((k + 0.5) * data.size() / rank)])
                        .toArray()));
    }

    @Override
    public int rows() {
        return data.size();
    }

    @Override
    public Sums factor(Kernel kernel, double noise) {
        if (!knots.factor(kernel, workers)) {
            return Sums.failed(data);
        }
        WoodburyAccumulator.Panels panels = (first, out) -> new Panel(kernel, noise, first, out.columns()).store(out);
        try {
            fit = WoodburyAccumulator.of(rows(), rank, sides.columns(), false, panels, workers)
                    .finish(workers);
            return new Sums(rows(), fit.logDet(), fit.quadratics(), data.targetCount());
        } catch (NumericalException _) {
            return Sums.failed(data);
        }
    }

    @Override
    public double[] gradient(Kernel kernel, double noise, Matrix combinations) {
        Matrix core = Objects.requireNonNull(fit).core(), inner = Gemm.gram(Form.NT, core, workers);
        Matrix weights = fit.combine(combinations).weights();
        Matrix shrinkage = Dense.addToDiagonal(-1, Dense.mirrorLower(Cholesky.invert(core))); // A⁻¹ − I
        List<double[]> parts = new ArrayList<>(workers.map(
                Math.ceilDiv(rows(), PANEL),
                p -> new Panel(kernel, noise, p * PANEL, Math.min(PANEL, rows() - p * PANEL))
                        .gradient(combinations, weights, shrinkage)));

        // By the covariance of the knots: ½ L⁻ᵀ (A − 2I + A⁻¹ + wwᵀ) L⁻¹.
        Dense.add(1, shrinkage, Dense.addToDiagonal(-1, inner));
        Gemm.multiply(Form.NT, 0.5, weights, weights, 0.5, inner, SERIAL);
        parts.add(new double[kernel.parameters().size() + 1]);
        knots.addOwnGradient(kernel, inner, parts.getLast(), workers);
        return MarginalLikelihood.total(parts);
    }

    /** Consecutive rows of V and of the right-hand sides, all divided by the noise's standard deviation. */
    private final class Panel {
        final Kernel kernel;
        final double noise;
        final int first;
        final Matrix points;
        final double[] whitening;
        final double[] variances;
        final Matrix features;
        final Matrix whiteSides;

        Panel(Kernel kernel, double noise, int first, int size) {
            this.kernel = kernel;
            this.noise = noise;
            points = data.inputs().rowRange(first, size);
            this.first = first;
            whitening = IntStream.range(first, first + size)
                    .mapToDouble(i -> 1 / Math.sqrt(data.knownNoise()[i] + noise * data.noiseShares()[i]))
                    .toArray();
            variances = kernel.diagonal(points);
            features = Dense.scaleRows(
                    whitening,
                    knots.features(kernel, points, Matrix.zeros(rank, size)).transpose());
            whiteSides = Dense.scaleRows(whitening, sides.rowRange(first, size).copy());
        }

        /** Writes the rows to the columns of a panel, and returns their part of log det N plus the trace penalty. */
        double store(Matrix panel) {
            panel.rowRange(0, rank).assignTranspose(features);
            panel.rowRange(rank, sides.columns()).assignTranspose(whiteSides);
            double logDet = -Dense.dot(features, features);
            for (int i = 0; i < whitening.length; i++) {
                logDet += variances[i] * whitening[i] * whitening[i] - 2 * Math.log(whitening[i]);
            }
            return logDet;
        }

        double[] gradient(Matrix combinations, Matrix weights, Matrix shrinkage) {
            double[] gradient = new double[kernel.parameters().size() + 1];
            Matrix errors = Gemm.product(Form.NN, whiteSides, combinations, SERIAL);
            Gemm.multiply(Form.NN, -1, features, weights, 1, errors, SERIAL);
            Matrix byRows = Gemm.product(Form.NT, shrinkage, features, SERIAL);
            Matrix transposed = features.transpose();
            double[] squaredErrors = Dense.squaredNorms(errors.transpose());
            Matrix byDiagonal = Matrix.zeros(1, 1);
            for (int i = 0; i < whitening.length; i++) {
                double precision = whitening[i] * whitening[i];
                double unexplained = variances[i] * precision + Dense.dot(transposed, i, byRows, i);

                gradient[gradient.length - 1] +=
                        noise * data.noiseShares()[first + i] * precision * (1 - squaredErrors[i] - unexplained) / 2;
                kernel.addGradient(
                        points.rowRange(i, 1), points.rowRange(i, 1), byDiagonal.fill(precision / 2), gradient);
            }

            // By K(knots, rows): L⁻ᵀ ((A⁻¹ − I) Vᵀ − w·errorsᵀ) N^−½.
            Gemm.multiply(Form.NT, -1, weights, errors, 1, byRows, SERIAL);
            byRows.assignTranspose(Dense.scaleRows(whitening, features.assignTranspose(byRows)));
            knots.addCrossGradient(kernel, points, byRows, gradient);
            return gradient;
        }
    }
}
