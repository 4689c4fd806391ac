package org.covsketch.gp.learn;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Pick;
import org.covsketch.support.Workers;

/**
 * Rows to learn from. Nothing changes the arrays.
 *
 * @param targets the first target, which guides the starts, the samples and the warnings
 * @param knownNoise the known part of each row's noise
 * @param numbers by which the user knows the rows
 * @param otherTargets a column for each further target
 * @param regressors the columns of a trend, without its constant
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Observations(
        Matrix inputs, double[] targets, double[] knownNoise, long[] numbers, Matrix otherTargets, Matrix regressors) {
    Observations(Matrix inputs, double[] targets, double[] knownNoise) {
        this(
                inputs,
                targets,
                knownNoise,
                LongStream.rangeClosed(1, targets.length).toArray(),
                Matrix.zeros(targets.length, 0),
                Matrix.zeros(targets.length, 0));
    }

    int targetCount() {
        return 1 + otherTargets.columns();
    }

    int sideCount() {
        return targetCount() + 1 + regressors.columns();
    }

    int size() {
        return targets.length;
    }

    Observations select(int[] rows) {
        return new Observations(
                inputs.selectRows(rows),
                Pick.at(targets, rows),
                Pick.at(knownNoise, rows),
                Pick.at(numbers, rows),
                otherTargets.selectRows(rows),
                regressors.selectRows(rows));
    }

    /** Returns these rows with the targets [Y H]B. */
    Observations combined(Matrix combinations) {
        Matrix all = Gemm.product(Form.NN, sides(), combinations, Workers.SERIAL);
        return new Observations(
                inputs, all.column(0), knownNoise, numbers, all.columnRange(1, targetCount() - 1), regressors);
    }

    /** Returns for each row the squared distance of its target from the mean of the two beside it in an order. */
    double[] surprises(int[] order) {
        double[] surprises = new double[size()];
        for (int i = 0; i < size(); i++) {
            double beside = (targets[order[Math.max(0, i - 1)]] + targets[order[Math.min(size() - 1, i + 1)]]) / 2;
            surprises[order[i]] = (targets[order[i]] - beside) * (targets[order[i]] - beside);
        }
        return surprises;
    }

    /** Returns the right-hand sides [Y H] from which the best means follow: the targets, ones, and the regressors. */
    Matrix sides() {
        Matrix sides = Matrix.zeros(size(), sideCount()).fill(1);
        sides.columnRange(0, 1).assign(Matrix.wrap(targets));
        sides.columnRange(1, otherTargets.columns()).assign(otherTargets);
        sides.columnRange(targetCount() + 1, regressors.columns()).assign(regressors);
        return sides;
    }

    /**
     * Keeps one row of each group that shares its inputs, provided that every group agrees in its target. Such rows are
     * copies, and would make the likelihood grow without limit as the noise falls. If any group disagrees, the rows are
     * replicates and all stay: dropping those that happen to agree would overstate the noise.
     */
    Observations withoutCopies() {
        int[] firstEqual = firstRowsWithEqualInputs();
        if (IntStream.range(0, size()).anyMatch(i -> disagree(i, firstEqual[i]))) {
            return this;
        }
        int[] kept = IntStream.range(0, size()).filter(i -> firstEqual[i] == i).toArray();
        return kept.length == size() ? this : select(kept);
    }

    /** Returns the rows that share their inputs with a row of another target. */
    BitSet disagreeingReplicates() {
        int[] firstEqual = firstRowsWithEqualInputs();
        BitSet groups = new BitSet(), rows = new BitSet();
        IntStream.range(0, size()).filter(i -> disagree(i, firstEqual[i])).forEach(i -> groups.set(firstEqual[i]));
        IntStream.range(0, size()).filter(i -> groups.get(firstEqual[i])).forEach(rows::set);
        return rows;
    }

    private boolean disagree(int i, int j) {
        return i != j && (targets[i] != targets[j] || !Arrays.equals(otherTargets.row(i), otherTargets.row(j)));
    }

    private int[] firstRowsWithEqualInputs() {
        long[] hashes = new long[size()];
        for (int d = 0; d < inputs.columns(); d++) {
            for (int i = 0; i < size(); i++) {
                long mixed = hashes[i] + Double.doubleToLongBits(inputs.get(i, d) + 0.0); // −0 + 0 is 0
                hashes[i] = (mixed ^ (mixed >>> 32)) * 0x9E3779B97F4A7C15L;
            }
        }
        // Open addressing, because a map of boxed rows would cost more than the learning on a long table.
        int[] table = new int[Math.clamp(2L * size(), 1, Integer.MAX_VALUE - 8)];
        Arrays.fill(table, -1);
        int[] first = new int[size()];
        for (int i = 0; i < size(); i++) {
            int slot = (int) Math.unsignedMultiplyHigh(hashes[i], table.length);
            while (table[slot] >= 0 && !(hashes[table[slot]] == hashes[i] && haveEqualInputs(table[slot], i))) {
                slot = (slot + 1) % table.length;
            }
            table[slot] = table[slot] < 0 ? i : table[slot];
            first[i] = table[slot];
        }
        return first;
    }

    private boolean haveEqualInputs(int i, int j) {
        return IntStream.range(0, inputs.columns()).allMatch(d -> inputs.get(i, d) == inputs.get(j, d));
    }
}
