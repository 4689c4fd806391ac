package org.covsketch.operator.multipole;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import org.covsketch.matrix.Matrix;
import org.covsketch.operator.multipole.KernelSeries.Truncation;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/**
 * Grows the tree, and decides how each pair of sites meets. It starts from the root paired with itself. A pair of boxes
 * is dropped if the kernel is negligible between them; otherwise it takes the cheapest of a translation, an exact tile,
 * and the pairs of its children. Each pair is listed one way round. Costs are counted in entries of the near field.
 */
final class Interactions {
    /** A larger box is always split, so that threads and new points have small pieces to work on. */
    static final int LARGEST_LEAF = 1024;

    /** Past this rank, splitting the boxes is about as fast, and takes less memory. */
    private static final int HIGHEST_RANK = 1024;

    /** The highest rank halves each time that the translations have taken this many entries. */
    private static final long ENTRIES_PER_HALVING = 1 << 25;

    /** The children of two boxes cost this many times their translations, for their own expansions and short tiles. */
    private static final double UPKEEP = 1.5;

    /** A smaller tile is not worth the upkeep of more boxes. */
    private static final double SMALLEST_SPLIT = 1600;

    /** The cost of a sample of a series, and of an entry of a translation, spread over a few products. */
    private static final double SETUP_COST = 3;

    /** The offset whose rank is about the mean among the children of two neighbours. */
    private static final int TYPICAL_OFFSET = 3;

    /** A kernel that suits needs about one pair of boxes for each site. */
    private static final long PAIRS_PER_SITE = 32;

    private static final long PAIRS_ALWAYS_ALLOWED = 1 << 22;
    private static final long MOST_TRANSLATION_ENTRIES = 4 * ENTRIES_PER_HALVING;

    final StationaryKernel kernel;
    final KernelSeries series;
    final BoxTree tree;

    /** The pairs that are exact tiles, and those that were left to their children. */
    final BoxPairs near = new BoxPairs(), divided = new BoxPairs();

    /** The translations of each level. */
    final List<List<Translation>> far = new ArrayList<>();

    private long pairCount;
    private long translationEntries;

    Interactions(StationaryKernel kernel, Matrix points, double accuracy, Workers workers) {
        this.kernel = kernel;
        series = new KernelSeries(kernel, accuracy);
        tree = new BoxTree(new Sites(points, kernel.inputs()), kernel.lengths());
        Map<BoxOffset, BoxPairs> pending = Map.of(BoxOffset.NONE, new BoxPairs());
        pending.values().forEach(pairs -> pairs.add(0, 0));
        while (true) {
            List<Verdict> verdicts = judgeLevel(pending, workers);
            BitSet toSplit = record(verdicts);
            if (!tree.deepen(box -> toSplit.get(box.number) || box.count > LARGEST_LEAF, workers)) {
                break;
            }
            pending = new LinkedHashMap<>();
            for (Verdict verdict : verdicts) {
                pairChildren(verdict, pending);
            }
        }
        tree.sites.settle();
    }

    /** Returns the cost of all the pairs in one product. */
    double cost() {
        return entries(near)
                + far.stream()
                        .flatMap(List::stream)
                        .mapToDouble(translation -> translation.pairs().size() * Translation.cost(translation.rank()))
                        .sum();
    }

    private List<Verdict> judgeLevel(Map<BoxOffset, BoxPairs> pending, Workers workers) {
        int level = tree.levels() - 1;
        var groups = List.copyOf(pending.entrySet());
        double largestTile = groups.isEmpty() ? 0 : largestTile(level);
        var verdicts = new AtomicReferenceArray<Verdict>(groups.size());
        workers.forEach(groups.size(), Tensors::new, (tensors, i) -> {
            var group = groups.get(i);
            verdicts.set(i, judge(level, group.getKey(), group.getValue(), largestTile, tensors));
        });
        return IntStream.range(0, groups.size()).mapToObj(verdicts::get).toList();
    }

    /** Returns the number of entries at which a tile costs as much as translations between all its children. */
    private double largestTile(int level) {
        if (!tree.canSplit(level)) {
            return Double.POSITIVE_INFINITY;
        }
        int[] halved = IntStream.range(0, tree.axes())
                .filter(axis -> tree.halves(level, axis))
                .toArray();
        int rank = series.between(BoxOffset.along(halved[0], TYPICAL_OFFSET), tree.widths(level + 1), new Tensors())
                .map(Truncation::rank)
                .orElse(Math.min(HIGHEST_RANK / 2, Math.powExact(series.order, halved.length) / halved.length));
        return Math.max(SMALLEST_SPLIT, UPKEEP * Math.powExact(4, halved.length) * Translation.cost(rank));
    }

