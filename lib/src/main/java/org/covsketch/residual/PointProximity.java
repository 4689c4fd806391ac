package org.covsketch.residual;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static org.covsketch.simd.SingleTileLoops.COLUMNS;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.random.RandomGenerator;
import org.covsketch.geometry.Bisection;
import org.covsketch.geometry.NeighborIndex;
import org.covsketch.geometry.ScaledPoints;
import org.covsketch.geometry.SinglePoints;
import org.covsketch.simd.SingleTileLoops;
import org.covsketch.support.Pool;
import org.covsketch.support.Workers;

/** Nearness by distance. The coarse levels are ordered farthest first, and each level is bisected. */
final class PointProximity implements Proximity {
    private static final SingleTileLoops LOOPS = SingleTileLoops.INSTANCE;
    private static final int PANEL = LOOPS.panel();

    private final int[] order;
    private final SinglePoints points;
    private final Pool<Space> spaces;

    PointProximity(ScaledPoints scaled, int[] levels, RandomGenerator random, Arena arena, Workers workers) {
        order = new NeighborIndex(scaled, workers).farthestFirst(levels[levels.length - 2], random);
        for (int level = 1; level < levels.length; level++) {
            int[] rows = Arrays.copyOfRange(order, levels[level - 1], levels[level]);
            System.arraycopy(
                    Bisection.alongPrincipalAxes(scaled, rows, COLUMNS, workers),
                    0,
                    order,
                    levels[level - 1],
                    rows.length);
        }
        points = new SinglePoints(scaled.coordinates(order, SinglePoints.LARGEST));
        spaces = new Pool<>(
                () -> new Space(points.newColumns(), SinglePoints.newBlock(arena), SinglePoints.newBlock(arena)));
    }

    @Override
    public int[] order() {
        return order;
    }

    @Override
    public void score(int first, int count, int end, float[] scores) {
        try (var lease = spaces.lease()) {
            Space space = lease.get();
            // The bytes of a float near 10³⁸.
            space.nearest.fill((byte) 0x7e);
            scan(first, end, space, _ -> LOOPS.lower(space.block, space.nearest));
            float[] weights = weights(space.nearest.toArray(JAVA_FLOAT));
            scan(first, end, space, row -> LOOPS.least(space.block, weights, scores, row));
        }
    }

    /** Fills the block with the squared distances from each panel before the end to a group. */
    private void scan(int first, int end, Space space, IntConsumer use) {
        for (int row = 0; row < end; row += PANEL) {
            if (row % SinglePoints.TILE == 0) {
                points.place(row, first, space.columns);
            }
            points.distances(row, space.columns, false, space.block);
            use.accept(row);
        }
    }

    /** Near rows are consecutive, and so lie in different places of their panels: the least of each place stand for the nearest. */
    private static float[] weights(float[] nearest) {
        float[] weights = new float[COLUMNS];
        for (int j = 0; j < COLUMNS; j++) {
            Arrays.sort(nearest, j * PANEL, (j + 1) * PANEL);
            weights[j] = 1
                    / Math.max(
                            SingleTileLoops.SMALLEST, nearest[j * PANEL + Math.min(UNIT_NEIGHBOR, PANEL * 3 / 4) - 1]);
        }
        return weights;
    }

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Space(float[] columns, MemorySegment block, MemorySegment nearest) {}
}
