package org.covsketch.residual;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.covsketch.geometry.Bisection;
import org.covsketch.geometry.ScaledPoints;
import org.covsketch.geometry.SinglePoints;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.residual.RowGroups.Group;
import org.covsketch.simd.SingleTileLoops;
import org.covsketch.support.Workers;

/**
 * The groups of a Vecchia factor, made one at a time, for learning from a sample of them. Where {@link DenseGroups} scans all
 * earlier rows for a group's neighbours, this looks only in the earlier cells whose rows are nearest on average.
 */
public final class NearbyGroups {
    private static final int CANDIDATES_A_NEIGHBOR = 8, FEWEST_CELLS = 8;

    /** A row's distances count in units of that to this neighbour, so that rows in sparse parts get their share. */
    private static final int UNIT_NEIGHBOR = 8;

    private final int[] order;
    private final int cell;

    /** A column for each place in the order, and one for each cell. */
    private final Matrix coordinates, centres;

    /** The mean squared distance of each cell's rows from its centre. */
    private final double[] spreads;

    /**
     * Cuts each level of the rows into cells of near rows.
     *
     * @param order the rows, which are reordered within their levels
     * @param levels where each level begins, a multiple of the cell's size, and where the last one ends
     */
    public NearbyGroups(ScaledPoints points, int[] order, int[] levels, int cell, Workers workers) {
        this.order = order;
        this.cell = cell;
        workers.forEach(levels.length - 1, fromEnd -> {
            int level = levels.length - 2 - fromEnd;
            int[] rows = Arrays.copyOfRange(order, levels[level], levels[level + 1]);
            System.arraycopy(
                    Bisection.alongPrincipalAxes(points, rows, cell, Workers.SERIAL),
                    0,
                    order,
                    levels[level],
                    rows.length);
        });
        coordinates = points.coordinates(order, SinglePoints.LARGEST).transpose();
        spreads = new double[Math.ceilDiv(order.length, cell)];
        centres = Matrix.zeros(coordinates.rows(), spreads.length);
        workers.forRanges(order.length, cell, (first, count) -> {
            double[] centre = centre(first, count);
            System.arraycopy(centre, 0, centres.data(), centres.index(0, first / cell), centre.length);
            for (int place = first; place < first + count; place++) {
                spreads[first / cell] += squaredDistance(centre, coordinates, place) / count;
            }
        });
    }

    /** Returns levels for so many rows, each ending about so many times as late as the one before. */
    public static int[] levels(int rows, int cell, int growth) {
        return IntStream.concat(
                        IntStream.of(0, rows),
                        IntStream.iterate(rows / growth / cell, cells -> cells > 0, cells -> cells / growth)
                                .map(cells -> cells * cell))
                .sorted()
                .toArray();
    }

    /** Returns the row at each place, not a copy. */
    public int[] order() {
        return order;
    }

    /** Returns the rows at some places, after the first few of all, which show the long range, and their nearest earlier ones. */
    public Group group(int first, int own, int knots, int neighbors) {
        int count = Math.min(first, knots + neighbors);
        int[] members = new int[count + own];
        Arrays.setAll(members, p -> order[p < count ? p : first + p - count]);
        if (count < first && neighbors > 0) {
            double[] centre = centre(first, own);
            int[] candidates = candidates(centre, knots, first, neighbors), chosen = new int[neighbors];
            float[] scores = scores(
                    about(centre, candidates),
                    about(centre, IntStream.range(first, first + own).toArray()));
            Proximity.chooseLowest(scores, scores.length, neighbors, chosen);
            for (int p = 0; p < neighbors; p++) {
                members[knots + p] = order[candidates[chosen[p]]];
            }
        }
        return new Group(members, own);
    }

    /** Returns the places, from a start to an end, of the cells that are nearest to a point. */
    private int[] candidates(double[] point, int start, int end, int neighbors) {
        int skipped = start / cell;
        float[] scores = new float[Math.ceilDiv(end, cell) - skipped];
        for (int c = 0; c < scores.length; c++) {
            scores[c] = (float) (squaredDistance(point, centres, skipped + c) + spreads[skipped + c]);
        }
        int[] cells =
                new int[Math.min(scores.length, Math.max(FEWEST_CELLS, CANDIDATES_A_NEIGHBOR * neighbors / cell))];
        Proximity.chooseLowest(scores, scores.length, cells.length, cells);
        int[] places = new int[cells.length * cell];
        int count = 0;
        for (int c : cells) {
            for (int place = Math.max(start, (skipped + c) * cell);
                    place < Math.min(end, (skipped + c + 1) * cell);
                    place++) {
                places[count++] = place;
            }
        }
        return Arrays.copyOf(places, count);
    }

    /** Returns each candidate's least squared distance to one of the own rows, in that row's unit. */
    private static float[] scores(Matrix candidates, Matrix own) {
        double[] norms = Dense.squaredNorms(candidates),
                ownNorms = Dense.squaredNorms(own),
                gaps = new double[norms.length];
        double[] products =
                Gemm.product(Form.TN, candidates, own, Workers.SERIAL).data();
        float[] scores = new float[norms.length];
        Arrays.fill(scores, Float.POSITIVE_INFINITY);
        for (int j = 0; j < ownNorms.length; j++) {
            for (int i = 0; i < gaps.length; i++) {
                gaps[i] = Math.abs(norms[i] + ownNorms[j] - 2 * products[j * gaps.length + i]);
            }
            // Equal rows are apart by the rounding of the products.
            double weight = 1 / (unit(gaps) + 1e-12 * ownNorms[j] + SingleTileLoops.SMALLEST);
            for (int i = 0; i < gaps.length; i++) {
                scores[i] = Math.min(scores[i], (float) (weight * gaps[i]));
            }
        }
        return scores;
    }

    private static double unit(double[] gaps) {
        double[] least = new double[Math.min(UNIT_NEIGHBOR, gaps.length)];
        Arrays.fill(least, Double.POSITIVE_INFINITY);
        for (double gap : gaps) {
            for (int k = least.length - 1; k >= 0 && gap < least[k]; k--) {
                least[k] = k > 0 && gap < least[k - 1] ? least[k - 1] : gap;
            }
        }
        return least[least.length - 1];
    }

    private double[] centre(int first, int count) {
        Matrix shares = Matrix.zeros(count, 1).fill(1.0 / count);
        return Gemm.product(Form.NN, coordinates.columnRange(first, count), shares, Workers.SERIAL)
                .data();
    }

    private Matrix about(double[] centre, int[] places) {
        double[] offsets = new double[centre.length * places.length], all = coordinates.data();
        for (int p = 0; p < places.length; p++) {
            for (int k = 0, from = places[p] * centre.length; k < centre.length; k++) {
                offsets[p * centre.length + k] = all[from + k] - centre[k];
            }
        }
        return Matrix.wrap(offsets, centre.length, places.length);
    }

    private static double squaredDistance(double[] point, Matrix columns, int column) {
        double sum = 0;
        for (int k = 0, at = column * point.length; k < point.length; k++) {
            double gap = columns.data()[at + k] - point[k];
            sum += gap * gap;
        }
        return sum;
    }
}
