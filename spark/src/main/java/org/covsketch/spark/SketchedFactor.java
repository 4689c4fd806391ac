package org.covsketch.spark;

import java.io.Serializable;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;
import org.covsketch.Options;
import org.covsketch.Sketch;
import org.covsketch.gp.internal.FeatureMap;
import org.covsketch.kernel.internal.KernelCovariance;
import org.covsketch.lowrank.LowRank;
import org.covsketch.lowrank.Nystrom;
import org.covsketch.lowrank.Probe;
import org.covsketch.lowrank.sketch.TestMatrix;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.operator.Rounding;
import org.covsketch.residual.DiagonalResidual;
import org.covsketch.support.Workers;

/** The Nyström factor U = KΩ·L⁻ᵀ, held in blocks of rows on the executors, which recompute any that they lose. */
final class SketchedFactor implements AutoCloseable {
    /** A block's term of ΩᵀKΩ costs as many transforms as {@code rank} of its rows do, so blocks are taller than that. */
    private static final int ROWS_PER_RANK = 8;

    private static final int LEAST_ROWS = 1024;

    private final JavaSparkContext context;
    private final CovarianceBlocks blocks;
    private final FeatureMap map;

    /** Each block's columns of Uᵀ. */
    private final JavaRDD<Panel> panels;

    private SketchedFactor(JavaSparkContext context, CovarianceBlocks blocks, FeatureMap map, JavaRDD<Panel> panels) {
        this.context = context;
        this.blocks = blocks;
        this.map = map;
        this.panels = panels;
    }

    /** Makes the one pass over K. */
    static SketchedFactor of(JavaSparkContext context, NoisyKernel law, Matrix points, Options options) {
        var k = new KernelCovariance(law.kernel(), points);
        Rounding rounding = Rounding.of(k, k.diagonal());
        var draw = new Draw(options.sketch(), k.size(), Math.max(1, LowRank.rank(options, k.size())), options.seed());
        var blocks = new CovarianceBlocks(
                law, new SharedMatrix(context, points), Math.max(LEAST_ROWS, ROWS_PER_RANK * draw.rank()));
        JavaRDD<Panel> sketch = blocks.numbers(context)
                .map(block -> new Panel(block, blocks.sketch(block, draw.omega())))
                .persist(StorageLevel.MEMORY_AND_DISK());
        try {
            Matrix core = sum(sketch.map(y -> new Panel(y.block, blocks.core(y.block, y.matrix(), draw.omega()))));
            Nystrom nystrom = Nystrom.ofCore(core.transpose(), rounding);
            var probe = new Probe.Sketched(draw.kind(), draw.seed(), draw.omega(), nystrom.kept());
            var map = new FeatureMap(law.kernel(), points, probe, nystrom.lower(), null);
            return new SketchedFactor(context, blocks, map, features(context, sketch, blocks, nystrom));
        } finally {
            sketch.unpersist(false);
        }
    }

    FeatureMap map() {
        return map;
    }

    /** Runs the TSQR of R^−½[U Y]. */
    Triangle.Root summarise(Matrix targets) {
        var y = new SharedMatrix(context, targets);
        JavaRDD<Triangle> leaves = eachBlock((cut, block, features, residual) ->
                new Triangle(features.rows(), y.get().columns()).add(residual, features, cut.rows(block, y.get())));
        return TreeReduction.reduce(leaves, Triangle::merge).root();
    }

    /** Returns (UUᵀ + R)⁻¹B by Woodbury's identity, given the Cholesky factor of I + UᵀR⁻¹U. */
    Matrix solve(Matrix core, Matrix rightHandSides) {
        var b = new SharedMatrix(context, rightHandSides);
        Matrix projected = sum(eachBlock((cut, block, features, residual) -> {
            Matrix scaled = residual.solve(cut.rows(block, b.get()), Workers.SERIAL);
            return new Panel(block, Gemm.product(Form.NN, features, scaled, Workers.SERIAL));
        }));
        var weights = new SharedMatrix(context, Cholesky.solve(core, projected, Workers.SERIAL));
        JavaRDD<Panel> parts = eachBlock((cut, block, features, residual) -> {
            Matrix unexplained = cut.rows(block, b.get()).copy();
            Gemm.multiply(Form.TN, -1, features, weights.get(), 1, unexplained, Workers.SERIAL);
            return new Panel(block, residual.solve(unexplained, Workers.SERIAL));
        });
        Matrix solution = Matrix.zeros(rightHandSides.rows(), rightHandSides.columns());
        parts.collect().forEach(part -> blocks.rows(part.block, solution).assign(part.matrix()));
        return solution;
    }

    @Override
    public void close() {
        panels.unpersist(false);
    }

    /** Forms and stores the factor now, while KΩ is still stored. */
    private static JavaRDD<Panel> features(
            JavaSparkContext context, JavaRDD<Panel> sketch, CovarianceBlocks blocks, Nystrom nystrom) {
        int[] kept = nystrom.kept();
        var lower = new SharedMatrix(context, nystrom.lower());
        double precision = nystrom.entries().precision(),
                scale = nystrom.entries().scale();
        JavaRDD<Panel> panels = sketch.map(y -> {
            var local = new Nystrom(kept, lower.get(), new Rounding(precision, scale));
            double[] diagonal = blocks.law().kernel().diagonal(blocks.points(y.block));
            return new Panel(y.block, local.features(blocks.first(y.block), y.matrix(), diagonal));
        });
        panels.persist(StorageLevel.MEMORY_AND_DISK()).count();
        return panels;
    }

    private <T> JavaRDD<T> eachBlock(Task<T> task) {
        CovarianceBlocks cut = blocks; // A task must not capture this object.
        return panels.map(panel -> task.run(
                cut, panel.block, panel.matrix(), cut.law().residual(cut.points(panel.block), panel.matrix())));
    }

    private static Matrix sum(JavaRDD<Panel> terms) {
        return TreeReduction.reduce(terms, Panel::add).matrix();
    }

    @FunctionalInterface
    private interface Task<T> extends Serializable {
        T run(CovarianceBlocks blocks, int block, Matrix features, DiagonalResidual residual);
    }

    /** All that Ω depends on, so each task draws it and it is never sent. */
    private record Draw(Sketch kind, int size, int rank, long seed) implements Serializable {
        TestMatrix omega() {
            return TestMatrix.draw(kind, size, rank, seed);
        }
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

        Panel add(Panel other) {
            Dense.add(1, other.matrix(), matrix());
            return this;
        }
    }
}
