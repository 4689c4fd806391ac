package org.covsketch.distributed;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.covsketch.geometry.ScaledPoints;
import org.covsketch.support.Mean;

/** A node of a k-d tree that covers all of space: a box, which is either one cell or cut in two. */
final class Region implements Serializable {
    private static final long serialVersionUID = 1;

    private final double[] lower;
    private final double[] upper;
    private final int firstCell;

    /** None, or the parts below and above the cut. */
    private final Region[] halves;

    private final int dimension;

    private Region(ScaledPoints sample, int[] rows, double rowsACell, double[] lower, double[] upper, int firstCell) {
        this.lower = lower;
        this.upper = upper;
        this.firstCell = firstCell;
        long cells = Math.round(rows.length / rowsACell);
        dimension = cells < 2 ? -1 : widest(sample, rows);
        if (dimension < 0) {
            halves = new Region[0];
            return;
        }
        int across = dimension;
        double cut = cut(
                Arrays.stream(rows)
                        .mapToDouble(row -> sample.coordinate(row, across))
                        .sorted()
                        .toArray(),
                (int) (rows.length * (cells / 2) / cells));
        int[] below = Arrays.stream(rows)
                .filter(row -> sample.coordinate(row, across) < cut)
                .toArray();
        int[] above = Arrays.stream(rows)
                .filter(row -> sample.coordinate(row, across) >= cut)
                .toArray();
        var first = new Region(sample, below, rowsACell, lower, with(upper, across, cut), firstCell);
        halves = new Region[] {
            first, new Region(sample, above, rowsACell, with(lower, across, cut), upper, first.endCell())
        };
    }

    /** Cuts space into about so many cells, with equal shares of a sample. */
    static Region of(ScaledPoints sample, int cells) {
        double[] lower = new double[sample.dimensions()], upper = new double[sample.dimensions()];
        Arrays.fill(lower, Double.NEGATIVE_INFINITY);
        Arrays.fill(upper, Double.POSITIVE_INFINITY);
        return new Region(
                sample, IntStream.range(0, sample.size()).toArray(), (double) sample.size() / cells, lower, upper, 0);
    }

    /** Returns the number after that of its last cell. */
    int endCell() {
        return halves.length == 0 ? firstCell + 1 : halves[1].endCell();
    }

    int cellOf(ScaledPoints points, int row) {
        return halves.length == 0
                ? firstCell
                : halves[points.coordinate(row, dimension) < halves[0].upper[dimension] ? 0 : 1].cellOf(points, row);
    }

    /** Returns the cells that are nearest to a point, nearest first, apart from the one that holds it. */
    List<Nearby> cellsAround(ScaledPoints points, int row, int count) {
        int own = cellOf(points, row);
        List<Nearby> found = new ArrayList<>();
        var open = new PriorityQueue<Nearby>(Comparator.comparingDouble(Nearby::distance));
        open.add(new Nearby(this, 0));
        while (found.size() < count && !open.isEmpty()) {
            Nearby next = open.remove();
            for (Region half : next.region.halves) {
                open.add(new Nearby(half, half.distance(points, row)));
            }
            if (next.region.halves.length == 0 && next.cell() != own) {
                found.add(next);
            }
        }
        return found;
    }

    private double distance(ScaledPoints points, int row) {
        double squares = 0;
        for (int d = 0; d < lower.length; d++) {
            double x = points.coordinate(row, d), gap = (x - Math.clamp(x, lower[d], upper[d])) * points.scales()[d];
            squares += gap * gap;
        }
        return Math.sqrt(squares);
    }

    /** Returns the dimension in which the rows vary most, or −1 if they coincide. */
    private static int widest(ScaledPoints sample, int[] rows) {
        int widest = -1;
        double greatest = 0;
        for (int d = 0; d < sample.dimensions(); d++) {
            double[] offsets = new double[rows.length];
            for (int i = 0; i < rows.length; i++) {
                offsets[i] = (sample.coordinate(rows[i], d) - sample.coordinate(rows[0], d)) * sample.scales()[d];
            }
            double spread = Mean.deviation(offsets);
            if (spread > greatest) {
                greatest = spread;
                widest = d;
            }
        }
        return widest;
    }

    /** Returns a value between two that differ, with as nearly as possible so many below it. */
    private static double cut(double[] sorted, int wanted) {
        int above = IntStream.range(1, sorted.length)
                .filter(i -> sorted[i - 1] < sorted[i])
                .reduce((a, b) -> Math.abs(b - wanted) < Math.abs(a - wanted) ? b : a)
                .orElseThrow();
        return Math.max(Math.nextUp(sorted[above - 1]), sorted[above - 1] / 2 + sorted[above] / 2);
    }

    private static double[] with(double[] ends, int dimension, double end) {
        double[] changed = ends.clone();
        changed[dimension] = end;
        return changed;
    }

    /** A region, and its scaled distance from a point. */
    record Nearby(Region region, double distance) {
        int cell() {
            return region.firstCell;
        }
    }
}
