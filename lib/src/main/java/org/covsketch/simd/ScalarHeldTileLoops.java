package org.covsketch.simd;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;

final class ScalarHeldTileLoops implements HeldTileLoops {

    @Override
    public int lanes() {
        return 1;
    }

    @Override
    public void store(double scale, double[] columns, int first, int count, MemorySegment tile) {
        for (int i = 0; i < count * TILE; i++) {
            float entry = (float) (scale * columns[i]);
            tile.setAtIndex(JAVA_FLOAT, (long) first * TILE + i, Math.abs(entry) < SMALLEST ? 0 : entry);
        }
    }

    @Override
    public void multiply(
            MemorySegment tile, float[] x, int rowsAt, int columnsAt, float[] rowSums, float[] columnSums) {
        Arrays.fill(rowSums, 0);
        for (int j = 0; j < TILE; j++) {
            float sum = 0, weight = x[columnsAt + j];
            for (int i = 0; i < TILE; i++) {
                float entry = tile.getAtIndex(JAVA_FLOAT, (long) j * TILE + i);
                rowSums[i] += entry * weight;
                sum += entry * x[rowsAt + i];
            }
            columnSums[j] = sum;
        }
    }
}
