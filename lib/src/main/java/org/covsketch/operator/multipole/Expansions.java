package org.covsketch.operator.multipole;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.covsketch.matrix.Matrix;
import org.covsketch.simd.ArrayLoops;
import org.covsketch.simd.SmallProductLoops;
import org.covsketch.support.Workers;

/**
 * Carries expansions up and down the tree. A box's moments are Σ weight·Tᵢ(u) over its sites, and its local expansion
 * holds the coefficients of Tᵢ(u) in the field from afar. All boxes have the same orders, so these passes are exact.
 *
 * <p>Expansions are held in an array with an entry for each box, which is empty for a box that has none.
 */
final class Expansions {
    private static final double[] NONE = {};
    private static final int SITES_AT_ONCE = 64;
    private static final int BOXES_PER_TASK = 16;

    final int[] orders;

    private final BoxTree tree;
    private final int size;
    private final List<List<Box>> levels = new ArrayList<>();

    /** For each axis, the change of variable to a box from its lower half, its upper half, and all of it. */
    private final Matrix[][] upward, downward;

    Expansions(BoxTree tree, int[] orders, Predicate<Box> expanded) {
        this.tree = tree;
        this.orders = orders;
        size = Tensors.size(orders);
        for (int level = 0; level < tree.levels(); level++) {
            levels.add(tree.level(level).stream().filter(expanded).toList());
        }
        upward = Arrays.stream(orders)
                .mapToObj(p -> new Matrix[] {Polynomials.halved(-1, p), Polynomials.halved(1, p), Matrix.identity(p)})
                .toArray(Matrix[][]::new);
        downward = Arrays.stream(upward)
                .map(changes -> Arrays.stream(changes).map(Matrix::transpose).toArray(Matrix[]::new))
                .toArray(Matrix[][]::new);
    }

    /** Returns the cost of the passes up and down, counted in entries of the near field. */
    double cost() {
        return tree.sites.count() * (25 + 0.25 * size);
    }

    double[][] allocate() {
        double[][] expansions = new double[tree.boxes().size()][];
        Arrays.fill(expansions, NONE);
        levels.forEach(boxes -> boxes.forEach(box -> expansions[box.number] = new double[size]));
        return expansions;
    }

    /** Overwrites the moments with those of one column of weights on the sites. */
    void gather(Matrix weights, double[][] moments, Workers workers) {
        for (List<Box> boxes : levels.reversed()) {
            forBoxes(boxes, workers, (work, box) -> {
                double[] sum = moments[box.number];
                Arrays.fill(sum, 0);
                int done = box.first;
                for (Box child : box.children) {
                    if (moments[child.number].length > 0) {
                        work.addMoments(box, done, child.first, weights, sum);
                        work.addChanged(upward, child, moments[child.number], sum);
                        done = child.end();
                    }
                }
                work.addMoments(box, done, box.end(), weights, sum);
            });
        }
    }

    /** Adds each local expansion to those of the box's children. */
    void inherit(double[][] locals, Workers workers) {
        for (List<Box> boxes : levels) {
            forBoxes(boxes, workers, (work, box) -> {
                for (Box child : box.children) {
                    if (locals[child.number].length > 0) {
                        work.addChanged(downward, child, locals[box.number], locals[child.number]);
                    }
                }
            });
        }
    }

    /** Adds to one column, at each site, the value of the deepest local expansion around it. */
    void evaluate(double[][] locals, Matrix field, Workers workers) {
        for (List<Box> boxes : levels) {
            forBoxes(boxes, workers, (work, box) -> {
                int done = box.first;
                for (Box child : box.children) {
                    if (locals[child.number].length > 0) {
                        work.addValues(box, done, child.first, locals[box.number], field);
                        done = child.end();
                    }
                }
                work.addValues(box, done, box.end(), locals[box.number], field);
            });
        }
    }

    /** Returns Tᵢ(u) for a place in a box, whose dot product with a local expansion is its value there. */
    double[] basisAt(Box box, double[] place) {
        double[] basis = new double[size],
                line = new double[Arrays.stream(orders).max().orElseThrow()];
        basis[0] = 1;
        for (int axis = 0, filled = 1; axis < orders.length; filled *= orders[axis++]) {
            double u = 2 * box.fromCentre(axis, place[axis]) / tree.width(box.level, axis);
            Polynomials.values(u, orders[axis], line, 0);
            for (int i = filled; i < filled * orders[axis]; i += filled) {
                ArrayLoops.INSTANCE.scale(line[i / filled], basis, 0, basis, i, filled);
            }
        }
        return basis;
    }

