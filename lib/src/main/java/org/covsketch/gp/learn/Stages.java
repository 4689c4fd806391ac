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

    /** A gain for each row, from twice the neighbours and three times the knots, that shows them to be far too few. */
    private static final double STEEP_RISE = 0.12;

    /** The share of the variance that neighbours leave unpredicted, at which a likelihood can tell noise from none. */
    private static final double VISIBLE_NOISE = 0.1;

    private static final Layout SCREENING = new Layout(256, 256, 4, 24);
    private static final Layout POLISHING = new Layout(512, 256, 16, 96);
    private static final Size COMPARING = new Size(2000, 15, 32);
    private static final Size FINISHING = new Size(MOST_EXACT_ROWS, 31, 96);
    private static final double FINISHING_TOLERANCE = 3e-4;
    private static final int FINISHING_EVALUATIONS = 40;
    private static final int LARGE_BLOCK = 4608;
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

    /** Returns the cheapest stage, with rows that are neighbours among the given points. */
    Descent screening(ScaledPoints points) {
        return hasFewRows()
                ? new Descent(exact(), null, 0.05, 100)
                : new Descent(blocks(points, SCREENING), null, 4, 40);
    }

    /** Returns the one objective on which candidates are compared, with rows that are neighbours under a kernel. */
    Descent comparing(Kernel kernel) {
        return hasFewRows() ? new Descent(exact(), null, 0.05, 100) : neighbors(sample(kernel, COMPARING), 6e-4, 10);
    }

    /** Returns the last stage, on the likelihood that the prior asks for or that {@code AUTO} stands for. */
    Polishing polishing(Prior prior, Candidate chosen) {
        int exactRows = hasGivenStructure(prior) ? EXACT_ROWS_WITH_STRUCTURE : EXACT_ROWS;
        Likelihood likelihood = prior.likelihood() == Likelihood.AUTO && data.size() <= exactRows
                ? Likelihood.EXACT
                : prior.likelihood();
        return likelihood == Likelihood.AUTO
                ? automatic(chosen)
                : new Polishing(likelihood, polishing(likelihood, chosen.kernel()), chosen.point());
    }

    /**
     * Takes neighbours unless they serve the kernel poorly, as they do a smooth one in many inputs: it draws on thousands
     * of rows at once, and the best kernel for a few neighbours is then not the best for the fit. The sign of that is a
     * likelihood that still rises fast with more neighbours.
     */
    private Polishing automatic(Candidate chosen) {
        int n = data.size();
        Conditionals sample = sample(chosen.kernel(), FINISHING);
        Descent usual = neighbors(sample, FINISHING_TOLERANCE, FINISHING_EVALUATIONS);
        double fine = chosen.space().loss(usual.likelihood(), chosen.point());
        double rise = loss(chosen, sample.coarser(COMPARING)) - fine;
        if (n <= MOST_EXACT_ROWS) {
            if (n * rise > SHORTFALL
                    && 2.0 * n * n < Memory.budget()
                    && n * (fine - chosen.space().loss(exact(), chosen.point())) > SHORTFALL) {
                return new Polishing(Likelihood.EXACT, scoredExact(sample), withVisibleNoise(chosen, usual, fine));
            }
        } else if (rise > STEEP_RISE) {
            Observations block = data.select(Seeds.sample(Seeds.stream(seed, "learning block"), n, LARGE_BLOCK));
            var descent = new Descent(
                    new ExactLikelihood(block, quiet()),
                    new Information(sample, seed, workers),
                    5,
                    FINISHING_EVALUATIONS);
            return new Polishing(Likelihood.BLOCKS, descent, withVisibleNoise(chosen, usual, fine));
        }
        return new Polishing(Likelihood.NEIGHBORS, usual, chosen.point());
    }

    /** Returns whether there are too many rows for the exact likelihood, and neighbours serve the kernel poorly. */
    boolean outgrowsNeighbors(Candidate candidate) {
        if (data.size() <= MOST_EXACT_ROWS) {
            return false;
        }
        Conditionals sample =
                sample(candidate.kernel(), new Size(COMPARING.rows(), FINISHING.neighbors(), FINISHING.knots()));
        return loss(candidate, sample.coarser(COMPARING)) - loss(candidate, sample) > STEEP_RISE;
    }

    private double loss(Candidate candidate, Conditionals sample) {
        return candidate.space().loss(new NeighborLikelihood(sample, quiet()), candidate.point());
    }

    /**
     * Few neighbours predict a row so loosely that a little noise does not show. Its estimate then falls to where its
     * gradient vanishes, and a sharper likelihood could not raise it again.
     */
    private static double[] withVisibleNoise(Candidate chosen, Descent descent, double loss) {
        double[] point = chosen.point();
        double share = descent.values(chosen).noise() / Math.exp(2 * loss - 1);
        point[chosen.space().noiseIndex()] += share < VISIBLE_NOISE ? Math.log(VISIBLE_NOISE / share) : 0;
        return chosen.space().bounds().clamp(point);
    }

    private Descent polishing(Likelihood likelihood, Kernel kernel) {
        return switch (likelihood) {
            // A period changes the covariance of distant rows most, and the information of near ones would miss that.
            case EXACT ->
                hasFewRows() || kernel.parameters().stream().anyMatch(p -> p.kind() == Parameter.Kind.PERIOD)
                        ? new Descent(exact(), null, hasFewRows() ? 1e-4 : 0.01, 300)
                        : scoredExact(sample(kernel, FINISHING));
            case BLOCKS -> new Descent(blocks(points(kernel), POLISHING), null, 1, 150);
            case LOW_RANK ->
                new Descent(new LowRankLikelihood(data, order(points(kernel)), KNOTS, workers), null, 0.1, 200);
            case NEIGHBORS, AUTO -> neighbors(sample(kernel, FINISHING), FINISHING_TOLERANCE, FINISHING_EVALUATIONS);
        };
    }

    /** An evaluation grows dearer with the rows, and so does the least gain that is worth one. */
    private Descent scoredExact(Conditionals sample) {
        return new Descent(
                exact(), new Information(sample, seed, workers), Math.min(2, Math.pow(data.size() / 3000.0, 2)), 100);
    }

    private static boolean hasGivenStructure(Prior prior) {
        return prior.kernel()
                .filter(kernel ->
                        Kernels.smoothness(Kernels.withoutWhite(kernel)).isEmpty())
                .isPresent();
    }

    /** The tolerance is for each row. A gain of 0.001 a row is worth about 0.1% of the predictions' error,
     * and a sample cannot resolve as small a gain as all the rows can. */
    private Descent neighbors(Conditionals sample, double tolerance, int evaluations) {
        return new Descent(
                new NeighborLikelihood(sample, quiet()),
                new Information(sample, seed, workers),
                tolerance * sample.size() * (sample.size() < data.size() ? 3 : 1),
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

    /** The last stage, the name of its likelihood, and where it starts. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Polishing(Likelihood likelihood, Descent descent, double[] start) {}
}
