package org.covsketch.mcmc.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.covsketch.Options;
import org.covsketch.gp.internal.Regression;
import org.covsketch.inverse.internal.Planner;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.operator.Problem;
import org.covsketch.support.Seeds;

/**
 * Predicts from as few grid points as stand for all of them, since each costs a factorisation. Every grid point has
 * predicted at a few probes, and points are added until their mixture agrees there with that of the whole grid.
 */
final class ThinnedMixture {
    private static final int PROBES = 32;

    /** A probe lies up to this share of the way from one row towards another, or away from it. */
    private static final double PROBE_REACH = 0.25;

    /** The root mean square change in the mixture's mean and sd, over that sd, that does not count as a change. */
    private static final double TOLERANCE = 0.02;

    private static final int MOST_PICKS = 32;

    private final Data data;
    private final Options options;
    private final List<Component> components;

    /** Thins components whose weights are their shares of the draws. */
    ThinnedMixture(Data data, Options options, List<Component> all) {
        this.data = data;
        this.options = options;
        Mixture whole = probed(all);
        List<Component> picks = new ArrayList<>();
        List<Component> candidates =
                all.stream().map(component -> component.withWeight(1)).toList();
        do {
            picks.add(Collections.min(
                    candidates,
                    Comparator.comparingDouble(candidate -> distance(
                            whole,
                            probed(Stream.concat(picks.stream(), Stream.of(candidate))
                                    .toList())))));
        } while (picks.size() < MOST_PICKS && distance(whole, probed(picks)) > TOLERANCE);
        components = picks.stream()
                .distinct()
                .map(pick -> pick.withWeight(Collections.frequency(picks, pick)))
                .toList();
    }

    /** Returns points like those that are predicted: near the rows, and now and then beyond them. */
    static Matrix probes(Data data, Kernel kernel, long seed) {
        RandomGenerator random = Seeds.stream(seed, "probes");
        Matrix probes =
                data.inputs().selectRows(random.ints(PROBES, 0, data.size()).toArray());
        int[] categories = Kernels.categories(kernel, probes.columns());
        for (int i = 0; i < PROBES; i++) {
            double[] other = data.inputs().row(random.nextInt(data.size()));
            double share = random.nextDouble(-PROBE_REACH, PROBE_REACH);
            for (int j = 0; j < other.length; j++) {
                if (Arrays.binarySearch(categories, j) < 0) {
                    probes.add(i, j, share * (other[j] - probes.get(i, j)));
                }
            }
        }
        return probes;
    }

    int size() {
        return components.size();
    }

    /** Conditions on each component as a fit would, with refinement where that would have it. */
    Mixture predict(Matrix points) {
        var mixture = new Mixture(points.rows());
        for (Component component : points.rows() == 0 ? List.<Component>of() : components) {
            Kernel kernel = component.point.kernel();
            Problem problem = Problem.of(data.covariance(kernel), component.point.ratio(), options);
            var regression = new Regression(kernel, data.inputs(), Planner.forRegression(problem), data.targets());
            component.addTo(mixture, Mixture.moments(regression.predictor(), points, problem.workers()));
        }
        return mixture;
    }

    private static Mixture probed(List<Component> components) {
        var mixture = new Mixture(PROBES);
        components.forEach(
                component -> component.addTo(mixture, component.point.probed().copy()));
        return mixture;
    }

    private static double distance(Mixture whole, Mixture thinned) {
        double[] means = whole.means(0), variances = whole.variances();
        double[] otherMeans = thinned.means(0), otherVariances = thinned.variances();
        return Math.sqrt(IntStream.range(0, PROBES)
                .filter(i -> variances[i] > 0)
                .mapToDouble(i -> Math.pow(otherMeans[i] - means[i], 2) / variances[i]
                        + Math.pow(Math.sqrt(otherVariances[i] / variances[i]) - 1, 2))
                .average()
                .orElse(0));
    }

    /**
     * A grid point in a mixture.
     *
     * @param variance the posterior mean, at that point, of the kernel's factor
     */
    record Component(GridFactorization point, double variance, double weight) {
        Component withWeight(double other) {
            return new Component(point, variance, other);
        }

        /** Adds the point's predictions at unit variance, which it overwrites. */
        void addTo(Mixture mixture, Matrix moments) {
            Dense.scale(variance, moments.columnRange(1, 1));
            mixture.add(weight, moments);
        }
    }
}
