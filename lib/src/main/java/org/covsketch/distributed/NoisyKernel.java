package org.covsketch.distributed;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.covsketch.Residual;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;
import org.covsketch.residual.DiagonalResidual;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/** A kernel, its noise and mean, and the choice of residual, in a form that tasks can carry. */
public final class NoisyKernel implements Serializable {
    private static final long serialVersionUID = 1;

    private final String expression;
    private final double noise;
    private final double mean;
    private final boolean corrected;
    private transient volatile @Nullable Kernel parsed;

    /** Moves any white term of the kernel into the noise. */
    public NoisyKernel(Kernel kernel, double noise, double mean, Residual residual) {
        Check.that(Kernels.isExpression(kernel), "kernel must be made of the built-in kernels to be sent to executors");
        Check.that(
                Set.of(Residual.AUTO, Residual.DIAGONAL, Residual.NONE).contains(residual),
                "residual must be DIAGONAL or NONE for an inverse on Spark, but is %s",
                residual);
        this.noise = Check.positive("noise", Check.nonNegative("noise", noise) + Kernels.whiteVariance(kernel));
        Kernels.requireSteady(kernel, "Spark");
        this.mean = mean;
        expression = Kernels.withoutWhite(kernel).toString();
        corrected = residual != Residual.NONE;
    }

    public double mean() {
        return mean;
    }

    /** Returns R⁻¹B for a block of points, whose features are the columns of the second matrix. */
    public Matrix solveResidual(Matrix points, Matrix features, Matrix b) {
        return residual(
                        points,
                        features,
                        DoubleStream.generate(() -> 1).limit(points.rows()).toArray())
                .solve(b, Workers.SERIAL);
    }

    public double noise() {
        return noise;
    }

    Kernel kernel() {
        Kernel kernel = parsed;
        if (kernel == null) {
            kernel = Kernel.parse(expression);
            parsed = kernel;
        }
        return kernel;
    }

    DiagonalResidual residual(Matrix points, Matrix features, double[] weights) {
        double[] noises = Arrays.stream(weights).map(weight -> noise / weight).toArray();
        return DiagonalResidual.ofPanel(kernel().diagonal(points), noises, corrected, features);
    }
}
