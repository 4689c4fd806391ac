package org.covsketch.gp.likelihood;

import java.util.Arrays;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.matrix.internal.Triangular;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/**
 * One term of a likelihood: the density of a group's last rows, its own, given the members before them. With LLᵀ the covariance
 * C of all, and e the last entries of L⁻¹z, minus its logarithm is Σ log Lᵢᵢ + eᵀe/2 over the own rows.
 */
public final class GroupFactor {
    private final Matrix points;
    private final int size;
    private final int firstOwn;
    private final Workers workers;

    /** Strips of so many columns cover a triangle. Wider ones repay their packing only in a large group. */
    private final int strip;

    private final Matrix lower;

    /** G, the own rows' columns of L⁻ᵀ, once they have been asked for. */
    private @Nullable Matrix whitener;

    public GroupFactor(Matrix points, int own, Workers workers) {
        this.points = points;
        this.workers = workers;
        size = points.rows();
        firstOwn = size - own;
        strip = size <= 640 ? 48 : 96;
        // An odd number of cache lines from column to column keeps a row from falling into one cache set.
        lower = Matrix.zeros(8 * (Math.ceilDiv(size, 8) | 1), size).rowRange(0, size);
    }

    /** Finds L, and returns whether C is positive definite to working precision. */
    public boolean factor(Kernel kernel, double[] noises) {
        whitener = null;
        workers.forRanges(
                size,
                strip,
                (first, width) -> kernel.fill(
                        points.rowRange(first, size - first),
                        points.rowRange(first, width),
                        lower.block(first, first, size - first, width)));
        for (int i = 0; i < size; i++) {
            lower.add(i, i, noises[i]);
        }
        return Cholesky.factor(lower, workers) == size;
    }

    /** Returns the standard deviation of each own row, given all before it. */
    public double[] deviations() {
        return Dense.diagonal(ownCorner());
    }

    public double logDet() {
        return Cholesky.logDet(ownCorner());
    }

    /** Overwrites Z with L⁻¹Z, and returns it. */
    public Matrix whiten(Matrix z) {
        return Triangular.solve(lower, z, Workers.SERIAL);
    }

    /** Overwrites Z with L⁻ᵀZ, and returns it. */
    Matrix solveTransposed(Matrix z) {
        return Triangular.solveTransposed(lower, z, Workers.SERIAL);
    }

    /** Returns the own rows of L⁻¹Z: their errors of prediction, each over its standard deviation. */
    public Matrix errors(Matrix white) {
        return white.rowRange(firstOwn, size - firstOwn);
    }

    public Sums sums(Matrix white, int targets) {
        return new Sums(size - firstOwn, logDet(), Gemm.gram(Form.TN, errors(white), Workers.SERIAL), targets);
    }

    /** Returns GGᵀZ, the group's term of C⁻¹Z, given L⁻¹Z, which it overwrites. */
    public Matrix weights(Matrix white) {
        white.rowRange(0, firstOwn).fill(0);
        return solveTransposed(white);
    }

    /** Returns G. A column is 0 below its own row. */
    Matrix whitener() {
        Matrix known = whitener;
        if (known != null) {
            return known;
        }
        Matrix g = Matrix.zeros(size, size - firstOwn);
        Dense.addToDiagonal(1, errors(g));
        workers.forRanges(g.columns(), 2 * strip, (first, width) -> {
            int height = firstOwn + first + width;
            Triangular.solveTransposed(
                    lower.block(0, 0, height, height), g.block(0, first, height, width), Workers.SERIAL);
        });
        whitener = g;
        return g;
    }

    /**
     * Returns the derivative of Σ log Lᵢᵢ + Σ ±eᵀe/2, with a term for each column of L⁻¹Z.
     *
     * @param added how many of the columns, from the first, take the plus sign
     */
    public Derivative derivative(Matrix white, int added) {
        return new Derivative(white, added);
    }

    private Matrix ownCorner() {
        return lower.block(firstOwn, firstOwn, size - firstOwn, size - firstOwn);
    }

    /** By C it is (GGᵀ − bbᵀ + aaᵀ)/2, where b = C⁻¹z, and a is the same for the members alone. */
    public final class Derivative {
        /** [G b a], and the signs of its columns. */
        private final Matrix columns;

        private final double[] signs;
        private final int sides;

        private Derivative(Matrix white, int added) {
            sides = white.columns();
            Matrix solved = Dense.beside(white, white);
            errors(solved).columnRange(sides, sides).fill(0);
            columns = Dense.beside(whitener(), solveTransposed(solved));
            signs = new double[columns.columns()];
            Arrays.fill(signs, 1);
            for (int side = 0; side < sides; side++) {
                signs[size - firstOwn + side + (side < added ? 0 : sides)] = -1;
            }
        }

        /** Returns the derivative by each row's noise. */
        public double[] byNoise() {
            double[] sums = new double[size], entries = columns.data();
            for (int c = 0; c < signs.length; c++) {
                for (int i = 0; i < size; i++) {
                    sums[i] += signs[c] / 2 * entries[c * size + i] * entries[c * size + i];
                }
            }
            return sums;
        }

        /** Returns b − a, the derivative by a column of Z that takes the plus sign. */
        public Matrix bySides() {
            Matrix difference = columns.columnRange(size - firstOwn, sides).copy();
            Dense.add(-1, columns.columnRange(size - firstOwn + sides, sides), difference);
            return difference;
        }

        /** Returns the derivatives by the logarithms of the kernel's parameters, and room for one more. */
        double[] byKernel(Kernel kernel, int parameters) {
            return MarginalLikelihood.total(workers.map(Math.ceilDiv(size, strip), s -> {
                int first = s * strip, width = Math.min(strip, size - first);
                Matrix weights = strip(first, width);
                double[] gradient = new double[parameters + 1];
                kernel.addGradient(points.rowRange(0, first + width), points.rowRange(first, width), weights, gradient);

                return gradient;
            }));
        }

        /** Returns the derivative by C, whole. */
        public Matrix byCovariance() {
            return strip(0, size);
        }

        /** An entry above the diagonal stands for its mirror image too, which cancels the ½. */
        private Matrix strip(int first, int width) {
            int skipped = Math.max(0, first - firstOwn), depth = signs.length - skipped;
            Matrix signed = Dense.scaleRows(
                    Arrays.copyOfRange(signs, skipped, signs.length),
                    columns.block(first, skipped, width, depth).transpose());
            Matrix weights =
                    Gemm.product(Form.NN, columns.block(0, skipped, first + width, depth), signed, Workers.SERIAL);
            Dense.scale(0.5, weights.rowRange(first, width));
            return weights;
        }
    }
}
