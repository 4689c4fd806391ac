package org.covsketch.gp.learn;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.covsketch.geometry.ScaledPoints;
import org.covsketch.gp.Prior;
import org.covsketch.gp.Prior.Metric;
import org.covsketch.gp.Prior.NoiseModel;
import org.covsketch.gp.Prior.Warp;
import org.covsketch.gp.learn.MappedModel.Slopes;
import org.covsketch.gp.likelihood.GroupSample;
import org.covsketch.gp.likelihood.GroupSample.Size;
import org.covsketch.gp.likelihood.Groups;
import org.covsketch.gp.likelihood.Observations;
import org.covsketch.gp.likelihood.Sums;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.InputMap;
import org.covsketch.kernel.internal.InputMap.Part;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.optimize.Adam;
import org.covsketch.residual.NearbyGroups;
import org.covsketch.support.Check;
import org.covsketch.support.Pick;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/**
 * Learns a map of the inputs together with the kernel behind it. It has hundreds of parameters, so it takes many small steps,
 * each on a few fresh groups. Some rows are held out at first, and each part of the map stays only if it predicts them better.
 */
final class MapLearner {
    private static final int MOST_ROWS = 32_768, MOST_HELD = 2048;

    /** A metric of more inputs would not fit in an expression. */
    private static final int MOST_MIXED = 256;

    /** The steps in all, those on one sample of groups, and those before the parts are judged. */
    private static final int STEPS = 300, ROUND = STEPS / 6, TRIAL = 4 * ROUND;

    private static final int GROUPS_A_STEP = 4;

    /** How far the logarithm of a kernel's parameter may move in one step. */
    private static final double RATE = 0.06;

    /** The standard errors by which held-out rows must be predicted better. */
    private static final double FOR_A_PART = 1, FOR_THE_MAP = 2;

    private static final Size GROUP = new Size(ROUND * GROUPS_A_STEP * 32, 32, 16, 80);

    private final Observations data;
    private final int trainingRows;
    private final Space space;
    private final MapSpace maps;
    private final RandomGenerator random;
    private final Workers workers;
    private final double[] mapPoint;
    private final Adam kernelSteps, mapSteps;
    private final Set<Part> parts;
    private double[] kernelPoint;
    private @Nullable Levels levels;
    private Groups lastSample = Groups.of(List.of());
    private double optimism = 1;
    private int steps;

    private MapLearner(Observations all, Candidate plain, Set<Part> wanted, long seed, Workers workers) {
        this.workers = workers;
        random = Seeds.stream(seed, "learning the map");
        data = all.select(Seeds.sample(random, all.size(), Math.min(all.size(), MOST_ROWS)));
        trainingRows = (data.size() - Math.min(MOST_HELD, data.size() / 5)) / GROUP.own() * GROUP.own();
        space = plain.space();
        Scales scales = space.scales();
        Kernel kernel = plain.kernel();
        double[] lengths = Kernels.lengths(kernel, data.inputs());
        Arrays.setAll(
                lengths,
                j -> Math.min(
                        lengths[j],
                        3
                                * Math.sqrt(scales.dimensions())
                                * scales.columns().get(j).deviation()));
        int[] longitudes = Kernels.longitudes(kernel, lengths.length);
        int[] numeric = Arrays.stream(scales.quantities())
                .filter(j -> Arrays.binarySearch(longitudes, j) < 0)
                .toArray();
        int[] moving = Arrays.stream(scales.flatQuantities())
                .filter(j -> !Kernels.repeatsAlong(kernel, j))
                .toArray();
        maps = new MapSpace(data.inputs(), numeric, moving, lengths);
        parts = maps.possible(wanted);
        if (moving.length > MOST_MIXED || Kernels.hasFullMetric(kernel, lengths.length)) {
            parts.remove(Part.METRIC);
        }
        kernelPoint = plain.point();
        mapPoint = new double[maps.size()];
        kernelSteps = new Adam(Matrix.zeros(kernelPoint.length, 1).fill(RATE).data());
        mapSteps = new Adam(maps.rates());
    }

    /** Returns the map that the prior asks for or the data pay for, if any, starting from a kernel that has none. */
    static Optional<Learned> learn(Observations data, Candidate plain, Prior prior, long seed, Workers workers) {
        Set<Part> asked = EnumSet.noneOf(Part.class), tried = EnumSet.noneOf(Part.class);
        boolean tries = prior.kernel().isEmpty() && data.size() > Likelihoods.FEW_ROWS;
        for (Part part : MapSpace.PARTS) {
            boolean profile = part == Part.SIGNAL || part == Part.NOISE;
            if (profile
                    ? prior.noiseModel() == NoiseModel.VARYING
                    : part == Part.METRIC && prior.metric() == Metric.FULL) {
                asked.add(part);
            } else if (tries
                    && (profile
                            ? prior.noiseModel() == NoiseModel.AUTO
                            : part == Part.METRIC ? prior.metric() == Metric.AUTO : prior.warp() == Warp.AUTO)) {
                tried.add(part);
            }
        }
        Check.that(
                !asked.contains(Part.METRIC) || plain.space().scales().flatQuantities().length <= MOST_MIXED,
                "a full metric takes at most %s numeric inputs",
                MOST_MIXED);
        tried.addAll(asked);
        return tried.isEmpty() ? Optional.empty() : new MapLearner(data, plain, tried, seed, workers).run(plain, asked);
    }

    private Optional<Learned> run(Candidate plain, Set<Part> asked) {
        if (!asked.containsAll(parts)) {
            Observations training = data.select(IntStream.range(0, trainingRows).toArray());
            descend(training, TRIAL);
            judge(training, plain, asked);
        }
        if (parts.isEmpty()) {
            return Optional.empty();
        }
        descend(data, STEPS);
        return Optional.of(new Learned(maps.rounded(mapPoint, parts), kernelPoint, optimism));
    }

