package org.covsketch.gp.learn;

import org.covsketch.geometry.NeighborIndex;
import org.covsketch.geometry.ScaledPoints;
import org.covsketch.gp.Prior.Likelihood;
import org.covsketch.gp.learn.BlockLikelihood.Layout;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.support.Memory;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/** What each stage of learning may cost: a cheap likelihood to compare starts on, and a dearer one for the winner. */
record Stages(Observations data, long seed, Workers workers) {
    /** Up to this many rows the exact likelihood is no dearer than the screening blocks. */
    private static final int FEW_ROWS = 400;

    private static final int EXACT_ROWS = 1000;

    /** Blocks tell a trend from a season or a medium scale poorly, so kernels with several parts stay exact longer. */
    private static final int EXACT_ROWS_WITH_STRUCTURE = 2500;

    private static final Layout SCREENING = new Layout(256, 256, 4, 24);
    private static final Layout POLISHING = new Layout(512, 256, 16, 96);
    private static final Layout DEEPENING = new Layout(512, 2048, 2, 0);
    private static final int KNOTS = 384;

    boolean hasFewRows() {
        return data.size() <= FEW_ROWS;
    }

    /** Refuses a likelihood that cannot fit, before any work is done. */
    void checkMemory(Likelihood likelihood) {
        if (likelihood == Likelihood.EXACT) {
            Memory.require(
                    Math.pow(data.size(), 2),
                    "the exact likelihood of " + data.size() + " rows",
                    "learn from the block likelihood");
        }
    }

    /** Returns the cheap stage, with rows that are neighbours under the given lengths. */
    Descent screening(double[] lengths) {
        return hasFewRows() ? new Descent(exact(), 0.05, 100) : new Descent(blocks(lengths, SCREENING), 2, 60);
    }

    /** Returns the likelihood that {@code AUTO} stands for. */
    Likelihood settle(Likelihood likelihood, Kernel kernel) {
        int exactRows = Kernels.smoothness(kernel).isPresent() ? EXACT_ROWS : EXACT_ROWS_WITH_STRUCTURE;
        return likelihood != Likelihood.AUTO
                ? likelihood
                : data.size() <= exactRows ? Likelihood.EXACT : Likelihood.BLOCKS;
    }

    /** Returns the dearest stage, whose few large blocks surround a row with nearly all the neighbours that it has. */
    Descent deepening(Kernel kernel) {
        return new Descent(blocks(lengths(kernel), DEEPENING), 1, 25);
    }

    Descent polishing(Likelihood likelihood, Kernel kernel) {
        return switch (likelihood) {
            case AUTO -> polishing(settle(likelihood, kernel), kernel);
            case EXACT -> new Descent(exact(), hasFewRows() ? 1e-4 : 0.01, 300);
            case BLOCKS -> new Descent(blocks(lengths(kernel), POLISHING), 1, 150);
            case LOW_RANK -> new Descent(new LowRankLikelihood(data, order(lengths(kernel)), KNOTS, workers), 0.1, 200);
        };
    }

    double[] lengths(Kernel kernel) {
        return Kernels.lengths(kernel, data.inputs());
    }

    private MarginalLikelihood exact() {
        // The factorisation's own progress would interleave with that of learning.
        return new ExactLikelihood(data, workers.withListener((_, _) -> {}));
    }

    private MarginalLikelihood blocks(double[] lengths, Layout layout) {
        return new BlockLikelihood(
                data, order(lengths), layout, Seeds.stream(seed, "learning blocks", layout.randomRows()), workers);
    }

    private int[] order(double[] lengths) {
        return new NeighborIndex(ScaledPoints.of(data.inputs(), lengths), workers).spatialOrder();
    }
}
