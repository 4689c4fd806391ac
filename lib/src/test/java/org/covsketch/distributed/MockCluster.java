package org.covsketch.distributed;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.covsketch.distributed.ClusterLearning.Learned;
import org.covsketch.matrix.Matrix;

/** The steps that Spark takes with cells, in lists on one machine. */
record MockCluster(CellMap map, List<SpatialCell> cells, Replicates replicates) {

    /** Merges the rows into sites, and deals those into about so many cells, in batches of a given size. */
    static MockCluster of(List<double[]> rows, NoisyKernel law, int count, int batch) {
        List<Site> sites = new ArrayList<>();
        Site.merge(rows.stream().sorted(Arrays::compare).iterator()).forEachRemaining(sites::add);
        List<double[]> merged = sites.stream().map(Site::row).toList();
        var order = new SiteOrder(1);
        double share = CellMap.sampledShare(merged.size());
        var map = new CellMap(
                law,
                order,
                merged.stream().filter(row -> order.place(row) < share).toList(),
                merged.size(),
                count);
        Map<Integer, List<Offer>> offers = new TreeMap<>();
        for (int first = 0; first < merged.size(); first += batch) {
            map.deal(merged.subList(first, Math.min(merged.size(), first + batch)))
                    .forEach((cell, offer) ->
                            offers.computeIfAbsent(cell, _ -> new ArrayList<>()).addFirst(offer));
        }
        return new MockCluster(
                map,
                offers.values().stream().map(own -> new SpatialCell(map, own)).toList(),
                Site.replicates(sites.iterator()));
    }

    Learned learn(ClusterLearning learning, int evaluations) {
        double centre = learning.fromSample().law().mean();
        List<CellLikelihood> terms = cells.stream()
                .map(cell -> new CellLikelihood(map, cell, centre))
                .toList();
        Scattered<CellLikelihood> scattered = new Scattered<>() {
            @Override
            public <R extends Serializable> R reduce(Task<CellLikelihood, R> task, Merge<R> merge) {
                return terms.stream().map(task).reduce(merge).orElseThrow();
            }
        };
        return learning.fromAll(scattered, replicates, evaluations);
    }

    Conditioned condition(PortableModel basis, int neighbors) {
        RowSummary.Root root = cells.stream()
                .map(new CellRegression(map, basis, neighbors)::summarise)
                .reduce(RowSummary::merge)
                .orElseThrow()
                .root();
        return new Conditioned(
                cells,
                new CellRegression(map, basis.conditioned(root, Map.of()), neighbors),
                root.logLikelihood() + replicates.logDensity(basis.noise()));
    }

    record Conditioned(List<SpatialCell> cells, CellRegression regression, double logLikelihood) {

        /** Returns a column of means, and one of standard deviations with the noise. */
        Matrix predict(Matrix points) {
            int[] homes = regression.map().cellsOf(points);
            Matrix all = Matrix.zeros(points.rows(), 2);
            for (int cell : Arrays.stream(homes).distinct().toArray()) {
                int[] rows = IntStream.range(0, homes.length)
                        .filter(i -> homes[i] == cell)
                        .toArray();
                Matrix moments = regression.predictor(cells.get(cell)).apply(points.selectRows(rows));
                for (int i = 0; i < rows.length; i++) {
                    all.set(rows[i], 0, regression.model().mean() + moments.get(i, 0));
                    all.set(rows[i], 1, Math.sqrt(regression.model().noise() + moments.get(i, 1)));
                }
            }
            return all;
        }
    }
}
