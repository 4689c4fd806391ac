package org.covsketch.cli;

import java.util.List;
import java.util.SplittableRandom;
import org.covsketch.Backend;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Workers;

/** Loads the back ends and has the loops of covariances and products compiled, on a spare core, while flags and files are read. */
final class WarmUp {
    private static final int POINTS = 64;
    private static final int INPUTS = 3;
    private static final int ROUNDS = 6;

    private WarmUp() {}

    static void start() {
        Thread.ofPlatform().daemon().name("warm-up").start(WarmUp::fillTiles);
    }

    /** The two kernels take both branches of the exponential, so that it is compiled once. */
    private static void fillTiles() {
        if (Backend.vectorBits() == 0) {
            return;
        }
        Matrix points =
                Matrix.wrap(new SplittableRandom(1).doubles(POINTS * INPUTS).toArray(), POINTS, INPUTS);
        Matrix tile = Matrix.zeros(POINTS, POINTS);
        for (int round = 0; round < ROUNDS; round++) {
            for (Kernel kernel : List.of(Kernel.se(1), Kernel.matern(1.5, 1))) {
                kernel.fill(points, points.rowRange(0, 1 << round), tile.columnRange(0, 1 << round));
            }
        }
        // Many short products get the loop compiled once. A long one would have it compiled in mid-run, and then again.
        for (int round = 0; round < ROUNDS; round++) {
            Gemm.product(Form.NN, tile.columnRange(0, POINTS / 4), tile.rowRange(0, POINTS / 4), Workers.SERIAL);
        }
    }
}
