package org.covsketch.residual;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.covsketch.geometry.NeighborIndex;
import org.covsketch.geometry.ScaledPoints;
import org.covsketch.kernel.internal.KernelCovariance;
import org.covsketch.lowrank.Factor;
import org.covsketch.matrix.Matrix;
import org.covsketch.operator.Problem;
import org.covsketch.support.Seeds;

/**
 * What trying neighbours on a few rows shows, from which the planner tells how they would do on all.
 *
 * @param leak the mean logarithm of the factor by which farther rows still lower a row's variance given its nearest;
 *     near 0 for a rough kernel in few inputs
 * @param dimension the number of directions in which the points spread around a row
 */
public record NeighborPilot(double leak, double dimension) {
    /** What is assumed of a matrix that has no points. */
    public static final NeighborPilot TYPICAL = new NeighborPilot(0.05, 4);

    private static final int ROWS = 96;
    private static final int NEAR = 30;
    private static final int FAR = 120;

    public static NeighborPilot of(Problem problem, Factor factor) {
        int n = problem.size();
        if (!(problem.k() instanceof KernelCovariance k) || n <= FAR) {
            return TYPICAL;
        }
        ScaledPoints points = ScaledPoints.of(k.kernel(), k.points());
        int[] rows = Seeds.sample(Seeds.stream(problem.options().seed(), "pilot"), n, ROWS);
        int[][] nearest = new NeighborIndex(points, problem.workers())
                .nearest(k.points().selectRows(rows), FAR + 1, problem.workers());
        double[] leaks = new double[rows.length];
        problem.workers().forEach(rows.length, () -> new LocalSystem(factor.rank(), FAR + 1), (local, i) -> {
            int[] members = IntStream.concat(
                            Arrays.stream(nearest[i]).filter(row -> row != rows[i]), IntStream.of(rows[i]))
                    .toArray();
            int last = members.length - 1;
            Matrix block = local.covariances(last);
            factor.features().gather(members, local.features());
            k.fill(members, members, block);
            local.factor(members, problem.noise());
            double explained = 0;
            for (int j = NEAR; j < last; j++) {
                explained += block.get(last, j) * block.get(last, j);
            }
            leaks[i] = Math.log1p(explained / (Math.max(0, local.varianceLeft(last)) + problem.noise()[rows[i]]));
        });
        // In d dimensions the number of rows within a distance grows as its d-th power.
        double growth = IntStream.range(0, ROWS)
                .mapToDouble(i -> Math.log(squaredDistance(points, rows[i], nearest[i][FAR])
                                / squaredDistance(points, rows[i], nearest[i][NEAR]))
                        / 2)
                .filter(Double::isFinite)
                .average()
                .orElse(Double.POSITIVE_INFINITY);
        return new NeighborPilot(
                Arrays.stream(leaks).average().orElseThrow(),
                Math.clamp(Math.log((double) FAR / NEAR) / growth, 1, Math.max(1, points.dimensions())));
    }

    private static double squaredDistance(ScaledPoints points, int a, int b) {
        return IntStream.range(0, points.dimensions())
                .mapToDouble(d -> Math.pow((points.coordinate(a, d) - points.coordinate(b, d)) * points.scales()[d], 2))
                .sum();
    }
}
