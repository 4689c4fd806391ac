package org.covsketch.mcmc.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.covsketch.Options;
import org.covsketch.execution.Threads;
import org.covsketch.inverse.internal.Choices;
import org.covsketch.kernel.Parameter;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.mcmc.GridPoint;
import org.covsketch.mcmc.Sampler;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/** Runs the chains of the grid model, and reports on them. */
public final class GridSampler {
    /** The posterior piles up at an end of the grid when the evidence there is at least this share of the best. */
    private static final double PILED_UP = 0.25;

    /** A grid is too coarse when one length has more of the draws than this. */
    private static final double UNRESOLVED = 0.8;

    private static final int ITERATIONS_A_CHECK = 4096;

    private final Data data;
    private final Grid grid;
    private final List<Node> nodes;
    private final List<Chain> chains;

    private GridSampler(Data data, Grid grid, List<Chain> chains) {
        this.data = data;
        this.grid = grid;
        this.chains = chains;
        nodes = grid.nodes();
    }

    public static SamplerOutput run(Data data, Settings settings, Options asked) {
        long start = System.nanoTime();
        settings.requireRoom(settings.kernel(data).parameters().size() + 2);
        Options options = Factors.settle(asked, data.size());
        Grid grid = Grid.of(data, settings, options);
        var envelope = new Envelope(grid.nodes());
        long ready = System.nanoTime();
        Workers workers = Threads.of(options);
        List<Chain> chains = workers.during("sampling")
                .map(
                        settings.chains,
                        c -> sample(
                                new GridChain(grid.nodes(), envelope, Seeds.stream(options.seed(), "chain", c)),
                                settings));
        return new GridSampler(data, grid, chains)
                .report(options, Duration.ofNanos(ready - start), Duration.ofNanos(System.nanoTime() - ready));
    }

    private static Chain sample(GridChain chain, Settings settings) {
        boolean markov = settings.sampler == Sampler.GIBBS;
        List<GridChain.Draw> draws = new ArrayList<>(settings.keptDraws());
        // The workers check for an interrupt between ranges, which a plain loop would not.
        Workers.SERIAL.forRanges(
                markov ? settings.burnIn : 0,
                ITERATIONS_A_CHECK,
                (_, count) -> IntStream.range(0, count).forEach(_ -> chain.sweep()));
        chain.forgetProposals();
        Workers.SERIAL.forRanges(settings.keptDraws(), ITERATIONS_A_CHECK, (_, count) -> {
            for (int i = 0; i < count; i++) {
                draws.add(markov ? chain.sweep() : chain.independent());
            }
        });
        return new Chain(draws, chain.acceptance());
    }

    private SamplerOutput report(Options options, Duration setUp, Duration sampling) {
        List<GridChain.Draw> pooled =
                chains.stream().flatMap(chain -> chain.draws().stream()).toList();
        int[] counts = new int[nodes.size()];
        pooled.forEach(draw -> counts[draw.node()]++);
        List<GridPoint> points = IntStream.range(0, counts.length)
                .mapToObj(h ->
                        new GridPoint(nodes.get(h).kernel(), nodes.get(h).rank(), (double) counts[h] / pooled.size()))
                .toList();
        int rank = (int) Math.round(points.stream()
                .mapToDouble(point -> point.share() * point.rank())
                .sum());
        double missed = pooled.stream()
                .mapToDouble(draw -> draw.variance() * nodes.get(draw.node()).missed())
                .average()
                .orElseThrow();
        double noise =
                pooled.stream().mapToDouble(GridChain.Draw::noise).average().orElseThrow();
        List<String> warnings = lengthWarnings(points);
        data.unitsWarning(nodes.getFirst().kernel()).ifPresent(warnings::add);
        SamplerOutput.rankWarning(rank, missed, noise).ifPresent(warnings::add);
        if (pooled.stream().filter(this::isShapedByRounding).count() > pooled.size() / 10) {
            warnings.add(
                    "the variance is so large beside the noise that rounding shapes the posterior, so do not trust its intervals; raise the rank, or try a rougher kernel or shorter lengths");
        }
        return new SamplerOutput(
                data.mean(),
                parameters(),
                points,
                Choices.direct(options.method(), options.residual(), rank, grid.notes()),
                chains.stream().mapToDouble(Chain::acceptance).average().orElseThrow(),
                setUp,
                sampling,
                new GridPredictor(data, grid.options(), points, pooled)::predict,
                warnings,
                IntStream.range(0, counts.length)
                        .filter(h -> counts[h] > 0)
                        .mapToObj(h -> nodes.get(h).shortfall())
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElse(null));
    }

