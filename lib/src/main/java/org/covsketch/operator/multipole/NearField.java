package org.covsketch.operator.multipole;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.simd.ArrayLoops;
import org.covsketch.simd.SmallProductLoops;
import org.covsketch.support.Workers;

/**
 * The part of a product that is exact. The sites of a box's partners are gathered into tall tiles, and each entry serves
 * both triangles. Tasks run in rounds, within which no two write to the same site, so every sum has a fixed order.
 */
final class NearField {
    private static final int TILE_ROWS = 128;
    private static final int TILE_COLUMNS = 32;

    /** From this many columns of weights on, two matrix products beat a pass over the tile for each. */
    private static final int MANY_COLUMNS = 8;

    private static final long ENTRIES_PER_TASK = 1 << 17;

    /** A pair is turned round if its first box has this many times the sites of its second, to keep tiles tall. */
    private static final int LOPSIDED = 4;

    private final Kernel kernel;
    private final BoxTree tree;
    private final BoxPairs pairs = new BoxPairs();
    private final List<List<PairRun>> rounds = new ArrayList<>();

    NearField(Interactions interactions) {
        kernel = interactions.kernel.kernel();
        tree = interactions.tree;
        for (int i = 0; i < interactions.near.size(); i++) {
            Box a = tree.box(interactions.near.first(i)), b = tree.box(interactions.near.second(i));
            boolean turn = a.count / LOPSIDED > b.count;
            pairs.add(turn ? b.number : a.number, turn ? a.number : b.number);
        }
        pairs.sort();
        List<PairRun> waiting = tasks();
        while (!waiting.isEmpty()) {
            List<PairRun> round = new ArrayList<>(), later = new ArrayList<>();
            BitSet written = new BitSet(tree.sites.count());
            waiting.forEach(task -> (claim(task, written) ? round : later).add(task));
            rounds.add(round);
            waiting = later;
        }
    }

    /** Adds the near field of each column of weights on the sites. */
    void addTo(Matrix field, Matrix weights, Workers workers) {
        for (List<PairRun> round : rounds) {
            workers.forEach(
                    round.size(),
                    () -> new TileWork(weights.columns()),
                    (work, i) -> work.run(round.get(i), weights, field));
        }
    }

    private List<PairRun> tasks() {
        List<PairRun> tasks = new ArrayList<>();
        long entries = 0;
        for (int first = 0, end = 1; end <= pairs.size(); end++) {
            entries += (long) tree.box(pairs.first(end - 1)).count * tree.box(pairs.second(end - 1)).count;
            if (end == pairs.size() || (entries >= ENTRIES_PER_TASK && pairs.first(end) != pairs.first(end - 1))) {
                tasks.add(new PairRun(first, end));
                first = end;
                entries = 0;
            }
        }
        return tasks;
    }

    /** Marks the sites that a task writes, unless one of them is marked already. */
    private boolean claim(PairRun task, BitSet written) {
        for (int i = task.first; i < task.end; i++) {
            if (isMarked(tree.box(pairs.first(i)), written) || isMarked(tree.box(pairs.second(i)), written)) {
                return false;
            }
        }
        for (int i = task.first; i < task.end; i++) {
            for (Box box : List.of(tree.box(pairs.first(i)), tree.box(pairs.second(i)))) {
                written.set(box.first, box.end());
            }
        }
        return true;
    }

    private static boolean isMarked(Box box, BitSet sites) {
        return !sites.get(box.first, box.end()).isEmpty();
    }

    private record PairRun(int first, int end) {}

    /** One thread's tile. Its columns are sites of one box, and its rows are sites of that box's partners. */
    private final class TileWork {
        private final int[] rowSites = new int[TILE_ROWS];
        private final Matrix rowPlaces = Matrix.zeros(TILE_ROWS, tree.axes());
        private final double[] tile = new double[TILE_ROWS * TILE_COLUMNS];
        private final double[] rowWeights, rowField, columnWeights, product;