    /** Drops each part that the held-out rows can do without, and all if the plain kernel predicts them as well. */
    private void judge(Observations training, Candidate plain, Set<Part> asked) {
        Kernel kernel = space.kernel(kernelPoint);
        double noise = space.noise(kernelPoint);
        Groups heldOut = heldOut(maps.map(mapPoint, parts), kernel);
        Supplier<Score> scoring = () -> Score.of(data, heldOut, maps.map(mapPoint, parts), kernel, noise, workers);
        Score score = scoring.get();
        for (Part part : MapSpace.PARTS.reversed()) {
            if (!asked.contains(part) && parts.remove(part)) {
                Score without = scoring.get();
                if (score.beats(without, FOR_A_PART)) {
                    parts.add(part);
                } else {
                    score = without;
                }
            }
        }
        if (parts.isEmpty()) {
            return;
        }
        Kernel before = plain.kernel();
        if (score.beats(
                Score.of(
                        data,
                        heldOut(InputMap.NONE, before),
                        InputMap.NONE,
                        before,
                        space.noise(plain.point()),
                        workers),
                FOR_THE_MAP)) {
            optimism =
                    score.excessOver(Score.of(training, lastSample, maps.map(mapPoint, parts), kernel, noise, workers));
        } else {
            parts.retainAll(asked);
        }
    }

    private void descend(Observations rows, int lastStep) {
        var batches = new Batches(rows);
        for (; steps < lastStep; steps++) {
            workers.report(Learner.STAGE, 0.5 + 0.4 * steps / STEPS);
            var model = new MappedModel(
                    maps,
                    maps.map(mapPoint, parts),
                    space.kernel(kernelPoint),
                    space.noiseIndex(),
                    space.noise(kernelPoint));
            Groups batch = batches.next(model);
            if (!step(rows, batch, model)) {
                // The noise has been lost in rounding.
                kernelPoint[space.noiseIndex()]++;
            }
            kernelPoint = space.bounds().clamp(kernelPoint);
        }
    }

    /** Takes a step, unless some group's covariance is not positive definite. */
    private boolean step(Observations rows, Groups batch, MappedModel model) {
        Levels known = levels != null
                ? levels
                : new Levels(space, sum(batch, workers.map(batch.count(), g -> model.sums(rows, batch.get(g)))));
        Matrix combinations = known.combinations();
        List<Slopes> slopes = workers.map(batch.count(), g -> model.slopes(rows, batch.get(g), combinations));
        Sums seen = sum(batch, slopes.stream().map(Slopes::sums).toList());
        if (!Double.isFinite(seen.logDet() + Dense.norm(combinations))) {
            return false;
        }
        double[] byKernel = new double[kernelPoint.length], byMap = new double[mapPoint.length];
        space.penalty(kernelPoint, byKernel);
        maps.penalty(mapPoint, byMap);
        Dense.scale(1.0 / space.scales().rows(), Matrix.wrap(byMap));
        for (int g = 0; g < batch.count(); g++) {
            double share = batch.weights()[g] / batch.rows();
            Dense.add(share, Matrix.wrap(slopes.get(g).byMap()), Matrix.wrap(byMap));
            space.addSlopes(share, slopes.get(g).byKernel(), byKernel);
        }
        double pace = (1 + Math.cos(Math.PI * steps / STEPS)) / 2;
        kernelSteps.step(kernelPoint, byKernel, pace);
        mapSteps.step(mapPoint, byMap, pace);
        known.step(seen, pace);
        levels = known;
        return true;
    }

    private static Sums sum(Groups batch, List<Sums> terms) {
        return IntStream.range(0, batch.count())
                .mapToObj(g -> terms.get(g).times(batch.weights()[g]))
                .reduce(Sums::plus)
                .orElseThrow();
    }

    /** Returns the held-out rows in groups, as a last level after the training rows. */
    private Groups heldOut(InputMap map, Kernel kernel) {
        int n = data.size(), own = GROUP.own();
        int[] levels = {0, own, trainingRows, n};
        var nearby = new NearbyGroups(
                ScaledPoints.of(kernel, map.coordinates(data.inputs())),
                IntStream.range(0, n).toArray(),
                levels,
                own,
                workers);
        return Groups.of(workers.map(Math.ceilDiv(n - trainingRows, own), g -> {
            int first = trainingRows + g * own;
            return nearby.group(first, Math.min(own, n - first), GROUP.knots(), GROUP.neighbors());
        }));
    }

    /**
     * A map, and the point of the plain kernel's space that suits it.
     *
     * @param optimism how many times as large the squared errors of new rows are as those that the map has fitted
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Learned(InputMap map, double[] point, double optimism) {}

    /** Deals out groups in random order. Once they are used up, it draws others under the map as it then is. */
    private final class Batches {
        private final Observations rows;
        private int[] order = {};
        private int dealt;

        Batches(Observations rows) {
            this.rows = rows;
        }

        Groups next(MappedModel model) {
            if (dealt + GROUPS_A_STEP > order.length) {
                lastSample = new GroupSample(
                                rows,
                                ScaledPoints.of(model.kernel(), model.map().coordinates(rows.inputs())),
                                GROUP,
                                random,
                                workers)
                        .groups();
                order = Seeds.sample(random, lastSample.count(), lastSample.count());
                dealt = 0;
            }
            int[] chosen = Arrays.copyOfRange(order, dealt, Math.min(order.length, dealt + GROUPS_A_STEP));
            dealt += chosen.length;
            return new Groups(
                    Arrays.stream(chosen).mapToObj(lastSample::get).toList(), Pick.at(lastSample.weights(), chosen));
        }
    }
}
