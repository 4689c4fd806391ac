package org.covsketch.distributed;

import java.io.Serializable;
import org.covsketch.Options;
import org.covsketch.Sketch;
import org.covsketch.gp.internal.FeatureMap;
import org.covsketch.kernel.internal.KernelCovariance;
import org.covsketch.lowrank.LowRank;
import org.covsketch.lowrank.Nystrom;
import org.covsketch.lowrank.Probe;
import org.covsketch.lowrank.sketch.TestMatrix;
import org.covsketch.matrix.Matrix;
import org.covsketch.operator.Rounding;
import org.covsketch.support.Memory;
import org.covsketch.support.Workers;

/** The steps to the Nyström factor U = KΩ·L⁻ᵀ, a block of rows at a time. Each task draws Ω, so it is never sent. */
public record BlockSketch(NoisyKernel law, Sketch kind, int size, int rank, long seed, double precision, double scale)
        implements Serializable {
    /** Plans the sketch of these points' covariance matrix. */
    public static BlockSketch of(NoisyKernel law, Matrix points, Options options) {
        var k = new KernelCovariance(law.kernel(), points);
        Rounding rounding = Rounding.of(k, k.diagonal());
        int rank = Math.max(1, LowRank.rank(options, k.size()));
        return new BlockSketch(
                law, options.sketch(), k.size(), rank, options.seed(), rounding.precision(), rounding.scale());
    }

    /** Throws unless this machine can gather so many rows, as a sketch needs. */
    public static void requireRoom(long rows, int inputs) {
        Memory.require(
                4.0 * rows * (inputs + 2), "the method sketch on " + rows + " rows", "use the method rpcholesky");
    }

    /** Returns some consecutive rows of Y = KΩ, given all the points. */
    public Matrix rows(Matrix points, int first, int count) {
        var k = new KernelCovariance(law.kernel(), points);
        return omega().sketchRows(count, (row, column, tile) -> k.fill(first + row, column, tile), Workers.SERIAL);
    }

    /** Returns the term of YᵀΩ for the rows of Y from {@code first} on, by sketching Yᵀ with zeros for the others. */
    public Matrix core(int first, Matrix y) {
        TestMatrix.Tiles padded = (row, column, tile) -> {
            int from = Math.max(first, column), count = Math.min(first + y.rows(), column + tile.columns()) - from;
            tile.fill(0);
            if (count > 0) {
                tile.columnRange(from - column, count).assignTranspose(y.block(from - first, row, count, tile.rows()));
            }
        };
        return omega().sketchRows(y.columns(), padded, Workers.SERIAL);
    }

    /** Factors the sum of every block's term of YᵀΩ. */
    public CoreFactor factor(Matrix core) {
        Nystrom nystrom = Nystrom.ofCore(core.transpose(), new Rounding(precision, scale));
        return new CoreFactor(nystrom.kept(), nystrom.lower());
    }

    /** Returns a block's columns of Uᵀ, from its points and its rows of Y. */
    public Matrix features(CoreFactor core, int first, Matrix points, Matrix y) {
        return new Nystrom(core.kept, core.lower, new Rounding(precision, scale))
                .features(first, y, law.kernel().diagonal(points));
    }

    /** Returns the model of this factor before it has seen a target, given all the points. */
    public PortableModel model(CoreFactor core, Matrix points) {
        var probe = new Probe.Sketched(kind, seed, omega(), core.kept);
        return PortableModel.unconditioned(law, new FeatureMap(law.kernel(), points, probe, core.lower, null));
    }

    private TestMatrix omega() {
        return TestMatrix.draw(kind, size, rank, seed);
    }

    /** L, where LLᵀ = ΩᵀKΩ on the columns of Ω that are kept. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record CoreFactor(int[] kept, Matrix lower) {}
}