        TileWork(int sides) {
            rowWeights = new double[TILE_ROWS * sides];
            rowField = new double[TILE_ROWS * sides];
            columnWeights = new double[TILE_COLUMNS * sides];
            product = new double[TILE_ROWS * sides];
        }

        void run(PairRun task, Matrix weights, Matrix field) {
            int rows = 0;
            for (int i = task.first; i < task.end; i++) {
                Box box = tree.box(pairs.first(i)), partner = tree.box(pairs.second(i));
                for (int site = partner.first; site < partner.end(); site++) {
                    if (rows == TILE_ROWS) {
                        addRows(box, rows, weights, field);
                        rows = 0;
                    }
                    rowSites[rows++] = site;
                }
                if (i + 1 == task.end || pairs.first(i + 1) != box.number) {
                    addRows(box, rows, weights, field);
                    rows = 0;
                }
            }
        }

        private void addRows(Box box, int rows, Matrix weights, Matrix field) {
            int sides = weights.columns();
            boolean many = sides >= MANY_COLUMNS;
            gatherRows(box, rows, weights, many ? sides : 1, many ? 1 : rows);
            Arrays.fill(rowField, 0, rows * sides, 0);
            for (int first = box.first; first < box.end(); first += TILE_COLUMNS) {
                int columns = Math.min(TILE_COLUMNS, box.end() - first);
                Matrix columnPlaces = tree.sites.places.rowRange(first, columns);
                kernel.fill(rowPlaces.rowRange(0, rows), columnPlaces, Matrix.wrap(tile, rows, columns));
                if (many) {
                    multiplyAtOnce(rows, weights.rowRange(first, columns), field.rowRange(first, columns));
                } else {
                    multiplyInTurn(rows, weights.rowRange(first, columns), field.rowRange(first, columns));
                }
            }
            double[] out = field.data();
            for (int side = 0; side < sides; side++) {
                for (int i = 0, at = field.index(0, side); i < rows; i++) {
                    out[at + rowSites[i]] += rowField[side * rows + i];
                }
            }
        }

        /** The box's own sites get no weight as rows, since their tile holds both triangles already. */
        private void gatherRows(Box box, int rows, Matrix weights, int rowStep, int sideStep) {
            double[] places = rowPlaces.data(), in = weights.data();
            for (int axis = 0; axis < tree.axes(); axis++) {
                for (int i = 0; i < rows; i++) {
                    places[axis * TILE_ROWS + i] = tree.sites.coordinate(rowSites[i], axis);
                }
            }
            for (int side = 0; side < weights.columns(); side++) {
                for (int i = 0, at = weights.index(0, side); i < rows; i++) {
                    boolean own = rowSites[i] >= box.first && rowSites[i] < box.end();
                    rowWeights[i * rowStep + side * sideStep] = own ? 0 : in[at + rowSites[i]];
                }
            }
        }

        private void multiplyInTurn(int rows, Matrix weights, Matrix field) {
            for (int side = 0; side < weights.columns(); side++) {
                for (int j = 0, at = side * rows; j < weights.rows(); j++) {
                    double weight = weights.data()[weights.index(j, side)];
                    field.data()[field.index(j, side)] +=
                            ArrayLoops.INSTANCE.axpyDot(weight, tile, j * rows, rowField, at, rowWeights, at, rows);
                }
            }
        }

        private void multiplyAtOnce(int rows, Matrix weights, Matrix field) {
            int columns = weights.rows(), sides = weights.columns();
            Matrix.wrap(columnWeights, columns, sides).assign(weights);
            SmallProductLoops.INSTANCE.multiply(rows, sides, columns, tile, columnWeights, 1, columns, product);
            ArrayLoops.INSTANCE.axpy(1, product, 0, rowField, 0, rows * sides);
            SmallProductLoops.INSTANCE.multiply(sides, columns, rows, rowWeights, tile, 1, rows, product);
            for (int side = 0; side < sides; side++) {
                for (int j = 0; j < columns; j++) {
                    field.data()[field.index(j, side)] += product[j * sides + side];
                }
            }
        }
    }
}
