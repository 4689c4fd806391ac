package org.covsketch.gp.learn;

import org.covsketch.geometry.NeighborIndex;
import org.covsketch.geometry.ScaledPoints;
import org.covsketch.gp.Prior;
import org.covsketch.gp.Prior.Likelihood;
import org.covsketch.gp.learn.BlockLikelihood.Layout;
import org.covsketch.gp.learn.Conditionals.Size;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.support.Memory;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/**
 * What each stage of learning may cost. Screening finds a start on blocks of rows, comparing chooses among kernels on a
 * small sample of conditionals, and polishing takes the winner to the optimum of the likelihood that was asked for.
 */
record Stages(Observations data, long seed, Workers workers) {
    /** Up to this many rows the exact likelihood is no dearer than the screening blocks. */
    private static final int FEW_ROWS = 400;

    private static final int EXACT_ROWS = 1000;

    /** Near neighbours tell a trend from a season poorly, so given kernels with several parts stay exact longer. */
    private static final int EXACT_ROWS_WITH_STRUCTURE = 2500;

    /** Up to this many rows, the default goes on to the exact likelihood if neighbours fall short of it. */
    private static final int MOST_EXACT_ROWS = 5000;

    /** A log likelihood that falls short by this much has its optimum about half as far below the exact one's. */
    private static final double SHORTFALL = 35;

    private static final Layout SCREENING = new Layout(256, 256, 4, 24);
    private static final Layout POLISHING = new Layout(512, 256, 16, 96);
    private static final Size COMPARING = new Size(3000, 15, 32);
    private static final Size FINISHING = new Size(8000, 31, 96);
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

    /** Returns the cheapest stage, with rows that are neighbours under the given lengths. */
    Descent screening(double[] lengths) {
        return hasFewRows()
                ? new Descent(exact(), null, 0.05, 100)
                : new Descent(blocks(ScaledPoints.of(data.inputs(), lengths), SCREENING), null, 4, 40);
    }

    /** Returns the one objective on which candidates are compared, with rows that are neighbours under a kernel. */
    Descent comparing(Kernel kernel) {
        return hasFewRows() ? new Descent(exact(), null, 0.05, 100) : neighbors(kernel, COMPARING, 6e-4, 10);
    }

    /** Returns the likelihood that the prior asks for, or that {@code AUTO} stands for. */
    Likelihood settle(Prior prior) {
        int exactRows = hasGivenStructure(prior) ? EXACT_ROWS_WITH_STRUCTURE : EXACT_ROWS;
        return prior.likelihood() != Likelihood.AUTO
                ? prior.likelihood()
                : data.size() <= exactRows ? Likelihood.EXACT : Likelihood.NEIGHBORS;
    }

    /**
     * Returns whether a fit of few enough rows has been learned on neighbours that serve it poorly, as they do a smooth
     * kernel in many inputs. The exact likelihood is evaluated only if fewer neighbours do markedly worse still.
     */
    boolean needsExact(Candidate best) {
        int n = data.size();
        if (n > MOST_EXACT_ROWS || 2.0 * n * n > Memory.budget()) {
            return false;
        }
        var fewer = new NeighborLikelihood(
                sample(best.kernel(), new Size(n, COMPARING.neighbors(), COMPARING.knots())), quiet());
        return n * (best.space().loss(fewer, best.point()) - best.loss()) > SHORTFALL
                && n * (best.loss() - best.space().loss(exact(), best.point())) > SHORTFALL;
    }

    Descent polishing(Likelihood likelihood, Kernel kernel) {
        return switch (likelihood) {
            // A period changes the covariance of distant rows most, and the information of near ones would miss that.
            case EXACT ->
                hasFewRows() || kernel.parameters().stream().anyMatch(p -> p.kind() == Parameter.Kind.PERIOD)
                        ? new Descent(exact(), null, hasFewRows() ? 1e-4 : 0.01, 300)
                        : new Descent(
                                exact(),
                                new Information(sample(kernel, FINISHING), seed, workers),
                                Math.min(1, 0.01 * Math.pow(data.size() / 500.0, 2)),
                                100);
            case BLOCKS -> new Descent(blocks(points(kernel), POLISHING), null, 1, 150);
            case LOW_RANK ->
                new Descent(new LowRankLikelihood(data, order(points(kernel)), KNOTS, workers), null, 0.1, 200);
            case NEIGHBORS, AUTO -> neighbors(kernel, FINISHING, 2e-4, 40);
        };
    }

    private static boolean hasGivenStructure(Prior prior) {
        return prior.kernel()
                .filter(kernel ->
                        Kernels.smoothness(Kernels.withoutWhite(kernel)).isEmpty())
                .isPresent();
    }

    /** The tolerance is for each row. A gain of 0.001 a row is worth about 0.1% of the predictions' error. */
    private Descent neighbors(Kernel kernel, Size size, double tolerance, int evaluations) {
        Conditionals sample = sample(kernel, size);
        return new Descent(
                new NeighborLikelihood(sample, quiet()),
                new Information(sample, seed, workers),
                tolerance * sample.size() * (sample.size() < data.size() ? 2 : 1),
                evaluations);
    }

    private Conditionals sample(Kernel kernel, Size size) {
        return Conditionals.of(data, points(kernel), size, seed, workers);
    }

    private MarginalLikelihood exact() {
        return new ExactLikelihood(data, quiet());
    }

    /** A factorisation's own progress would interleave with that of learning. */
    private Workers quiet() {
        return workers.withListener((_, _) -> {});
    }

    private MarginalLikelihood blocks(ScaledPoints points, Layout layout) {
        return new BlockLikelihood(
                data, order(points), layout, Seeds.stream(seed, "learning blocks", layout.randomRows()), workers);
    }

    private ScaledPoints points(Kernel kernel) {
        return ScaledPoints.of(kernel, data.inputs());
    }

    private int[] order(ScaledPoints points) {
        return new NeighborIndex(points, workers).spatialOrder();
    }
}