    private void forBoxes(List<Box> boxes, Workers workers, BoxAction action) {
        workers.forEach(Math.ceilDiv(boxes.size(), BOXES_PER_TASK), BasisWork::new, (work, task) -> {
            for (int i = task * BOXES_PER_TASK; i < Math.min(boxes.size(), (task + 1) * BOXES_PER_TASK); i++) {
                action.apply(work, boxes.get(i));
            }
        });
    }

    private interface BoxAction {
        void apply(BasisWork work, Box box);
    }

    /** One thread's tables of the basis at some sites: along the first axis, and over all the other axes. */
    private final class BasisWork {
        private final int height = orders[0], width = size / height;
        private final double[] firstAxis = new double[height * SITES_AT_ONCE];
        private final double[] otherAxes = new double[width * SITES_AT_ONCE];
        private final double[] line = new double[orders[orders.length - 1]];
        private final double[] product = new double[height * Math.max(width, SITES_AT_ONCE)];
        private final Matrix[] changes = new Matrix[orders.length];
        private final Tensors tensors = new Tensors();

        void addChanged(Matrix[][] direction, Box child, double[] from, double[] to) {
            for (int axis = 0; axis < changes.length; axis++) {
                changes[axis] = direction[axis][tree.halves(child.level - 1, axis) ? child.corner >> axis & 1 : 2];
            }
            ArrayLoops.INSTANCE.axpy(1, tensors.transform(from, changes), 0, to, 0, size);
        }

        void addMoments(Box box, int first, int end, Matrix weights, double[] moments) {
            for (; first < end; first += SITES_AT_ONCE) {
                int count = Math.min(SITES_AT_ONCE, end - first);
                tabulate(box, first, count);
                for (int j = 0; j < count; j++) {
                    double weight = weights.data()[weights.index(first + j, 0)];
                    for (int i = j * height; i < (j + 1) * height; i++) {
                        firstAxis[i] *= weight;
                    }
                }
                SmallProductLoops.INSTANCE.multiply(height, width, count, firstAxis, otherAxes, width, 1, product);
                ArrayLoops.INSTANCE.axpy(1, product, 0, moments, 0, size);
            }
        }

        void addValues(Box box, int first, int end, double[] local, Matrix field) {
            for (; first < end; first += SITES_AT_ONCE) {
                int count = Math.min(SITES_AT_ONCE, end - first);
                tabulate(box, first, count);
                SmallProductLoops.INSTANCE.multiply(height, count, width, local, otherAxes, 1, width, product);
                for (int j = 0; j < count; j++) {
                    double value = 0;
                    for (int i = j * height; i < (j + 1) * height; i++) {
                        value += firstAxis[i] * product[i];
                    }
                    field.data()[field.index(first + j, 0)] += value;
                }
            }
        }

        private void tabulate(Box box, int first, int count) {
            tabulateAxis(box, 0, first, count, firstAxis, height);
            if (orders.length == 1) {
                Arrays.fill(otherAxes, 1);
                return;
            }
            tabulateAxis(box, 1, first, count, otherAxes, width);
            for (int j = 0; orders.length == 3 && j < count; j++) {
                tabulateAxis(box, 2, first + j, 1, line, 0);
                for (int degree = 1, at = j * width; degree < orders[2]; degree++) {
                    for (int i = 0; i < orders[1]; i++) {
                        otherAxes[at + degree * orders[1] + i] = line[degree] * otherAxes[at + i];
                    }
                }
            }
        }

        private void tabulateAxis(Box box, int axis, int first, int count, double[] table, int stride) {
            double scale = 2 / tree.width(box.level, axis);
            for (int j = 0; j < count; j++) {
                double u = scale * box.fromCentre(axis, tree.sites.coordinate(first + j, axis));
                Polynomials.values(u, orders[axis], table, j * stride);
            }
        }
    }
}
