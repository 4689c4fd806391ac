package org.covsketch.inverse;

import java.util.Arrays;
import java.util.function.Supplier;
import org.covsketch.AccuracyException;
import org.covsketch.Options;
import org.covsketch.Sketch;
import org.covsketch.kernel.Covariance;
import org.covsketch.krylov.BlockKrylov;
import org.covsketch.lowrank.Factor;
import org.covsketch.lowrank.sketch.TestMatrix;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Eigen;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.matrix.internal.QrTree;
import org.covsketch.operator.Problem;
import org.covsketch.operator.TiledOperator;
import org.covsketch.support.Check;
import org.covsketch.support.Memory;
import org.covsketch.support.Workers;

/** Leading eigenvalues and eigenvectors, largest first: those of K, or of an approximation UUᵀ. None exceeds that of K. Immutable. */
public final class Eigenpairs {
    private final double[] values;
    private final Supplier<Matrix> vectors;

    /** With U = QR, the eigenvectors are Q times those of RRᵀ, which keeps them orthonormal however small the values. */
    Eigenpairs(Factor factor, Workers workers) {
        if (factor.rank() == 0) {
            values = new double[0];
            vectors = () -> Matrix.zeros(factor.size(), 0);
            return;
        }
        Memory.require(3.0 * factor.size() * factor.rank(), "finding the eigenpairs", "lower the rank");
        QrTree qr = QrTree.factor(factor.rows(0, factor.size()), workers);
        Eigen eigen = Eigen.of(Gemm.gram(Form.NT, qr.r(), workers));
        values = Arrays.stream(eigen.values().column(0))
                .map(value -> Math.max(0, value))
                .toArray();
        vectors = () -> qr.times(eigen.vectors());
    }

    private Eigenpairs(Eigen eigen) {
        values = Arrays.stream(eigen.values().column(0))
                .map(value -> Math.max(0, value))
                .toArray();
        vectors = eigen.vectors()::copy;
    }

    /**
     * Returns so many of the leading eigenpairs of K, by block Krylov iteration on every processor, until each ‖Kv − λv‖ is
     * within 10⁻⁷λ plus 10⁻¹² of the largest. That typically takes ten products with a few more than {@code count} columns.
     *
     * @throws AccuracyException if they do not converge; it carries the best {@code Eigenpairs}
     */
    public static Eigenpairs top(Covariance k, int count) {
        Check.that(count >= 1 && count <= k.size(), "count must be from 1 to %s, but is %s", k.size(), count);
        // The problem checks that K is symmetric and finite.
        Problem problem = Problem.of(k, 0, Options.defaults());
        return top(k, Factor.empty(k.size()), count, 0, problem.workers());
    }

    /** Starts from a factor's columns, and from a sketch where it has too few. */
    static Eigenpairs top(Covariance k, Factor factor, int count, long seed, Workers workers) {
        Matrix start = sketch(k.size(), BlockKrylov.width(count, k.size()), seed, workers);
        int known = Math.min(count, factor.rank());
        start.columnRange(0, known).assign(factor.rows(0, k.size()).columnRange(0, known));
        BlockKrylov found = BlockKrylov.top(new TiledOperator(k, workers)::times, start, count, workers);
        if (!found.converged()) {
            throw new AccuracyException(
                    "the eigenpairs did not converge, as their values are too close; ask for more",
                    new Eigenpairs(found.pairs()));
        }
        return new Eigenpairs(found.pairs());
    }

    static Matrix sketch(int n, int columns, long seed, Workers workers) {
        return TestMatrix.draw(Sketch.HADAMARD, n, columns, seed).times(Matrix.identity(columns), workers);
    }

    /** Returns the eigenvalues. */
    public double[] values() {
        return values.clone();
    }

    /** Returns the orthonormal eigenvectors, one to a column, in O(n·rank²) at most. */
    public Matrix vectors() {
        return vectors.get();
    }
}
