package org.covsketch.gp.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.covsketch.matrix.Matrix;

/**
 * Consecutive targets that have values in the same rows, and so can share a factorisation.
 *
 * @param rows those rows, in order
 * @param values a column for each of the targets, in those rows
 */
@SuppressWarnings("ArrayRecordComponent") // Internal, and never compared.
public record TargetRun(int[] rows, Matrix values) {
    /** Splits columns in which NaN is a missing value. */
    public static List<TargetRun> of(Matrix targets) {
        List<int[]> present = IntStream.range(0, targets.columns())
                .mapToObj(j -> IntStream.range(0, targets.rows())
                        .filter(i -> !Double.isNaN(targets.get(i, j)))
                        .toArray())
                .toList();
        List<TargetRun> runs = new ArrayList<>();
        for (int first = 0, end = 1; end <= present.size(); end++) {
            if (end == present.size() || !Arrays.equals(present.get(first), present.get(end))) {
                runs.add(new TargetRun(
                        present.get(first),
                        targets.columnRange(first, end - first).selectRows(present.get(first))));
                first = end;
            }
        }
        return runs;
    }
}
