package org.covsketch.gp.internal;

import java.util.concurrent.Semaphore;
import java.util.function.UnaryOperator;
import org.covsketch.InvalidInputException;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Memory;
import org.covsketch.support.Workers;

/** Works through points a block at a time, in parallel. The heap limits how many blocks run at once, never their size. */
public record BlockRunner(Predictor predictor, Workers workers) {
    /** The doubles that a block may work in: 32 MB. */
    private static final int BLOCK_ENTRIES = 1 << 22;

    /** Returns the rows of so many columns that the function gives, for work that needs only means. */
    public Matrix light(Matrix points, int columns, UnaryOperator<Matrix> function) {
        return run(points, Predictor.BLOCK, columns, function);
    }

    /** Does the same for work on variances, where an exact block holds a column of K for each point. */
    public Matrix heavy(Matrix points, int columns, UnaryOperator<Matrix> function) {
        return run(points, Math.clamp(BLOCK_ENTRIES / predictor.width(), 1, Predictor.BLOCK), columns, function);
    }

    private Matrix run(Matrix points, int block, int columns, UnaryOperator<Matrix> function) {
        Matrix all = Matrix.zeros(points.rows(), columns);
        var room = new Semaphore(Math.clamp((long) (Memory.budget() / (2 * BLOCK_ENTRIES)), 1, workers.threads()));
        workers.during("predicting").forRanges(points.rows(), block, (first, count) -> {
            room.acquireUninterruptibly();
            try {
                all.rowRange(first, count).assign(function.apply(points.rowRange(first, count)));
            } finally {
                room.release();
            }
            for (int j = 0; j < columns; j++) {
                for (int i = first; i < first + count; i++) {
                    if (!Double.isFinite(all.get(i, j))) {
                        throw new InvalidInputException("the kernel is not finite at points[" + i + "]");
                    }
                }
            }
        });
        return all;
    }
}
