package org.covsketch.residual;

import org.covsketch.matrix.Matrix;
import org.covsketch.simd.ArrayLoops;
import org.covsketch.simd.ProductLoops;

/**
 * Regresses one point's residual on those of its neighbours, under R = K − UUᵀ + noise. One thread's scratch space.
 *
 * <p>The point comes last in a small Cholesky factorisation, whose last row then holds the whole answer.
 */
public final class LocalSystem {
    private static final ProductLoops LOOPS = ProductLoops.INSTANCE;

    /** A multiple of the vector length and of both sides of the dot-product tile. */
    private static final int PADDING = 24;

    private final Matrix features;
    private final Matrix block;
    private final double[] sums = new double[ProductLoops.DOT_SPACE];

    public LocalSystem(int rank, int mostNeighbors) {
        int size = Math.ceilDiv(mostNeighbors + 1, PADDING) * PADDING;
        // An odd number of cache lines a column keeps the columns out of each other's cache sets.
        features = Matrix.zeros(8 * (Math.ceilDiv(rank, 8) | 1), size);
        block = Matrix.zeros(size, size);
    }

    /** Returns where to put the features of the neighbours, then of the point, one to a column. */
    public Matrix features() {
        return features;
    }

    /** Returns where to put the block of K for the neighbours and, last, the point. */
    public Matrix covariances(int neighbors) {
        return block.fill(0).block(0, 0, neighbors + 1, neighbors + 1);
    }

    /**
     * Solves the system that was put in place.
     *
     * @param noise that of every row
     * @param coefficients receives R[N,N]⁻¹R[N,i]
     * @return the variance left to the point, without its noise; negative only by rounding, or if K is indefinite
     */
    public double solve(int[] neighbors, double[] noise, double[] coefficients) {
        int count = neighbors.length, stride = block.stride();
        double[] a = block.data();
        for (int j = 0; j <= count; j += 3) {
            for (int i = j & ~3; i <= count; i += 4) {
                LOOPS.dots(
                        features.data(),
                        features.index(0, i),
                        features.index(0, j),
                        features.stride(),
                        features.rows(),
                        sums);
                for (int entry = 0; entry < 12; entry++) {
                    a[i + entry % 4 + (j + entry / 4) * stride] -= sums[entry];
                }
            }
        }
        for (int j = 0; j < count; j++) {
            LOOPS.eliminate(a, stride, j, count + 1);
            int corner = j + j * stride;
            double pivot = Math.sqrt(Math.max(0, a[corner]) + noise[neighbors[j]]);
            ArrayLoops.INSTANCE.scale(1 / pivot, a, corner, a, corner, count + 1 - j);
            a[corner] = pivot;
        }
        LOOPS.eliminate(a, stride, count, count + 1);
        for (int j = count - 1; j >= 0; j--) {
            double later = ArrayLoops.INSTANCE.dot(a, j + 1 + j * stride, coefficients, j + 1, count - j - 1);
            coefficients[j] = (a[count + j * stride] - later) / a[j + j * stride];
        }
        return a[count + count * stride];
    }
}
