package org.covsketch.distributed;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Set;
import java.util.function.Consumer;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.execution.SlowPath;
import org.covsketch.gp.Prior;
import org.covsketch.gp.learn.Hyperparameters;
import org.covsketch.gp.learn.Learner;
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
                "residual must be DIAGONAL or NONE on Spark, but is %s",
                residual);
        this.noise = Check.positive("noise", Check.nonNegative("noise", noise) + Kernels.whiteVariance(kernel));
        this.mean = mean;
        expression = Kernels.withoutWhite(kernel).toString();
        corrected = residual != Residual.NONE;
    }

    /** Learns what the prior leaves open from some rows, on this machine. */
    public static NoisyKernel learn(
            Matrix points, double[] targets, Prior prior, Options options, Consumer<String> warn) {
        SlowPath.warn();
        Hyperparameters learned = Learner.learn(points, targets, prior, options.seed(), Workers.common());
        learned.warnings().forEach(warn);
        return new NoisyKernel(learned.kernel(), learned.noise(), learned.mean(), options.residual());
    }

    public double mean() {
        return mean;
    }

    /** Returns R⁻¹B for a block of points, whose features are the columns of the second matrix. */
    public Matrix solveResidual(Matrix points, Matrix features, Matrix b) {
        return residual(points, features).solve(b, Workers.SERIAL);
    }

    double noise() {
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

    DiagonalResidual residual(Matrix points, Matrix features) {
        double[] everywhere = new double[points.rows()];
        Arrays.fill(everywhere, noise);
        return DiagonalResidual.ofPanel(kernel().diagonal(points), everywhere, corrected, features);
    }
}
