package org.covsketch.gp.learn;

import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;

/**
 * The marginal likelihood of targets y ~ N(mean, scale·C), with C = K + noise·I + the known noise.
 *
 * <p>It works in two steps, because the best mean and scale follow in closed form from the first. An instance keeps its
 * factors between them, so it serves one thread.
 */
interface MarginalLikelihood {
    /** Returns the number of rows that the likelihood is summed over. */
    int rows();

    /** Factors C. The sums are NaN if it is not positive definite to working precision. */
    Sums factor(Kernel kernel, double noise);

    /**
     * Returns the derivatives of minus the log likelihood by the logarithms of the kernel's parameters, then of the
     * noise. It must follow a successful {@link #factor} with the same kernel and noise, whose factors it uses up.
     */
    double[] gradient(Kernel kernel, double noise, double mean, double scale);

    /** Returns C⁻¹(y − mean), or the like for another linear map, from the images of y and of ones. */
    static Matrix centred(Matrix images, double mean) {
        Matrix centred = images.columnRange(0, 1).copy();
        Dense.add(-mean, images.columnRange(1, 1), centred);
        return centred;
    }

    /** Adds up gradients in the order given. */
    static double[] total(Iterable<double[]> gradients, Kernel kernel) {
        double[] total = new double[kernel.parameters().size() + 1];
        gradients.forEach(gradient -> Dense.add(1, Matrix.wrap(gradient), Matrix.wrap(total)));
        return total;
    }

    /** log det C with any penalty, yᵀC⁻¹y, yᵀC⁻¹1 and 1ᵀC⁻¹1. */
    record Sums(double complexity, double targets, double mixed, double ones) {
        static final Sums FAILED = new Sums(Double.NaN, Double.NaN, Double.NaN, Double.NaN);

        /** Takes the products from [y 1]ᵀC⁻¹[y 1]. */
        static Sums of(double complexity, Matrix products) {
            return new Sums(complexity, products.get(0, 0), products.get(1, 0), products.get(1, 1));
        }

        Sums plus(Sums other) {
            return new Sums(
                    complexity + other.complexity, targets + other.targets, mixed + other.mixed, ones + other.ones);
        }

        double bestMean() {
            return mixed / ones;
        }

        /** Returns (y − mean)ᵀC⁻¹(y − mean) at the best mean. */
        double misfit() {
            return targets - bestMean() * mixed;
        }

        /** Returns minus the log likelihood at the best mean, without the constant term. */
        double loss(int rows, double scale) {
            return (complexity + misfit() / scale + rows * Math.log(scale)) / 2;
        }
    }
}