    private Verdict judge(int level, BoxOffset offset, BoxPairs pairs, double largestTile, Tensors tensors) {
        Optional<Truncation> truncation = entries(pairs) < SETUP_COST * series.samples()
                ? Optional.empty()
                : series.between(offset, tree.widths(level), tensors).filter(kept -> repays(kept.rank(), pairs));
        BoxPairs tiles = new BoxPairs(), others = new BoxPairs();
        if (truncation.isPresent() && truncation.get().rank() == 0) {
            return new Verdict(offset, tiles, others, null);
        }
        double limit = truncation
                .map(kept -> Translation.cost(kept.rank()))
                .orElse(offset.canDouble() ? largestTile : Double.POSITIVE_INFINITY);
        for (int i = 0; i < pairs.size(); i++) {
            (entries(pairs, i) <= limit ? tiles : others).add(pairs.first(i), pairs.second(i));
        }
        return truncation
                .map(kept -> new Translation(kept.matrix(tensors), kept.degrees(), others))
                .map(translation -> new Verdict(offset, tiles, new BoxPairs(), translation))
                .orElse(new Verdict(offset, tiles, others, null));
    }

    /** Returns whether a translation saves more on these pairs than it costs to make. */
    private boolean repays(int rank, BoxPairs pairs) {
        double saving = 0;
        for (int i = 0; i < pairs.size(); i++) {
            saving += Math.max(0, entries(pairs, i) - Translation.cost(rank));
        }
        return rank == 0
                || (rank <= HIGHEST_RANK >> (translationEntries / ENTRIES_PER_HALVING)
                        && saving > SETUP_COST * rank * rank);
    }

    /** Keeps the verdicts on a level, and returns the boxes that they need split. */
    private BitSet record(List<Verdict> verdicts) {
        List<Translation> translations = new ArrayList<>();
        BitSet toSplit = new BitSet();
        for (Verdict verdict : verdicts) {
            near.addAll(verdict.near);
            divided.addAll(verdict.divided);
            for (int i = 0; i < verdict.divided.size(); i++) {
                toSplit.set(verdict.divided.first(i));
                toSplit.set(verdict.divided.second(i));
            }
            if (verdict.far != null) {
                translations.add(verdict.far);
                translationEntries += (long) verdict.far.rank() * verdict.far.rank();
            }
        }
        far.add(translations);
        requireSuitable(translationEntries <= MOST_TRANSLATION_ENTRIES);
        return toSplit;
    }

    private void pairChildren(Verdict verdict, Map<BoxOffset, BoxPairs> pending) {
        int corners = 1 << tree.axes();
        @Nullable BoxPairs[] groups = new BoxPairs[corners * corners];
        for (int i = 0; i < verdict.divided.size(); i++) {
            Box first = tree.box(verdict.divided.first(i)), second = tree.box(verdict.divided.second(i));
            for (Box a : first.children) {
                for (Box b : second.children) {
                    BoxOffset offset = verdict.offset.between(a.corner, b.corner);
                    boolean backward = offset.isBackward();
                    if (backward && first.number == second.number) {
                        continue;
                    }
                    BoxPairs group = groups[a.corner * corners + b.corner];
                    if (group == null) {
                        group = pending.computeIfAbsent(backward ? offset.opposite() : offset, _ -> new BoxPairs());
                        groups[a.corner * corners + b.corner] = group;
                    }
                    group.add(backward ? b.number : a.number, backward ? a.number : b.number);
                }
            }
            pairCount += (long) first.children.size() * second.children.size();
            requireSuitable(pairCount <= PAIRS_ALWAYS_ALLOWED + PAIRS_PER_SITE * tree.sites.count());
        }
    }

    private void requireSuitable(boolean withinBounds) {
        Suitability.require(
                withinBounds, kernel.kernel(), "it oscillates or has kinks between too many points that are far apart");
    }

    private double entries(BoxPairs pairs) {
        double entries = 0;
        for (int i = 0; i < pairs.size(); i++) {
            entries += entries(pairs, i);
        }
        return entries;
    }

    private double entries(BoxPairs pairs, int pair) {
        return (double) tree.box(pairs.first(pair)).count * tree.box(pairs.second(pair)).count;
    }

    /** What becomes of the pairs at one offset. */
    private record Verdict(
            BoxOffset offset,
            BoxPairs near,
            BoxPairs divided,
            @Nullable Translation far) {}
}
