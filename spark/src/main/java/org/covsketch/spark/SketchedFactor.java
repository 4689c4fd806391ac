package org.covsketch.spark;

import java.io.Serializable;
import java.util.Arrays;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;
import org.covsketch.Options;
import org.covsketch.distributed.BlockSketch;
import org.covsketch.distributed.BlockSketch.CoreFactor;
import org.covsketch.distributed.NoisyKernel;
import org.covsketch.distributed.PortableModel;
import org.covsketch.distributed.RowSummary;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.Products;

/** The Nyström factor U = KΩ·L⁻ᵀ, held in blocks of rows on the executors, which recompute any that they lose. */
final class SketchedFactor implements AutoCloseable {
    /** A block's term of ΩᵀKΩ costs as many transforms as {@code rank} of its rows do, so blocks are taller than that. */
    private static final int ROWS_PER_RANK = 8;

    private static final int LEAST_ROWS = 1024;

    private final JavaSparkContext context;
    private final CovarianceBlocks blocks;
    private final BlockSketch sketch;
    private final CoreFactor core;

    /** Each block's columns of Uᵀ. */
    private final JavaRDD<Panel> panels;

    private SketchedFactor(
            JavaSparkContext context,
            CovarianceBlocks blocks,
            BlockSketch sketch,
            CoreFactor core,
            JavaRDD<Panel> panels) {
        this.context = context;
        this.blocks = blocks;
        this.sketch = sketch;
        this.core = core;
        this.panels = panels;
    }

    /** Makes the one pass over K. */
    static SketchedFactor of(JavaSparkContext context, NoisyKernel law, Matrix points, Options options) {
        BlockSketch sketch = BlockSketch.of(law, points, options);
        var blocks = new CovarianceBlocks(
                new SharedMatrix(context, points), Math.max(LEAST_ROWS, ROWS_PER_RANK * sketch.rank()));
        JavaRDD<Panel> sketched = blocks.numbers(context)
                .map(block -> new Panel(
                        block,
                        sketch.rows(
                                blocks.points().get(),
                                blocks.first(block),
                                blocks.points(block).rows())))
                .persist(StorageLevel.MEMORY_AND_DISK());
        try {
            CoreFactor core = sketch.factor(sum(
                    sketched.map(y -> new Panel(y.block, sketch.core(blocks.first(y.block), y.matrix())))));
            int[] kept = core.kept();
            var lower = new SharedMatrix(context, core.lower());
            JavaRDD<Panel> panels = sketched.map(y -> new Panel(
                    y.block,
                    sketch.features(
                            new CoreFactor(kept, lower.get()),
                            blocks.first(y.block),
                            blocks.points(y.block),
                            y.matrix())));
            // Form and store the factor now, while KΩ is still stored.
            panels.persist(StorageLevel.MEMORY_AND_DISK()).count();
            return new SketchedFactor(context, blocks, sketch, core, panels);
        } finally {
            sketched.unpersist(false);
        }
    }

    int size() {
        return sketch.size();
    }

    /** Returns the model of this factor before it has seen a target. */
    PortableModel model() {
        return sketch.model(core, blocks.points().get());
    }

    /** Runs the TSQR of R^−½[U Y]. */
    RowSummary.Root summarise(Matrix targets, double[] weights) {
        var w = new SharedMatrix(context, Matrix.wrap(weights));
        var y = new SharedMatrix(context, targets);
        JavaRDD<RowSummary> leaves = eachBlock((law, cut, block, features) -> new RowSummary(
                        features.rows(), y.get().columns())
                .add(
                        law,
                        cut.points(block),
                        features,
                        cut.rows(block, y.get()),
                        cut.rows(block, w.get()).column(0)));
        return TreeReduction.reduce(leaves, RowSummary::merge).root();
    }

    /** Returns (UUᵀ + R)⁻¹B. One job sums UᵀR⁻¹B, the root turns that into weights W, and another forms R⁻¹(B − UW). */
    Matrix solve(RowSummary.Root root, Matrix rightHandSides) {
        var b = new SharedMatrix(context, rightHandSides);
        Matrix projected = sum(eachBlock((law, cut, block, features) -> {
            Matrix scaled = law.solveResidual(cut.points(block), features, cut.rows(block, b.get()));
            return new Panel(block, Products.parallel().multiply(features, scaled));
        }));
        var weights = new SharedMatrix(context, root.weights(projected));
        JavaRDD<Panel> parts = eachBlock((law, cut, block, features) -> {
            Matrix rest = cut.rows(block, b.get()).copy();
            add(
                    -1,
                    Products.parallel()
                            .transposeMultiply(features, weights.get())
                            .data(),
                    rest.data());
            return new Panel(block, law.solveResidual(cut.points(block), features, rest));
        });
        Matrix solution = Matrix.zeros(rightHandSides.rows(), rightHandSides.columns());
        parts.collect().forEach(part -> blocks.rows(part.block, solution).assign(part.matrix()));
        return solution;
    }

    @Override
    public void close() {
        panels.unpersist(false);
    }

    private <T> JavaRDD<T> eachBlock(BlockTask<T> task) {
        // A task must not capture this object.
        NoisyKernel law = sketch.law();
        CovarianceBlocks cut = blocks;
        return panels.map(panel -> task.run(law, cut, panel.block, panel.matrix()));
    }

    private static void add(double factor, double[] term, double[] sum) {
        Arrays.setAll(sum, i -> sum[i] + factor * term[i]);
    }

    private static Matrix sum(JavaRDD<Panel> terms) {
        return TreeReduction.reduce(terms, Panel::plus).matrix();
    }

    @FunctionalInterface
    private interface BlockTask<T> extends Serializable {
        T run(NoisyKernel law, CovarianceBlocks blocks, int block, Matrix features);
    }

    /** A matrix that belongs to one block. It is a class, because Spark's Kryo cannot write records. */
    private static final class Panel implements Serializable {
        private static final long serialVersionUID = 1;

        private final int block;
        private final int rows;
        private final int columns;
        private final double[] entries;

        Panel(int block, Matrix matrix) {
            this.block = block;
            rows = matrix.rows();
            columns = matrix.columns();
            entries = matrix.copy().data();
        }

        Matrix matrix() {
            return Matrix.wrap(entries, rows, columns);
        }

        Panel plus(Panel other) {
            add(1, other.entries, entries);
            return this;
        }
    }
}
