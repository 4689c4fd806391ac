package org.covsketch.distributed;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.covsketch.Options;
import org.covsketch.geometry.NeighborIndex;
import org.covsketch.gp.internal.NeighborPredictor;
import org.covsketch.gp.internal.Predictor;
import org.covsketch.gp.internal.TrainingRows;
import org.covsketch.kernel.internal.KernelCovariance;
import org.covsketch.lowrank.Factor;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.BigMatrix;
import org.covsketch.operator.Problem;
import org.covsketch.operator.Rounding;
import org.covsketch.residual.RowGroups;
import org.covsketch.residual.Scaffold;
import org.covsketch.residual.VecchiaFactor;
import org.covsketch.support.Lazy;
import org.covsketch.support.Memory;
import org.covsketch.support.Workers;

/** The two things that a task does with a cell under the neighbour residual: whiten its rows, and predict inside it. */
public record CellRegression(CellMap map, PortableModel model, int neighbors) {
    /** Twice as many as on one machine, since no refinement follows. They matter most in gaps of the data. */
    private static final int PREDICTION_NEIGHBORS = 4;

    /** Returns the summary of the cell's own rows. */
    public RowSummary summarise(SpatialCell cell) {
        var summary = new RowSummary(model.rank(), 1);
        CellPatch.forEach(
                cell.rows(),
                cell.conditionals(map, neighbors),
                CellPatch.mostRows(model.rank()),
                patch -> whiten(patch, summary));
        return summary;
    }

    /** Returns the map from points of this cell to what {@link PortableModel#predict} gives. It is fastest on many at once. */
    public UnaryOperator<Matrix> predictor(SpatialCell cell) {
        NeighborIndex index = cell.index(map);
        return points -> {
            int[] order = new NeighborIndex(map.scale(points), Workers.SERIAL).spatialOrder();
            Matrix sorted = points.selectRows(order), moments = Matrix.zeros(order.length, 2);
            int[] done = {0};
            CellPatch.forEach(
                    cell.rows(),
                    index.nearest(sorted, predictionNeighbors(), Workers.SERIAL),
                    CellPatch.mostRows(model.rank()),
                    patch -> {
                        Predictor local = leaningOn(patch.rows());
                        Workers.SERIAL.forRanges(patch.lists().length, Predictor.BLOCK, (_, count) -> {
                            Matrix block = local.predict(sorted.rowRange(done[0], count));
                            for (int i = 0; i < count; i++) {
                                moments.rowRange(order[done[0]++], 1).assign(block.rowRange(i, 1));
                            }
                        });
                    });
            return moments;
        };
    }

    /** Throws unless this machine can gather so many sites for {@link #export}. */
    public void requireRoom(long sites) {
        Memory.require(
                4.0 * (double) sites * (model.anchors().columns() + 4),
                "exporting " + sites + " training rows",
                "save the model instead");
    }

    /** Writes a model file that holds all the sites. Their features are computed as they are written. */
    public void export(List<double[]> sites, Path file) throws IOException {
        TrainingRows training = training(new WeightedRows(map.order().sort(sites)));
        BigMatrix features = BigMatrix.of(
                model.rank(),
                training.size(),
                (row, column, height, width) -> model.features(training.inputs().rowRange(column, width))
                        .rowRange(row, height));
        model.save(
                NeighborPredictor.of(model.lowRank(), training, features, predictionNeighbors(), predictionNeighbors()),
                file);
    }

    private void whiten(CellPatch patch, RowSummary summary) {
        TrainingRows rows = training(patch.rows());
        var k = new KernelCovariance(model.kernel(), rows.inputs());
        double[] diagonal = k.diagonal();
        var problem =
                new Problem(k, rows.noise(), diagonal, Rounding.of(k, diagonal), Options.defaults(), Workers.SERIAL);
        Factor factor = Factor.given(model.features(rows.inputs()));
        var residual = new VecchiaFactor(problem, RowGroups.single(scaffold(patch)), factor);
        Matrix space = Matrix.zeros(model.rank() + 1, BigMatrix.PANEL);
        Workers.SERIAL.forRanges(patch.lists().length, BigMatrix.PANEL, (first, count) -> {
            Matrix panel = space.columnRange(0, count);
            summary.add(panel, residual.whiten(first, factor, rows.sides(), panel));
        });
    }

    /** Only the last row of each list is conditioned. The others are neighbours, and nothing more. */
    private static Scaffold scaffold(CellPatch patch) {
        int[][] given = new int[patch.rows().size()][0];
        int[] visits = Arrays.stream(patch.lists())
                .mapToInt(list -> list[list.length - 1])
                .toArray();
        for (int i = 0; i < visits.length; i++) {
            given[visits[i]] = Arrays.copyOf(patch.lists()[i], patch.lists()[i].length - 1);
        }
        return new Scaffold(Arrays.stream(visits).sorted().toArray(), given, visits);
    }

    private Predictor leaningOn(WeightedRows rows) {
        TrainingRows training = training(rows);
        int count = Math.min(predictionNeighbors(), rows.size());
        return new NeighborPredictor(
                model.lowRank(),
                training,
                BigMatrix.of(model.features(training.inputs())),
                count,
                new Lazy<>(() -> count),
                new Lazy<>(() -> new NeighborIndex(map.scale(training.inputs()), Workers.SERIAL)));
    }

    private TrainingRows training(WeightedRows rows) {
        return new TrainingRows(rows.inputs(), Matrix.wrap(rows.targets(model.mean())), rows.noises(model.noise()));
    }

    private int predictionNeighbors() {
        return PREDICTION_NEIGHBORS * neighbors;
    }
}
