package org.covsketch.operator;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.covsketch.Options;
import org.covsketch.execution.SlowPath;
import org.covsketch.execution.Threads;
import org.covsketch.kernel.Covariance;
import org.covsketch.kernel.internal.KernelCovariance;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.kernel.internal.Multiplying;
import org.covsketch.kernel.internal.OperatorCovariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.support.Check;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/**
 * A checked C = K + diag(noise), and how to work on it.
 *
 * @param diagonal that of K
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record Problem(
        Covariance k, double[] noise, double[] diagonal, Rounding rounding, Options options, Workers workers) {
    private static final int ROWS_CHECKED_FOR_SYMMETRY = 16;
    private static final int DEFAULT_ITERATIONS = 2000;

    public static Problem of(Covariance k, double noise, Options options) {
        double[] everywhere = new double[Check.atLeast("the covariance's size", k.size(), 1)];
        Arrays.fill(everywhere, Check.nonNegative("noise", noise));
        return of(k, everywhere, options);
    }

    public static Problem of(Covariance k, double[] noise, Options options) {
        SlowPath.warn();
        Check.onePerRow("noise", noise, Check.atLeast("the covariance's size", k.size(), 1));
        Check.nonNegative("noise", Arrays.stream(noise).min().orElseThrow());
        if (k instanceof KernelCovariance points && Kernels.whiteVariance(points.kernel()) > 0) {
            double white = Kernels.whiteVariance(points.kernel());
            var smooth = new KernelCovariance(Kernels.withoutWhite(points.kernel()), points.points());
            return of(smooth, Arrays.stream(noise).map(value -> value + white).toArray(), options);
        }
        double[] diagonal = OperatorCovariance.diagonalOrCeiling(k);
        var problem = new Problem(k, noise.clone(), diagonal, Rounding.of(k, diagonal), options, Threads.of(options));
        if (!(k instanceof Multiplying)) {
            problem.spotCheckSymmetry();
        }
        return problem;
    }

    /** Returns the same K with a noise that needs no check. */
    public Problem withNoise(double[] other) {
        return new Problem(k, other, diagonal, rounding, options, workers);
    }

    public int size() {
        return noise.length;
    }

    public int mostIterations() {
        return options.maxIterations().orElse(DEFAULT_ITERATIONS);
    }

    public double leastNoise() {
        return Arrays.stream(noise).min().orElseThrow();
    }

    /** Returns Σ valuesᵢ / noiseᵢ. */
    public double whitenedSum(double[] values) {
        return IntStream.range(0, size()).mapToDouble(i -> values[i] / noise[i]).sum();
    }

    /** Returns CX, from one pass over K. */
    public Matrix times(Matrix x) {
        return times(new TiledOperator(k, workers), x);
    }

    /** Returns CX, with K applied in the given way. */
    public Matrix times(KernelOperator operator, Matrix x) {
        Matrix product = operator.times(x);
        Dense.add(1, Dense.scaleRows(noise, x.copy()), product);
        return product;
    }

    /** Returns B − CX. */
    public Matrix residual(Matrix b, Matrix x) {
        Matrix residual = b.copy();
        Dense.add(-1, times(x), residual);
        return residual;
    }

    /** Passes read one triangle, so a caller's function that is not symmetric would otherwise go unnoticed. */
    private void spotCheckSymmetry() {
        int[] rows = Seeds.sample(Seeds.stream(0, "symmetry"), size(), Math.min(size(), ROWS_CHECKED_FOR_SYMMETRY));
        Matrix block = Matrix.zeros(rows.length, rows.length);
        k.fill(rows, rows, block);
        for (int j = 0; j < rows.length; j++) {
            for (int i = j + 1; i < rows.length; i++) {
                Check.that(
                        Math.abs(block.get(i, j) - block.get(j, i)) <= rounding.negativeLimit(),
                        "the covariance is not symmetric and finite: row %s, column %s is %s, and its mirror image is %s",
                        rows[i] + 1,
                        rows[j] + 1,
                        block.get(i, j),
                        block.get(j, i));
            }
        }
    }
}
