package org.covsketch.spark;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Set;
import org.covsketch.Residual;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;
import org.covsketch.residual.DiagonalResidual;
import org.covsketch.support.Check;
import org.jspecify.annotations.Nullable;

/** A kernel, its noise and the choice of residual, in a form that tasks can carry. */
final class NoisyKernel implements Serializable {
    private static final long serialVersionUID = 1;

    private final String expression;
    private final double noise;
    private final boolean corrected;
    private transient volatile @Nullable Kernel parsed;

    /** Moves any white term of the kernel into the noise. */
    NoisyKernel(Kernel kernel, double noise, Residual residual) {
        Check.that(Kernels.isExpression(kernel), "kernel must be made of the built-in kernels to be sent to executors");
        Check.that(
                Set.of(Residual.AUTO, Residual.DIAGONAL, Residual.NONE).contains(residual),
                "residual must be DIAGONAL or NONE on Spark, but is %s",
                residual);
        this.noise = Check.positive("noise", Check.nonNegative("noise", noise) + Kernels.whiteVariance(kernel));
        expression = Kernels.withoutWhite(kernel).toString();
        corrected = residual != Residual.NONE;
    }

    Kernel kernel() {
        Kernel kernel = parsed;
        if (kernel == null) {
            kernel = Kernel.parse(expression);
            parsed = kernel;
        }
        return kernel;
    }

    /** Returns R for some points, whose features are the columns of the panel. */
    DiagonalResidual residual(Matrix points, Matrix panel) {
        double[] everywhere = new double[points.rows()];
        Arrays.fill(everywhere, noise);
        return DiagonalResidual.ofPanel(kernel().diagonal(points), everywhere, corrected, panel);
    }
}
