package org.covsketch.distributed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.execution.SlowPath;
import org.covsketch.gp.Prior;
import org.covsketch.gp.learn.Hyperparameters;
import org.covsketch.gp.learn.Learner;
import org.covsketch.gp.learn.PooledLearner;
import org.covsketch.gp.learn.PooledLearner.Optimum;
import org.covsketch.gp.likelihood.LikelihoodPart;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.support.Mean;
import org.covsketch.support.Workers;

/** Learning on a cluster: the driver finds the kernel's form on a sample, and all the cells then settle its values. */
public final class ClusterLearning {
    /** Learning from the sample knows no weights, so it leaves out rows that are lighter than this share of the usual. */
    private static final double LIGHT = 1.0 / 16;

    /** A gain for each row that is not worth another evaluation: 0.001 is worth about 0.1% of the predictions' error. */
    private static final double TOLERANCE = 5e-4;

    /** Thinned evaluations are cheap, so they go on to about one nat in all. Long lengths gain little a row, but bridge the gaps. */
    private static final double THINNED_TOLERANCE = 1e-4;

    private static final int THINNED_EVALUATIONS = 30;

    private final Prior prior;
    private final Options options;
    private final WeightedRows sample;
    private final double usualWeight;
    private final Hyperparameters start;

    /** Learns from the sample whatever the prior leaves open. */
    public ClusterLearning(WeightedRows rows, Prior prior, Options options) {
        SlowPath.warn();
        this.prior = prior;
        this.options = options;
        double[] weights = rows.weights();
        double heavy = Arrays.stream(weights).sorted().toArray()[(int) (0.75 * weights.length)];
        sample = rows.select(IntStream.range(0, weights.length).filter(i -> weights[i] >= LIGHT * heavy));
        usualWeight = 1 / Mean.average(sample.noises(1));
        start = Learner.learn(
                sample.inputs(),
                sample.targets(0),
                prior.withNoiseModel(Prior.NoiseModel.CONSTANT),
                options.seed(),
                Workers.common());
    }

    /** Returns what the sample gave. */
    public Learned fromSample() {
        boolean stated =
                prior.isFixed() || prior.kernel().filter(Kernels::holdsNoise).isPresent();
        return new Learned(
                law(start.kernel(), stated ? start.noise() : usualWeight * start.noise(), start.mean()),
                start.warnings().stream()
                        .map(warning -> "in the sample, " + warning)
                        .toList(),
                List.of());
    }

    /** Returns whether a table of so many rows has more to teach. It has not if the sample's likelihood was that of them all. */
    public boolean gainsFrom(long rows) {
        boolean whole = rows == sample.size() && Arrays.stream(sample.weights()).allMatch(weight -> weight == 1);
        return start.likelihood() != null && !(whole && start.likelihood() == Prior.Likelihood.EXACT);
    }

    /**
     * Goes on to the optimum of the likelihood of all the rows, in two jobs for each evaluation. Most steps are
     * taken on a thinned likelihood, whose rows still have their true neighbours.
     *
     * @param cells centred on the mean that the sample gave
     */
    public Learned fromAll(Scattered<CellLikelihood> cells, Replicates replicates, int evaluations) {
        var scales = new PooledLearner.SampleScales(sample.inputs(), sample.targets(0), usualWeight, prior);
        Learned first = fromSample();
        NoisyKernel near = first.law();
        if (CellLikelihood.isWorthThinning(replicates.sites())) {
            long size = cells.reduce(CellLikelihood::thinnedSize, Long::sum);
            Optimum thinned = new PooledLearner(
                            new Sweeps(cells, true), size, replicates.forLearning(size), options.seed())
                    .maximize(near.kernel(), near.noise(), scales, THINNED_TOLERANCE, THINNED_EVALUATIONS);
            near = law(thinned.kernel(), thinned.noise(), near.mean());
        }
        long sites = replicates.sites();
        Optimum best = new PooledLearner(new Sweeps(cells, false), sites, replicates.forLearning(sites), options.seed())
                .maximize(near.kernel(), near.noise(), scales, TOLERANCE, evaluations);
        List<String> warnings = new ArrayList<>(first.warnings());
        if (!best.converged()) {
            warnings.add("learning from all the rows was still gaining after " + evaluations
                    + " evaluations; raise maxIter");
        }
        return new Learned(
                law(best.kernel(), best.noise(), near.mean() + best.mean()), List.copyOf(warnings), best.losses());
    }

    private NoisyKernel law(Kernel kernel, double noise, double mean) {
        // Cells bring their own residual.
        return new NoisyKernel(
                kernel, noise, mean, options.residual() == Residual.NEIGHBORS ? Residual.AUTO : options.residual());
    }

    /**
     * What learning found.
     *
     * @param losses the lowest loss after each evaluation on all the rows
     */
    public record Learned(NoisyKernel law, List<String> warnings, List<Double> losses) {}

    /** The sweeps of the likelihood, as jobs. A task must not capture this object, so it takes copies of the fields. */
    private record Sweeps(Scattered<CellLikelihood> cells, boolean thinned) implements PooledLearner.Parts {
        @Override
        public LikelihoodPart excerpt() {
            return cells.reduce(CellLikelihood::excerpt, LikelihoodPart::plus);
        }

        @Override
        public double[] sums(Kernel kernel, double noise) {
            var law = new NoisyKernel(kernel, noise, 0, Residual.AUTO);
            boolean thin = thinned;
            return cells.reduce(cell -> cell.sums(thin, law), CellLikelihood::plus);
        }

        @Override
        public double[] gradient(Kernel kernel, double noise, double[] combination) {
            var law = new NoisyKernel(kernel, noise, 0, Residual.AUTO);

            boolean thin = thinned;
            return cells.reduce(cell -> cell.gradient(thin, law, combination), CellLikelihood::plus);
        }
    }
}
