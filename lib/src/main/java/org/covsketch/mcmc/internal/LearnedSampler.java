package org.covsketch.mcmc.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.covsketch.Options;
import org.covsketch.execution.Threads;
import org.covsketch.gp.internal.Regression;
import org.covsketch.gp.learn.Hyperparameters;
import org.covsketch.gp.learn.Learner;
import org.covsketch.inverse.internal.Planner;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.mcmc.GridPoint;
import org.covsketch.mcmc.internal.LearnedGrid.Draw;
import org.covsketch.mcmc.internal.ThinnedMixture.Component;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/** Learns a kernel as a fit does, samples its scale of lengths, its variance and the noise, and reports on that. */
public final class LearnedSampler {
    private static final String STAGE = "factoring the grid";

    /** Progress is shown against this many points, since their number is not known beforehand. */
    private static final double USUAL_POINTS = 20;

    private final Data data;
    private final Settings settings;
    private final Options options;
    private final Hyperparameters learned;
    private final KernelFamily family;
    private final SharedScaffold scaffold;
    private final Matrix probes;
    private final LearnedGrid grid;
    private final List<String> notes = new ArrayList<>();
    private int factored;

    private LearnedSampler(Data all, Hyperparameters learned, Settings settings, Options options) {
        this.learned = learned;
        this.settings = settings;
        this.options = options;
        data = all.withoutCopies();
        if (data.size() < all.size()) {
            notes.add((all.size() - data.size()) + " rows are copies of others, and were left out");
        }
        family = KernelFamily.of(learned.kernel(), data);
        double ratio = Math.max(learned.noise() / data.level(learned.kernel()), LengthRow.LEAST_RATIO);
        // Each factorisation's own progress would interleave with the grid's.
        scaffold = new SharedScaffold(data, family.unit(), ratio, options.withProgress((_, _) -> {}));
        probes = ThinnedMixture.probes(data, family.unit(), options.seed());
        grid = new LearnedGrid(family, ratio, VariancePriors.of(data, settings, family.unit()), this::factorizations);
        Threads.of(options).report(STAGE, 1);
    }

    public static SamplerOutput run(Data given, double[] targets, Settings settings, Options options) {
        long start = System.nanoTime();
        settings.requireRoom(3);
        Planner.check(options, given.size());
        Hyperparameters learned =
                Learner.learn(given.inputs(), targets, settings.learning(), options.seed(), Threads.of(options));
        Data data = settings.mean.isPresent() ? given : given.withMean(learned.mean());
        return new LearnedSampler(data, learned, settings, options).sample(start);
    }

    private DoubleFunction<GridFactorization> factorizations(Kernel kernel) {
        DoubleFunction<Regression> regressions = scaffold.regressions(kernel);
        return ratio -> {
            Threads.of(options).report(STAGE, -Math.expm1(-factored++ / USUAL_POINTS));
            return GridFactorization.of(kernel, ratio, regressions.apply(ratio), probes);
        };
    }

    private SamplerOutput sample(long start) {
        long ready = System.nanoTime();
        List<List<Draw>> chains = Threads.of(options).during("sampling").map(settings.chains, this::chain);
        Duration sampling = Duration.ofNanos(System.nanoTime() - ready);

        Map<GridFactorization, Double> shares = shares(chains);
        var mixture = new ThinnedMixture(data, options, components(shares));
        notes.add("%s pairs of length and noise were factored, and predictions need %s of them"
                .formatted(factored, mixture.size()));

        Map<String, double[][]> parameters = new LinkedHashMap<>();
        parameters.put("variance", each(chains, Draw::variance));
        if (family.hasLengths()) {
            parameters.put("length", each(chains, Draw::length));
            notes.addFirst(
                    "length is that of %s, the most relevant input; any other lengths keep their learned proportions"
                            .formatted(inputName()));
        }
        parameters.put(SamplerOutput.NOISE, each(chains, Draw::noise));
        return new SamplerOutput(
                data.mean(),
                parameters,
                grid.rows().stream()
                        .map(row -> new GridPoint(row.kernel(), scaffold.plan().rank(), row.share(shares)))
                        .toList(),
                scaffold.plan().noting(notes),
                1,
                Duration.ofNanos(ready - start),
                sampling,
                mixture::predict,
                Stream.concat(learned.warnings().stream(), new GridReview(grid, shares).warnings().stream())
                        .toList(),
                scaffold.shortfall().orElse(null));
    }

    private List<Draw> chain(int index) {
        Supplier<Draw> sampler = grid.sampler(Seeds.stream(options.seed(), "chain", index));
        List<Draw> draws = new ArrayList<>(settings.keptDraws());
        Workers.SERIAL.forEach(settings.keptDraws(), _ -> draws.add(sampler.get()));
        return draws;
    }

    /** Returns the share of the draws that is nearest to each point that has any. */
    private static Map<GridFactorization, Double> shares(List<List<Draw>> chains) {
        double draws = (double) chains.size() * chains.getFirst().size();
        var shares = new IdentityHashMap<GridFactorization, Double>();
        chains.forEach(chain -> chain.forEach(draw -> shares.merge(draw.nearest(), 1.0, Double::sum)));
        shares.replaceAll((_, count) -> count / draws);
        return shares;
    }

    private List<Component> components(Map<GridFactorization, Double> shares) {
        return grid.rows().stream()
                .flatMap(row -> row.points().stream()
                        .map(point -> new Component(point, row.variance(point), shares.getOrDefault(point, 0.0))))
                .filter(component -> component.weight() > 0)
                .toList();
    }

    private String inputName() {
        List<String> names = settings.learning().inputNames();
        return names.isEmpty() ? "input " + (family.input() + 1) : '"' + names.get(family.input()) + '"';
    }

    private static double[][] each(List<List<Draw>> chains, ToDoubleFunction<Draw> value) {
        return chains.stream()
                .map(chain -> chain.stream().mapToDouble(value).toArray())
                .toArray(double[][]::new);
    }
}
