package org.covsketch.mcmc.internal;

import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.covsketch.Options;
import org.covsketch.gp.internal.Predictor;
import org.covsketch.inverse.internal.WoodburySpectrum;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.mcmc.GridPoint;
import org.covsketch.support.Workers;

/**
 * Averages predictions over every draw of the grid model.
 *
 * <p>A point whose covariances with the eigenvectors are g has the mean Σ gⱼzⱼ/(λⱼ + κ) and the variance
 * v·(k(x,x) − Σ gⱼ²/(λⱼ + κ)), for the targets' coordinates z, the drawn variance v and κ = nugget + noise/v.
 */
record GridPredictor(Data data, Options options, List<GridPoint> grid, List<GridChain.Draw> draws) {
    /** The draws whose means are formed in one product. */
    private static final int DRAWS_A_BLOCK = 256;

    Mixture predict(Matrix points) {
        List<List<GridChain.Draw>> groups = List.copyOf(draws.stream()
                .collect(Collectors.groupingBy(GridChain.Draw::node, TreeMap::new, Collectors.toList()))
                .values());
        return Tasks.of(options, data.size())
                .mix(
                        points.rows(),
                        groups.stream().mapToDouble(List::size).toArray(),
                        (i, workers) -> moments(groups.get(i), points, workers));
    }

    /** Returns the means and variances of the mixture of draws that share a grid point. */
    private Matrix moments(List<GridChain.Draw> group, Matrix points, Workers workers) {
        Kernel kernel = grid.get(group.getFirst().node()).kernel();
        Decomposition decomposition = Decomposition.of(kernel, data, options, workers);
        WoodburySpectrum spectrum = decomposition.spectrum();
        int rank = spectrum.values().length, size = group.size();
        double[] meanWeights = new double[rank], explained = new double[rank];
        for (GridChain.Draw draw : group) {
            for (int j = 0; j < rank; j++) {
                meanWeights[j] += spectrum.coordinates()[j] * spectrum.gain(j, draw.ratio()) / size;
                explained[j] += draw.variance() * spectrum.gain(j, draw.ratio()) / size;
            }
        }
        double variance =
                group.stream().mapToDouble(GridChain.Draw::variance).average().orElseThrow();
        Matrix moments = Matrix.zeros(points.rows(), 2);
        workers.forRanges(points.rows(), Predictor.BLOCK, (first, count) -> {
            Matrix block = points.rowRange(first, count),
                    g = decomposition.projector().apply(block);
            moments.block(first, 0, count, 1)
                    .assign(Gemm.product(Form.TN, g, Matrix.wrap(meanWeights), Workers.SERIAL));
            double[] prior = kernel.diagonal(block), spread = spread(group, spectrum, meanWeights, g);
            Matrix scaled = Dense.scaleRows(explained, g.copy());
            for (int i = 0; i < count; i++) {
                moments.set(first + i, 1, Math.max(0, variance * prior[i] - Dense.dot(scaled, i, g, i)) + spread[i]);
            }
        });
        return moments;
    }

    /** Returns the variance of the draws' means at each point. */
    private static double[] spread(
            List<GridChain.Draw> group, WoodburySpectrum spectrum, double[] meanWeights, Matrix g) {
        double[] spread = new double[g.columns()];
        Workers.SERIAL.forRanges(group.size(), DRAWS_A_BLOCK, (first, count) -> {
            Matrix deviations = Matrix.zeros(meanWeights.length, count);
            for (int d = 0; d < count; d++) {
                for (int j = 0; j < meanWeights.length; j++) {
                    deviations.set(
                            j,
                            d,
                            spectrum.coordinates()[j]
                                            * spectrum.gain(
                                                    j, group.get(first + d).ratio())
                                    - meanWeights[j]);
                }
            }
            double[] squares = Dense.squaredNorms(Gemm.product(Form.TN, deviations, g, Workers.SERIAL));
            Arrays.setAll(spread, i -> spread[i] + squares[i] / group.size());
        });
        return spread;
    }
}
