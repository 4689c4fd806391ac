package org.covsketch.gp.learn;

import java.util.function.ToDoubleFunction;
import org.covsketch.geometry.NeighborIndex;
import org.covsketch.geometry.ScaledPoints;
import org.covsketch.gp.Prior;
import org.covsketch.gp.Prior.Likelihood;
import org.covsketch.gp.learn.Evidence.Patience;
import org.covsketch.gp.likelihood.GroupLikelihood;
import org.covsketch.gp.likelihood.GroupSample;
import org.covsketch.gp.likelihood.GroupSample.Size;
import org.covsketch.gp.likelihood.Groups;
import org.covsketch.gp.likelihood.Information;
import org.covsketch.gp.likelihood.LowRankLikelihood;
import org.covsketch.gp.likelihood.MarginalLikelihood;
import org.covsketch.gp.likelihood.Observations;
import org.covsketch.gp.likelihood.Sums;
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
    private static final int KNOTS = 384, PROBES = 16;

    /** How many times as wide a row's interval may be in a small group as in a large one. */
    private static final double UNSCREENED = 1.2;

    /** Gains for each row that are not worth pursuing. One of 0.001 is worth about 0.1% of the predictions' error. */
    private static final double COARSE = 6e-4, FINE = 3e-4;

    /** Refuses a likelihood that cannot fit, before any work is done. */
    static void checkMemory(Likelihood likelihood, int rows) {
        if (likelihood == Likelihood.EXACT) {
            Memory.require(
                    3.0 * rows * rows, "the exact likelihood of " + rows + " rows", "learn from the block likelihood");
        }
    }

    /** Returns the evidence on which kernels are compared, with rows that are neighbours among the given points. */
    GaussianEvidence comparing(ScaledPoints points) {
        return data.size() <= FEW_ROWS
                ? new GaussianEvidence(exact(), null, new Patience(0.05, 100))
                : sampled(sample(points, SMALL), COARSE, 0, 12);
    }

    /** Returns the likelihood that the prior asks for, or that {@code AUTO} stands for, to descend on from a point. */
    Ending ending(Prior prior, Space space, double[] start) {
        Kernel kernel = space.kernel(start);
        ScaledPoints points = ScaledPoints.of(kernel, data.inputs());
        boolean structured = prior.kernel()
                .filter(given -> Kernels.smoothness(Kernels.unmapped(Kernels.withoutWhite(given)))
                        .isEmpty())
                .isPresent();
        Likelihood asked = prior.likelihood();
        if (asked == Likelihood.EXACT
                || (asked == Likelihood.AUTO && data.size() <= (structured ? MOST_IN_A_GROUP : EXACT_ROWS))) {
            return new Ending(Likelihood.EXACT, exactEnding(points, kernel));
        }
        if (asked == Likelihood.LOW_RANK) {
            var bound = new LowRankLikelihood(data, new NeighborIndex(points, workers).spatialOrder(), KNOTS, workers);
            return new Ending(asked, new GaussianEvidence(bound, null, new Patience(0.1, 200)));
        }
        GroupSample sample = sample(points, asked == Likelihood.BLOCKS ? BLOCKS : LARGE);
        return asked == Likelihood.AUTO && !screens(sample, kernel, space.noise(start))
                ? oneBlock(kernel)
                : new Ending(
                        asked == Likelihood.AUTO ? Likelihood.NEIGHBORS : asked,
                        sampled(sample, FINE, space.freedom(), 40));
    }

    /** Returns the exact likelihood of as many random rows as one group can afford. */
    private Ending oneBlock(Kernel kernel) {
        int n = data.size();
        Observations rows = n <= MOST_IN_A_GROUP
                ? data
                : data.select(Seeds.sample(Seeds.stream(seed, "learning block"), n, MOST_IN_A_GROUP));
        return new Ending(
                rows.size() < n ? Likelihood.BLOCKS : Likelihood.EXACT,
                new Likelihoods(rows, seed, workers).exactEnding(ScaledPoints.of(kernel, rows.inputs()), kernel));
    }

    private GaussianEvidence exactEnding(ScaledPoints points, Kernel kernel) {
        // A period changes the covariance of distant rows most, and the information of near ones would miss that.
        if (data.size() <= FEW_ROWS || kernel.parameters().stream().anyMatch(p -> p.kind() == Parameter.Kind.PERIOD)) {
            return new GaussianEvidence(exact(), null, new Patience(data.size() <= FEW_ROWS ? 1e-4 : 0.01, 300));
        }
        // An evaluation grows dearer with the rows, and so does the least gain that is worth one.
        return new GaussianEvidence(
                exact(),
                Information.of(data, sample(points, SMALL), seed, workers),
                new Patience(Math.min(2, Math.pow(data.size() / 3000.0, 2)), 100));
    }

    /**
     * Returns whether near rows screen off the far ones, as small groups need them to. Under a very smooth kernel with little noise they do not,
     * and the groups would mislead.
     */
    private boolean screens(GroupSample sample, Kernel kernel, double noise) {
        ToDoubleFunction<Size> deviation = size -> {
            Sums sums = new GroupLikelihood(data, sample.some(PROBES, size), workers).factor(kernel, noise);
            return Math.exp(sums.logDet() / sums.rows() / 2);
        };
        return deviation.applyAsDouble(SMALL) <= UNSCREENED * deviation.applyAsDouble(LARGE);
    }

    /** A sample cannot resolve as small a gain as all the rows can: each parameter gains ½ by fitting the sample's own error. */
    private GaussianEvidence sampled(GroupSample sample, double tolerance, int parameters, int evaluations) {
        Groups groups = sample.groups();
        double missed = 1 - (double) groups.rows() / data.size();
        return new GaussianEvidence(
                new GroupLikelihood(data, groups, workers),
                Information.of(data, sample, seed, workers),
                new Patience(tolerance * groups.rows() * (1 + 2 * missed) + missed * parameters / 2, evaluations));
    }

    private GroupSample sample(ScaledPoints points, Size size) {
        return new GroupSample(data, points, size, Seeds.stream(seed, "learning groups"), workers);
    }

    private MarginalLikelihood exact() {
        return new GroupLikelihood(data, Groups.whole(data.size()), workers);
    }

    record Ending(Likelihood likelihood, GaussianEvidence evidence) {}
}
