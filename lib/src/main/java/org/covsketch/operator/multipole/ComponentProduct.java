package org.covsketch.operator.multipole;

import java.util.Arrays;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/** Products with one term of a kernel. Each feature of each right-hand side is a column of weights for the tree. */
final class ComponentProduct {
    /** Enough columns to share the near field's entries well, and few enough to take little memory. */
    private static final int COLUMNS_AT_ONCE = 16;

    private final Component component;
    private final Matrix points;
    private final @Nullable TreeProduct tree;

    ComponentProduct(Component component, Matrix points, double accuracy, Workers workers) {
        this.component = component;
        this.points = points;
        tree = component
                .stationary()
                .map(kernel -> new Interactions(kernel, points, accuracy, workers))
                .map(TreeProduct::new)
                .orElse(null);
    }

    /** Returns the cost of a product with one column, counted in entries of K. */
    double cost() {
        return component.featureCount() * (points.rows() + (tree == null ? 0 : tree.cost()));
    }

    /** Adds the term's matrix times X to Y. */
    void addTimes(Matrix x, Matrix y, Workers workers) {
        int total = Math.multiplyExact(component.featureCount(), x.columns());
        for (int done = 0; done < total; done += COLUMNS_AT_ONCE) {
            int first = done;
            Matrix batch = Matrix.zeros(points.rows(), Math.min(COLUMNS_AT_ONCE, total - first));
            workers.forEach(
                    batch.columns(),
                    j -> batch.columnRange(j, 1).assign(Matrix.wrap(component.weights(first + j, points, x))));
            applyStationary(batch, workers);
            for (int j = 0; j < batch.columns(); j++) {
                component.addField(first + j, points, batch.column(j), y);
            }
        }
    }

    /** Replaces weights by their field. Without a stationary kernel, that is their sum everywhere. */
    private void applyStationary(Matrix columns, Workers workers) {
        if (tree == null) {
            for (int j = 0; j < columns.columns(); j++) {
                columns.columnRange(j, 1).fill(Arrays.stream(columns.column(j)).sum());
            }
            return;
        }
        Matrix weights = tree.sites.collect(columns), field = Matrix.zeros(weights.rows(), weights.columns());
        tree.near.addTo(field, weights, workers);
        tree.far.addTo(field, weights, workers);
        tree.sites.spread(field, columns);
    }

    private record TreeProduct(Sites sites, NearField near, FarField far, double costOfPairs) {
        TreeProduct(Interactions all) {
            this(all.tree.sites, new NearField(all), new FarField(all), all.cost());
        }

        double cost() {
            return costOfPairs + far.expansions.cost();
        }
    }
}
