package org.covsketch.simd;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;

final class ScalarSingleTileLoops implements SingleTileLoops {
    private static final int PANEL = 32;

    @Override
    public int panel() {
        return PANEL;
    }

    @Override
    public int lanes() {
        return 1;
    }

    @Override
    public void distances(float[] x, float[] y, int inputs, boolean root, MemorySegment out) {
        for (int j = 0; j < COLUMNS; j++) {
            for (int i = 0; i < PANEL; i++) {
                float sum = 0;
                for (int k = 0; k < inputs; k++) {
                    float gap = x[k * PANEL + i] - y[k * COLUMNS + j];
                    sum += gap * gap;
                }
                out.setAtIndex(JAVA_FLOAT, j * PANEL + i, root ? (float) Math.sqrt(sum) : sum);
            }
        }
    }

    @Override
    public void decay(float c0, float c1, float c2, MemorySegment u, boolean add, MemorySegment block, long at) {
        for (long i = 0; i < 4 * PANEL * COLUMNS; i += 4) {
            double z = Math.min(FARTHEST, u.get(JAVA_FLOAT, i));
            double entry = (c0 + z * (c1 + z * c2)) * Math.exp(-Math.log(2) * z);
            block.set(JAVA_FLOAT, at + i, (float) entry + (add ? block.get(JAVA_FLOAT, at + i) : 0));
        }
    }

    @Override
    public void round(double scale, double[] entries, int from, int stride, MemorySegment block, long at) {
        for (int i = 0; i < PANEL * COLUMNS; i++) {
            float entry = (float) (scale * entries[from + i / PANEL * stride + i % PANEL]);
            block.set(JAVA_FLOAT, at + 4L * i, Math.abs(entry) < SMALLEST ? 0 : entry);
        }
    }

    @Override
    public void multiply(
            MemorySegment block,
            long at,
            float[] x,
            int rowsAt,
            int columnsAt,
            float[] rowSums,
            int sumsAt,
            MemorySegment columnSums) {
        Arrays.fill(rowSums, sumsAt, sumsAt + PANEL, 0);
        for (int j = 0; j < COLUMNS; j++) {
            float sum = 0, weight = x[columnsAt + j];
            for (int i = 0; i < PANEL; i++) {
                float entry = block.get(JAVA_FLOAT, at + 4L * (j * PANEL + i));
                rowSums[sumsAt + i] += entry * weight;
                sum += entry * x[rowsAt + i];
            }
            columnSums.setAtIndex(JAVA_FLOAT, j, sum + columnSums.getAtIndex(JAVA_FLOAT, j));
        }
    }

    @Override
    public void lower(MemorySegment block, MemorySegment lowest) {
        for (int i = 0; i < PANEL * COLUMNS; i++) {
            lowest.setAtIndex(
                    JAVA_FLOAT, i, Math.min(lowest.getAtIndex(JAVA_FLOAT, i), block.getAtIndex(JAVA_FLOAT, i)));
        }
    }

    @Override
    public void least(MemorySegment block, float[] weights, float[] out, int at) {
        Arrays.fill(out, at, at + PANEL, Float.POSITIVE_INFINITY);
        for (int i = 0; i < PANEL * COLUMNS; i++) {
            out[at + i % PANEL] = Math.min(out[at + i % PANEL], block.getAtIndex(JAVA_FLOAT, i) * weights[i / PANEL]);
        }
    }
}
