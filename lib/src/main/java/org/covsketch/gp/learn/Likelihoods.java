package org.covsketch.gp.learn;

import org.covsketch.geometry.NeighborIndex;
import org.covsketch.geometry.ScaledPoints;
import org.covsketch.gp.Prior;
import org.covsketch.gp.Prior.Likelihood;
import org.covsketch.gp.learn.GroupSample.Size;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.support.Memory;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/** The sizes of the likelihood: a small sample of small groups to compare kernels on, and the one that learning ends on. */
record Likelihoods(Observations data, long seed, Workers workers) {
    /** Up to this many rows the exact likelihood is no dearer than the small sample. */
    static final int FEW_ROWS = 400;

    static final int EXACT_ROWS = 1000;

    /** Near neighbours tell a trend from a season poorly, so given kernels with several parts stay exact longer. */
    private static final int MOST_IN_A_GROUP = 2500;

    private static final Size SMALL = new Size(2000, 32, 16, 48),
            LARGE = new Size(5000, 32, 32, 128),
            BLOCKS = new Size(10_000, 512, 0, 0);

    private static final int KNOTS = 384;

    /** Gains for each row that are not worth pursuing. One of 0.001 is worth about 0.1% of the predictions' error. */
    private static final double COARSE = 6e-4, FINE = 3e-4;

    /** Refuses a likelihood that cannot fit, before any work is done. */
    static void checkMemory(Likelihood likelihood, int rows) {
        if (likelihood == Likelihood.EXACT) {
            Memory.require(
                    3.0 * rows * rows, "the exact likelihood of " + rows + " rows", "learn from the block likelihood");
        }
    }

    /** Returns the likelihood that the prior asks for, or that {@code AUTO} stands for. */
    Likelihood chosen(Prior prior) {
        boolean structured = prior.kernel()
                .filter(kernel -> Kernels.smoothness(Kernels.unmapped(Kernels.withoutWhite(kernel)))
                        .isEmpty())
                .isPresent();
        Likelihood usual =
                data.size() <= (structured ? MOST_IN_A_GROUP : EXACT_ROWS) ? Likelihood.EXACT : Likelihood.NEIGHBORS;
        return prior.likelihood() == Likelihood.AUTO ? usual : prior.likelihood();
    }

    /** Returns the likelihoods of as many random rows as one group can afford. */
    Likelihoods oneBlock() {
        int n = data.size();
        return n <= MOST_IN_A_GROUP
                ? this
                : new Likelihoods(
                        data.select(Seeds.sample(Seeds.stream(seed, "learning block"), n, MOST_IN_A_GROUP)),
                        seed,
                        workers);
    }

    /** Returns the objective on which kernels are compared, with rows that are neighbours among the given points. */
    Descent comparing(ScaledPoints points) {
        return data.size() <= FEW_ROWS ? new Descent(exact(), null, 0.05, 100) : sampled(points, SMALL, COARSE, 0, 12);
    }

    /** Returns the objective that a kernel ends on. */
    Descent ending(Likelihood likelihood, Space space, Kernel kernel) {
        ScaledPoints points = ScaledPoints.of(kernel, data.inputs());
        return switch (likelihood) {
            // A period changes the covariance of distant rows most, and the information of near ones would miss that.
            case EXACT ->
                data.size() <= FEW_ROWS || kernel.parameters().stream().anyMatch(p -> p.kind() == Parameter.Kind.PERIOD)
                        ? new Descent(exact(), null, data.size() <= FEW_ROWS ? 1e-4 : 0.01, 300)
                        // An evaluation grows dearer with the rows, and so does the least gain that is worth one.
                        : new Descent(
                                exact(),
                                Information.of(data, sample(points, SMALL), seed, workers),
                                Math.min(2, Math.pow(data.size() / 3000.0, 2)),
                                100);
            case BLOCKS -> sampled(points, BLOCKS, FINE, space.freedom(), 40);
            case LOW_RANK ->
                new Descent(
                        new LowRankLikelihood(data, new NeighborIndex(points, workers).spatialOrder(), KNOTS, workers),
                        null,
                        0.1,
                        200);
            case NEIGHBORS, AUTO -> sampled(points, LARGE, FINE, space.freedom(), 40);
        };
    }

    /** A sample cannot resolve as small a gain as all the rows can: each parameter gains ½ by fitting the sample's own error. */
    private Descent sampled(ScaledPoints points, Size size, double tolerance, int parameters, int evaluations) {
        GroupSample sample = sample(points, size);
        Groups groups = sample.groups();
        double missed = 1 - (double) groups.rows() / data.size();
        return new Descent(
                new GroupLikelihood(data, groups, workers),
                Information.of(data, sample, seed, workers),
                tolerance * groups.rows() * (1 + 2 * missed) + missed * parameters / 2,
                evaluations);
    }

    private GroupSample sample(ScaledPoints points, Size size) {
        return new GroupSample(data, points, size, Seeds.stream(seed, "learning groups"), workers);
    }

    private MarginalLikelihood exact() {
        return new GroupLikelihood(data, Groups.whole(data.size()), workers);
    }
}
