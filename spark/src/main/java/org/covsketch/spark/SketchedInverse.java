package org.covsketch.spark;

import java.util.stream.DoubleStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.distributed.NoisyKernel;
import org.covsketch.distributed.RowSummary;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;

/**
 * The inverse of K + noise·I on a cluster, after Banerjee, Vogelstein and Dunson (2013).
 *
 * <p>Tasks sketch K in blocks of rows, Y = KΩ, without storing it. With LLᵀ = ΩᵀY and U = YL⁻ᵀ, the matrix that is
 * inverted is P = UUᵀ + R, and a distributed TSQR of R^−½U gives what Woodbury's identity needs. It is the P of
 * {@link org.covsketch.inverse.Inverse} with {@link Method#SKETCH} and the same options, up to rounding. Solves
 * are never refined.
 *
 * <p>With n points and rank m, a structured Ω costs O(n² log m + nm²) flops in all. The executors share the 8nm bytes of
 * U until {@link #close}. Each of them and the driver hold all the points, and the driver O(m²) more. Instances are
 * immutable and thread-safe.
 */
public final class SketchedInverse implements AutoCloseable {
    private final SketchedFactor factor;
    private final RowSummary.Root root;

    private SketchedInverse(SketchedFactor factor, RowSummary.Root root) {
        this.factor = factor;
        this.root = root;
    }

    /**
     * Factors the covariance matrix of a kernel at some points.
     *
     * @param kernel made of the built-in kernels
     * @param points one to a row
     * @param noise a variance, which with any white term must be positive
     * @param options give the rank (by default 512), the sketch, the seed, and the residual: {@code NONE}, or by default
     *     {@code DIAGONAL}
     * @throws IllegalArgumentException if an argument is not valid, or the options ask for anything else
     */
    public static SketchedInverse of(
            SparkSession spark, Kernel kernel, double[][] points, double noise, Options options) {
        Require.that(
                (options.method() == Method.AUTO || options.method() == Method.SKETCH)
                        && options.tolerance().isEmpty()
                        && options.refinement().isEmpty()
                        && options.knots().isEmpty(),
                "options must ask for no method but SKETCH, and for no tolerance, refinement or knots");
        var law = new NoisyKernel(kernel, noise, 0, options.residual());
        Matrix x = checked(points);
        return Jobs.run(() -> {
            var factor = SketchedFactor.of(JavaSparkContext.fromSparkContext(spark.sparkContext()), law, x, options);
            return new SketchedInverse(
                    factor,
                    factor.summarise(
                            Matrix.zeros(x.rows(), 0),
                            DoubleStream.generate(() -> 1).limit(x.rows()).toArray()));
        });
    }

    /** Returns the rank reached, which is lower than was asked for if K's numerical rank is. */
    public int rank() {
        return root.rank();
    }

    /** Returns log det P. */
    public double logDet() {
        return root.logDet();
    }

    /** Returns P⁻¹b, from two Spark jobs of O(nm) flops. */
    public double[] solve(double[] b) {
        Require.that(b.length == factor.size(), "b has %s entries for %s rows", b.length, factor.size());
        Require.finite("b", b);
        return factor.solve(root, Matrix.wrap(b)).column(0);
    }

    /** Frees the executors' memory. Any later solve would make the pass over K again. */
    @Override
    public void close() {
        factor.close();
    }

    private static Matrix checked(double[][] points) {
        Require.that(points.length > 0 && points[0].length > 0, "points must have at least one row and one column");
        for (int i = 0; i < points.length; i++) {
            Require.finite("points[" + i + "]", points[i]);
        }
        return Matrix.ofRows(points);
    }
}
