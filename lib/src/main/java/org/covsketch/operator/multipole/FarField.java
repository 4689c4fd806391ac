package org.covsketch.operator.multipole;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/** The part of a product that goes through expansions: up the tree, across it by translations, and down. */
final class FarField {
    /** Enough boxes to repay reading a translation, and few enough that their expansions stay in the cache. */
    private static final int BOXES_PER_TASK = 48;

    final Expansions expansions;

    private final List<Targets> tasks = new ArrayList<>();
    private final int highestRank;
    private final AtomicReference<double @Nullable [][][]> spare = new AtomicReference<>();

    FarField(Interactions interactions) {
        BoxTree tree = interactions.tree;
        List<Translation> all = interactions.far.stream().flatMap(List::stream).toList();
        int[] orders = new int[tree.axes()];
        Arrays.setAll(
                orders, axis -> all.stream().mapToInt(t -> t.order(axis)).max().orElse(1));
        highestRank = all.stream().mapToInt(Translation::rank).max().orElse(0);
        BitSet expanded = boxesToExpand(tree, all);
        expansions = new Expansions(tree, orders, box -> expanded.get(box.number));
        for (int level = 0; level < tree.levels(); level++) {
            List<Translation> translations = interactions.far.get(level);
            int[][] places = translations.stream().map(t -> t.placesIn(orders)).toArray(int[][]::new);
            int first = tree.level(level).getFirst().number,
                    end = first + tree.level(level).size();
            for (; !translations.isEmpty() && first < end; first += BOXES_PER_TASK) {
                tasks.add(new Targets(first, Math.min(end, first + BOXES_PER_TASK), translations, places));
            }
        }
    }

    /** Adds the far field of each column of weights on the sites. */
    void addTo(Matrix field, Matrix weights, Workers workers) {
        double[][][] work = Objects.requireNonNullElseGet(
                spare.getAndSet(null), () -> new double[][][] {expansions.allocate(), expansions.allocate()});
        double[][] moments = work[0], locals = work[1];
        for (int j = 0; j < weights.columns(); j++) {
            findLocals(weights.columnRange(j, 1), moments, locals, workers);
            expansions.evaluate(locals, field.columnRange(j, 1), workers);
        }
        spare.set(work);
    }

    /** Overwrites the moments and the local expansions with those of one column of weights. */
    void findLocals(Matrix weights, double[][] moments, double[][] locals, Workers workers) {
        expansions.gather(weights, moments, workers);
        Arrays.stream(locals).forEach(local -> Arrays.fill(local, 0));
        workers.forEach(tasks.size(), () -> new double[2][2 * BOXES_PER_TASK * highestRank], (work, i) -> {
            Targets targets = tasks.get(i);
            for (int t = 0; t < targets.places.length; t++) {
                targets.translations
                        .get(t)
                        .apply(targets.first, targets.end, targets.places[t], moments, locals, work[0], work[1]);
            }
        });
        expansions.inherit(locals, workers);
    }

    /** Returns the boxes that translate, those that lie between two of them, and large ones below them. */
    private static BitSet boxesToExpand(BoxTree tree, List<Translation> translations) {
        BitSet expanded = new BitSet();
        for (Translation translation : translations) {
            for (int i = 0; i < translation.pairs().size(); i++) {
                expanded.set(translation.pairs().first(i));
                expanded.set(translation.pairs().second(i));
            }
        }
        BitSet wanted = (BitSet) expanded.clone();
        for (Box box : tree.boxes().reversed()) {
            if (box.count > Interactions.LARGEST_LEAF || box.children.stream().anyMatch(c -> wanted.get(c.number))) {
                wanted.set(box.number);
            }
        }
        for (Box box : tree.boxes()) {
            for (Box child : box.children) {
                if (expanded.get(box.number) && wanted.get(child.number)) {
                    expanded.set(child.number);
                }
            }
        }
        return expanded;
    }

    /** A run of boxes of one level, whose local expansions one thread writes. */
    @SuppressWarnings("ArrayRecordComponent") // Private, and never compared.
    private record Targets(int first, int end, List<Translation> translations, int[][] places) {}
}
