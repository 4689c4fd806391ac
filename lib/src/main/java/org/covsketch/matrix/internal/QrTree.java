package org.covsketch.matrix.internal;

import static org.covsketch.matrix.internal.Dense.block;

import java.util.ArrayList;
import java.util.List;
import org.covsketch.lapack.Reflectors;
import org.covsketch.lapack.StackedReflectors;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;

/**
 * Tall-skinny QR in place (Demmel, Grigori, Hoemmen and Langou 2012).
 *
 * <p>The rows are cut into leaves, and the leaves into chains. A chain folds its leaves one by one into the triangle at
 * its top; the chains' triangles then merge in pairs. Q is the product of these steps, each kept as reflectors.
 */
public final class QrTree implements ThinQr {
    /** Enough chains to share among threads, and few enough that merging them costs little. */
    public static final int MIXED_CHAINS = 16;

    /** The entries of a leaf, which should stay in the second-level cache. */
    private static final int LEAF_ENTRIES = 1 << 16;

    private final Matrix a;
    private final Workers workers;

    /** Rounds in the order of the factorisation. The steps of one round touch disjoint rows. */
    private final List<List<Step>> rounds = new ArrayList<>();

    private QrTree(Matrix a, Workers workers) {
        this.a = a;
        this.workers = workers;
    }

    /** Overwrites A with its factorisation by the mixed tree. */
    public static QrTree factor(Matrix a, Workers workers) {
        return factor(a, MIXED_CHAINS, workers);
    }

    /** Overwrites A with its factorisation, in at most the given number of chains. */
    public static QrTree factor(Matrix a, int mostChains, Workers workers) {
        Check.that(a.columns() >= 1 && a.rows() >= a.columns(), "a must be at least as tall as wide, but is a %s", a);
        int leaves = Math.max(1, a.rows() / Math.max(4 * a.columns(), LEAF_ENTRIES / a.columns()));
        int chains = Math.min(leaves, mostChains);
        var tree = new QrTree(a, workers);
        tree.rounds.add(workers.map(
                chains, c -> tree.chain(cut(a.rows(), c, chains), cut(a.rows(), c + 1, chains), leaves / chains)));
        for (int gap = 1; gap < chains; gap *= 2) {
            int span = gap;
            tree.rounds.add(workers.map(
                    Math.ceilDiv(chains - span, 2 * span),
                    pair -> tree.merge(
                            cut(a.rows(), 2 * pair * span, chains),
                            cut(a.rows(), (2 * pair + 1) * span, chains),
                            a.columns(),
                            true)));
        }
        return tree;
    }

    /** Overwrites an upper triangle R with that of [R; rows], and spoils the rows: the step of a streaming QR. */
    public static void fold(Matrix r, Matrix rows, boolean rowsAreTriangle) {
        if (r.rows() > 0 && rows.rows() > 0) {
            StackedReflectors.factor(block(r), block(rows), rowsAreTriangle);
        }
    }

    @Override
    public Matrix r() {
        return Dense.clearUpper(a.rowRange(0, a.columns()).transpose()).transpose();
    }

    @Override
    public Matrix times(Matrix c) {
        Matrix product = Matrix.zeros(a.rows(), c.columns());
        product.rowRange(0, c.rows()).assign(c);
        rounds.reversed().forEach(round -> apply(round, false, product));
        return product;
    }

    @Override
    public Matrix transposeTimes(Matrix b) {
        Matrix product = b.copy();
        rounds.forEach(round -> apply(round, true, product));
        return product.rowRange(0, a.columns()).copy();
    }

    /** Returns the thin Q. */
    public Matrix q() {
        return times(Matrix.identity(a.columns()));
    }

    private Step chain(int top, int end, int leaves) {
        int firstRows = cut(end - top, 1, leaves);
        Reflectors head = Reflectors.factor(block(a.rowRange(top, firstRows)));
        List<Step> steps = new ArrayList<>();
        steps.add((transposed, c) -> head.apply(transposed, block(c.rowRange(top, firstRows))));
        for (int leaf = 1; leaf < leaves; leaf++) {
            int start = cut(end - top, leaf, leaves);
            steps.add(merge(top, top + start, cut(end - top, leaf + 1, leaves) - start, false));
        }
        return (transposed, c) -> (transposed ? steps : steps.reversed()).forEach(step -> step.apply(transposed, c));
    }

    private Step merge(int top, int bottom, int rows, boolean bottomIsTriangle) {
        int n = a.columns();
        var reflectors =
                StackedReflectors.factor(block(a.rowRange(top, n)), block(a.rowRange(bottom, rows)), bottomIsTriangle);
        return (transposed, c) ->
                reflectors.apply(transposed, block(c.rowRange(top, n)), block(c.rowRange(bottom, rows)));
    }

    private void apply(List<Step> round, boolean transposed, Matrix c) {
        workers.forEach(round.size(), i -> round.get(i).apply(transposed, c));
    }

    private static int cut(int total, int part, int parts) {
        return (int) ((long) total * part / parts);
    }

    @FunctionalInterface
    private interface Step {
        void apply(boolean transposed, Matrix c);
    }
}
