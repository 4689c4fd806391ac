package org.covsketch.lowrank;

import java.util.Arrays;
import java.util.Objects;
import org.covsketch.Options;
import org.covsketch.Sketch;
import org.covsketch.kernel.Covariance;
import org.covsketch.lowrank.sketch.TestMatrix;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.matrix.internal.QrTree;
import org.covsketch.operator.TiledOperator;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/** The methods that multiply K by a random matrix. */
record RandomProjection(Covariance k, Options options, Workers workers) {
    /** The n × rank arrays that are alive at once. */
    static final int ARRAYS_OF_SKETCH = 3;

    static final int ARRAYS_OF_PROJECTION = 5;

    private static final int SMALLEST_BLOCK = 16;

    /** One pass: Nyström through Ω itself. */
    Factor singlePass(int rank) {
        TestMatrix omega = TestMatrix.draw(options.sketch(), k.size(), rank, options.seed());
        Matrix y = omega.sketch(k, workers);
        return Nystrom.factor(
                k,
                y,
                omega.transposeTimes(y, workers),
                kept -> new Probe.Sketched(options.sketch(), options.seed(), omega, kept),
                workers);
    }

    /** Algorithm 1 of Banerjee, Dunson and Tokdar, oversampled and cut to the rank last. */
    Factor toRank(int rank) {
        int columns = (int) Math.min(k.size(), (long) rank + options.oversampling());
        Factor best = null;
        double bestTrace = 0;
        for (int draw = 0; draw < options.draws(); draw++) {
            long seed = Seeds.derive(options.seed(), "draw", draw);
            Factor whole = through(orthonormal(
                    TestMatrix.draw(options.sketch(), k.size(), columns, seed).sketch(k, workers)));
            Factor factor = whole.truncate(Math.min(rank, whole.rank()));
            // UUᵀ ≤ K, so the larger trace leaves the smaller error in the trace norm, and comparing takes no pass.
            double trace = options.draws() == 1
                    ? 0
                    : Arrays.stream(Dense.diagonal(factor.gram(workers))).sum();
            if (best == null || trace > bestTrace) {
                best = factor;
                bestTrace = trace;
            }
        }
        return Objects.requireNonNull(best);
    }

    /**
     * Algorithm 2, in blocks: extends an orthonormal basis W until normal probes show ‖K − WWᵀK‖_F to be under the goal.
     * The paper's safety factor of 8 is left out, because the caller measures the true error.
     */
    Matrix extend(Matrix basis, double goal, int mostRank) {
        int n = k.size();
        Matrix w = basis;
        for (boolean met = false; !met && w.columns() < mostRank; ) {
            int added = Math.min(mostRank - w.columns(), Math.max(SMALLEST_BLOCK, w.columns() / 2));
            long seed = Seeds.derive(options.seed(), "probes", w.columns());
            Matrix probes = removeSpan(
                    w, TestMatrix.draw(Sketch.GAUSSIAN, n, added, seed).sketch(k, workers));
            met = Dense.norm(probes) * Math.sqrt((double) n / added) <= goal;
            Matrix grown = Matrix.zeros(n, w.columns() + added);
            grown.columnRange(0, w.columns()).assign(w);
            // Orthogonalise twice: a probe that is only rounding error leaves the first QR in an arbitrary direction.
            grown.columnRange(w.columns(), added).assign(orthonormal(removeSpan(w, orthonormal(probes))));
            w = grown;
        }
        return w;
    }

    /** Takes the power steps, and the last pass through the basis. The factor's columns are eigenvectors. */
    Factor through(Matrix basis) {
        Matrix stepped = basis;
        for (int step = 0; step < options.powerSteps(); step++) {
            stepped = orthonormal(new TiledOperator(k, workers).times(stepped));
        }
        return Nystrom.inEigenbasis(
                Nystrom.through(k, stepped, new TiledOperator(k, workers).times(stepped), workers), workers);
    }

    private Matrix removeSpan(Matrix w, Matrix x) {
        Gemm.multiply(Form.NN, -1, w, Gemm.product(Form.TN, w, x, workers), 1, x, workers);
        return x;
    }

    private Matrix orthonormal(Matrix y) {
        return QrTree.factor(y, workers).q();
    }
}