    /** Lists the variance, the lengths, whatever else differs between kernels of one form, and the noise. */
    private Map<String, double[][]> parameters() {
        List<String> names = new ArrayList<>(List.of("variance"));
        List<double[][]> draws = new ArrayList<>();
        draws.add(each(GridChain.Draw::variance));
        List<List<Parameter>> parameters =
                nodes.stream().map(node -> node.kernel().parameters()).toList();
        boolean alike = parameters.stream()
                        .map(list -> list.stream().map(Parameter::name).toList())
                        .distinct()
                        .count()
                == 1;
        for (int p = 0; alike && p < parameters.getFirst().size(); p++) {
            int index = p;
            double[] values = parameters.stream()
                    .mapToDouble(list -> list.get(index).value())
                    .toArray();
            if (parameters.getFirst().get(p).kind() == Parameter.Kind.LENGTH || varies(values)) {
                names.add(parameters.getFirst().get(p).name());
                draws.add(each(draw -> values[draw.node()]));
            }
        }
        double[] nu = nodes.stream()
                .mapToDouble(node -> Kernels.smoothness(node.kernel()).orElse(Double.NaN))
                .toArray();
        if (varies(nu) && Arrays.stream(nu).allMatch(Double::isFinite)) {
            names.add("nu");
            draws.add(each(draw -> nu[draw.node()]));
        }
        names.add(SamplerOutput.NOISE);
        draws.add(each(GridChain.Draw::noise));
        return FreeParameters.label(names, draws::get);
    }

    private List<String> lengthWarnings(List<GridPoint> points) {
        var shares = new TreeMap<Double, Double>();
        points.forEach(point -> shares.merge(FreeParameters.length(point.kernel()), point.share(), Double::sum));
        List<String> warnings = new ArrayList<>();
        if (shares.size() < 2 || shares.containsKey(Double.NaN)) {
            return warnings;
        }
        double least = Node.bestEvidence(nodes.stream()) + Math.log(PILED_UP);
        for (double end : List.of(shares.firstKey(), shares.lastKey())) {
            if (Node.bestEvidence(nodes.stream().filter(node -> FreeParameters.length(node.kernel()) == end))
                    >= least) {
                warnings.add(String.format(
                        Locale.ROOT,
                        "the posterior piles up at the grid's %s length, %.4g, so the grid decides the answer; give lengths that go further",
                        end == shares.firstKey() ? "shortest" : "longest",
                        end));
            }
        }
        Map.Entry<Double, Double> top = Collections.max(shares.entrySet(), Map.Entry.comparingByValue());
        if (warnings.isEmpty() && top.getValue() > UNRESOLVED) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "%.0f%% of the draws are at the length %.4g, so the grid is too coarse to resolve the posterior",
                    100 * top.getValue(),
                    top.getKey()));
        }
        return warnings;
    }

    /** Tells whether eigenvalues that are lost to rounding could be as large as a tenth of the noise. */
    private boolean isShapedByRounding(GridChain.Draw draw) {
        double[] values = nodes.get(draw.node()).density().spectrum().values();
        return values.length > 0
                && draw.variance() * values[0] * Decomposition.SMALLEST_EIGENVALUE > 0.1 * draw.noise();
    }

    private double[][] each(ToDoubleFunction<GridChain.Draw> value) {
        return chains.stream()
                .map(chain -> chain.draws().stream().mapToDouble(value).toArray())
                .toArray(double[][]::new);
    }

    private static boolean varies(double[] values) {
        return Arrays.stream(values).distinct().count() > 1;
    }

    private record Chain(List<GridChain.Draw> draws, double acceptance) {}
}
