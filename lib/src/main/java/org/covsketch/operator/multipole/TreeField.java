package org.covsketch.operator.multipole;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.simd.ArrayLoops;
import org.covsketch.support.Workers;

/**
 * Σⱼ s(x − siteⱼ) weightsⱼ at any place x, for a stationary kernel s.
 *
 * <p>A place among the sites takes the local expansion of its box, and exact sums over that box's near partners. In a
 * gap, or outside the tree, whole boxes are left over. Each is taken through its moments if the kernel is smooth enough
 * over it as seen from x, and otherwise through its children.
 */
final class TreeField {
    private static final int TILE_ROWS = 256;

    private final Kernel kernel;
    private final BoxTree tree;
    private final Matrix weights;
    private final Partners near, divided;
    private final Expansions localExpansions;
    private final ChebyshevGrid grid;
    private final double tolerance;

    /** A box with more sites than this has moments, for the order of the grid. */
    private final int largestExact;

    /** For each column of weights. */
    private final List<double[][]> locals = new ArrayList<>(), moments = new ArrayList<>();

    TreeField(Interactions interactions, Matrix weightsOfRows, Workers workers) {
        kernel = interactions.kernel.kernel();
        tree = interactions.tree;
        weights = tree.sites.collect(weightsOfRows);
        near = new Partners(interactions.near.bothWays());
        divided = new Partners(interactions.divided.bothWays());
        tolerance = interactions.series.tolerance;
        int[] orders = new int[tree.axes()];
        Arrays.fill(orders, interactions.series.order);
        grid = new ChebyshevGrid(kernel, orders.length, orders[0]);
        largestExact = Math.max(Interactions.LARGEST_LEAF, 2 * grid.size());
        var large = new Expansions(tree, orders, box -> box.count > largestExact);
        var far = new FarField(interactions);
        localExpansions = far.expansions;
        double[][] work = localExpansions.allocate();
        for (int j = 0; j < weights.columns(); j++) {
            locals.add(localExpansions.allocate());
            far.findLocals(weights.columnRange(j, 1), work, locals.getLast(), workers);
            moments.add(large.allocate());
            large.gather(weights.columnRange(j, 1), moments.getLast(), workers);
        }
    }

    /** Returns the field of each column of weights at each place. A place's values do not depend on the others. */
    Matrix at(Matrix places) {
        Matrix field = Matrix.zeros(places.rows(), weights.columns());
        var sum = new PlaceSum();
        for (int i = 0; i < places.rows(); i++) {
            double[] values = sum.at(places.row(i));
            for (int j = 0; j < values.length; j++) {
                field.set(i, j, values[j]);
            }
        }
        return field;
    }

    private final class Partners {
        final BoxPairs pairs;
        final int[] starts;

        Partners(BoxPairs pairs) {
            this.pairs = pairs;
            starts = pairs.starts(tree.boxes().size());
        }
    }

    /** One thread's sum at one place after another. Sites wait in a tile, so that the kernel is called on many at once. */
    private final class PlaceSum {
        private final Matrix waitingPlaces = Matrix.zeros(TILE_ROWS, tree.axes());
        private final Matrix waitingWeights = Matrix.zeros(TILE_ROWS, weights.columns());
        private final double[] tile = new double[TILE_ROWS], sums = new double[weights.columns()];
        private final double[] place = new double[tree.axes()];
        private final Tensors tensors = new Tensors();
        private int waiting;

        double[] at(double[] newPlace) {
            System.arraycopy(newPlace, 0, place, 0, place.length);
            Arrays.fill(sums, 0);
            Box root = tree.box(0);
            if (IntStream.range(0, place.length).allMatch(axis -> distance(root, axis) <= tree.width(0, axis) / 2)) {
                descend(root);
            } else {
                addBox(root);
            }
            addWaiting();
            return sums;
        }

        private void descend(Box root) {
            Box box = root, expanded = root;
            while (true) {
                addPartners(box, near);
                expanded = locals.getFirst()[box.number].length > 0 ? box : expanded;
                Box inner = childAround(box);
                if (inner.level == box.level) {
                    break;
                }
                box = inner;
            }
            addPartners(box, divided);
            if (locals.getFirst()[expanded.number].length > 0) {
                addDots(localExpansions.basisAt(expanded, place), locals, expanded);
            }
        }

        /** Returns the child that holds the place, or the box itself if there is none. */
        private Box childAround(Box box) {
            int corner = tree.cornerOf(box, place);
            for (Box child : box.children) {
                if (child.corner == corner) {
                    return child;
                }
            }
            return box;
        }

        private void addPartners(Box box, Partners partners) {
            for (int i = partners.starts[box.number]; i < partners.starts[box.number + 1]; i++) {
                addBox(tree.box(partners.pairs.second(i)));
            }
        }

        private void addBox(Box box) {
            if (box.count <= largestExact || box.children.isEmpty()) {
                addSites(box);
            } else if (!(isApart(box) && addThroughMoments(box))) {
                box.children.forEach(this::addBox);
            }
        }

        /** Nearer than this, the kernel's peak could fall between the samples. */
        private boolean isApart(Box box) {
            return IntStream.range(0, place.length)
                    .anyMatch(axis -> distance(box, axis) >= tree.cubeWidth(box.level, axis));
        }

        private double distance(Box box, int axis) {
            return Math.abs(box.fromCentre(axis, place[axis]));
        }

        private boolean addThroughMoments(Box box) {
            double[] centre = new double[place.length], radii = new double[place.length];
            Arrays.setAll(centre, axis -> -box.fromCentre(axis, place[axis]));
            Arrays.setAll(radii, axis -> tree.width(box.level, axis) / 2);
            double[] samples = grid.sample(centre, radii), coefficients = grid.coefficients(samples, tensors);
            boolean smooth = grid.error(coefficients, ChebyshevGrid.largest(samples)) <= tolerance;
            if (smooth) {
                addDots(coefficients, moments, box);
            }
            return smooth;
        }

        private void addDots(double[] vector, List<double[][]> expansions, Box box) {
            for (int j = 0; j < sums.length; j++) {
                double[] expansion = expansions.get(j)[box.number];
                sums[j] += ArrayLoops.INSTANCE.dot(vector, 0, expansion, 0, expansion.length);
            }
        }

        private void addSites(Box box) {
            for (int first = box.first; first < box.end(); ) {
                int count = Math.min(box.end() - first, TILE_ROWS - waiting);
                waitingPlaces.rowRange(waiting, count).assign(tree.sites.places.rowRange(first, count));
                waitingWeights.rowRange(waiting, count).assign(weights.rowRange(first, count));
                first += count;
                waiting += count;
                if (waiting == TILE_ROWS) {
                    addWaiting();
                }
            }
        }

        private void addWaiting() {
            kernel.fill(
                    waitingPlaces.rowRange(0, waiting),
                    Matrix.wrap(place, 1, place.length),
                    Matrix.wrap(tile, waiting, 1));
            for (int j = 0; j < sums.length; j++) {
                sums[j] += ArrayLoops.INSTANCE.dot(tile, 0, waitingWeights.data(), j * TILE_ROWS, waiting);
            }
            waiting = 0;
        }
    }
}
