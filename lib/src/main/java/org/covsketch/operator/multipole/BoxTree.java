package org.covsketch.operator.multipole;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;

/**
 * Boxes that halve from level to level, and only where asked. All boxes of a level have one shape, a cube in units of
 * the kernel's lengths. An axis along which the sites are thinner than that is not halved until the cube has shrunk to it.
 */
final class BoxTree {
    /** No axis is thinner than this many lengths, so that a constant input still has a width. */
    private static final double THINNEST = 0x1p-30;

    /** Keeps widths, and small multiples and fractions of them, clear of overflow and underflow. */
    private static final double WIDEST = 0x1p1000;

    private static final double MARGIN = 1 + 0x1p-20;

    final Sites sites;

    private final double[] rootWidths;
    private final int[] firstHalvings;

    /** Level by level, and along a Z-shaped curve within a level. */
    private final List<Box> boxes = new ArrayList<>();

    private final List<Integer> levelStarts = new ArrayList<>(List.of(0, 1));

    BoxTree(Sites sites, double[] lengths) {
        this.sites = sites;
        int axes = sites.axes();
        double[] centre = new double[axes], octaves = new double[axes];
        rootWidths = new double[axes];
        for (int axis = 0; axis < axes; axis++) {
            var range = Arrays.stream(sites.places.column(axis)).summaryStatistics();
            centre[axis] = range.getMin() / 2 + range.getMax() / 2;
            double extent = 2 * Math.max(range.getMax() - centre[axis], centre[axis] - range.getMin());
            Check.that(extent < WIDEST, "the multipole product cannot span points that lie %s apart", extent);
            rootWidths[axis] = MARGIN * Math.max(extent, THINNEST * lengths[axis]);
            octaves[axis] = (Math.log(rootWidths[axis]) - Math.log(lengths[axis])) / Math.log(2);
        }
        double most = Arrays.stream(octaves).max().orElseThrow();
        firstHalvings = new int[axes];
        for (int axis = 0; axis < axes; axis++) {
            firstHalvings[axis] = (int) (most - octaves[axis]);
            rootWidths[axis] *= Math.pow(2, most - octaves[axis] - firstHalvings[axis]);
        }
        boxes.add(new Box(sites.count(), centre));
    }

    int axes() {
        return sites.axes();
    }

    int levels() {
        return levelStarts.size() - 1;
    }

    List<Box> boxes() {
        return boxes;
    }

    Box box(int number) {
        return boxes.get(number);
    }

    List<Box> level(int level) {
        return boxes.subList(levelStarts.get(level), levelStarts.get(level + 1));
    }

    /** Returns whether the boxes of a level are halved along an axis when they are split. */
    boolean halves(int level, int axis) {
        return level >= firstHalvings[axis];
    }

    double width(int level, int axis) {
        return Math.scalb(rootWidths[axis], -Math.max(0, level - firstHalvings[axis]));
    }

    double[] widths(int level) {
        double[] widths = new double[axes()];
        Arrays.setAll(widths, axis -> width(level, axis));
        return widths;
    }

    /** Returns the width of a level's cube, which along a thin axis is more than that of its boxes. */
    double cubeWidth(int level, int axis) {
        return Math.scalb(rootWidths[axis], firstHalvings[axis] - level);
    }

    boolean canSplit(int level) {
        return Arrays.stream(widths(level)).allMatch(width -> width > 1 / WIDEST);
    }

    /** Returns the corner of a box that a place lies towards. */
    int cornerOf(Box box, double[] place) {
        int corner = 0;
        for (int axis = 0; axis < place.length; axis++) {
            corner |= halves(box.level, axis) && box.fromCentre(axis, place[axis]) >= 0 ? 1 << axis : 0;
        }
        return corner;
    }

    /** Splits the chosen boxes of the last level, and returns whether that made a new level. */
    boolean deepen(Predicate<Box> chosen, Workers workers) {
        int level = levels() - 1;
        List<Box> parents = level(level).stream().filter(chosen).toList();
        if (parents.isEmpty() || !canSplit(level)) {
            return false;
        }
        double[] steps = new double[axes()];
        Arrays.setAll(steps, axis -> halves(level, axis) ? width(level, axis) / 4 : 0);
        workers.forEach(parents.size(), i -> {
            Box parent = parents.get(i);
            parent.children = new ArrayList<>(1 << steps.length);
            split(parent, steps, steps.length - 1, 0, parent.first, parent.end());
        });
        for (Box parent : parents) {
            for (Box child : parent.children) {
                child.number = boxes.size();
                boxes.add(child);
            }
        }
        levelStarts.add(boxes.size());
        return true;
    }

    /** Divides a run of the parent's sites along this axis and the lower ones. */
    private void split(Box parent, double[] steps, int axis, int corner, int first, int end) {
        if (first == end) {
            return;
        }
        if (axis < 0) {
            parent.children.add(parent.child(corner, steps, first, end - first));
            return;
        }
        int middle = steps[axis] == 0 ? end : partition(parent, axis, first, end);
        split(parent, steps, axis - 1, corner, first, middle);
        split(parent, steps, axis - 1, corner | 1 << axis, middle, end);
    }

    /** Moves the sites below the box's centre to the front, and returns where the others start. */
    private int partition(Box box, int axis, int first, int end) {
        int middle = first;
        // Every site is swapped, so that no branch depends on its side.
        for (int site = first; site < end; site++) {
            int below = box.fromCentre(axis, sites.coordinate(site, axis)) < 0 ? 1 : 0;
            sites.swap(site, middle);
            middle += below;
        }
        return middle;
    }
}
