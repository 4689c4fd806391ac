package org.covsketch.gp.likelihood;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.covsketch.kernel.internal.InputMap;
import org.covsketch.kernel.internal.InputMap.Part;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Pick;
import org.covsketch.support.Workers;

/**
 * Rows to learn from. Nothing changes the arrays.
 *
 * @param sides [Y H], from which the best means follow: the targets, the constant's column, and those of any trend. The
 *     first target guides the starts, the samples and the warnings
 * @param knownNoise the known part of each row's noise
 * @param noiseShares each row's multiple of the noise that is learned
 * @param numbers by which the user knows the rows
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Observations(
        Matrix inputs, Matrix sides, int targetCount, double[] knownNoise, double[] noiseShares, long[] numbers) {
    public static Observations of(Matrix inputs, double[] targets) {
        int n = targets.length;
        return of(
                inputs,
                Matrix.wrap(targets),
                Matrix.zeros(n, 0),
                new double[n],
                LongStream.rangeClosed(1, n).toArray());
    }

    public static Observations of(
            Matrix inputs, Matrix targets, Matrix regressors, double[] knownNoise, long[] numbers) {
        Matrix ones = Matrix.zeros(targets.rows(), 1).fill(1);
        return new Observations(
                inputs,
                Dense.beside(targets, Dense.beside(ones, regressors)),
                targets.columns(),
                knownNoise,
                ones.data(),
                numbers);
    }

    public int size() {
        return sides.rows();
    }

    public int sideCount() {
        return sides.columns();
    }

    public boolean hasTrend() {
        return sideCount() > targetCount + 1;
    }

    /** Returns a copy of the first target. */
    public double[] targets() {
        return sides.column(0);
    }

    /** Returns the whole noise of each row. */
    public double[] noises(double learned) {
        double[] noises = knownNoise.clone();
        Dense.add(learned, Matrix.wrap(noiseShares), Matrix.wrap(noises));
        return noises;
    }

    public Observations withNoise(double[] known, double[] shares) {
        return new Observations(inputs, sides, targetCount, known, shares, numbers);
    }

    public Observations select(int[] rows) {
        return new Observations(
                inputs.selectRows(rows),
                sides.selectRows(rows),
                targetCount,
                Pick.at(knownNoise, rows),
                Pick.at(noiseShares, rows),
                Pick.at(numbers, rows));
    }

    /** Returns these rows with only one of the targets. */
    public Observations target(int j) {
        return new Observations(
                inputs,
                Dense.beside(sides.columnRange(j, 1), sides.columnRange(targetCount, sideCount() - targetCount)),
                1,
                knownNoise,
                noiseShares,
                numbers);
    }

    /** Returns these rows with the targets [Y H]B. */
    public Observations combined(Matrix combinations) {
        Matrix changed = sides.copy();
        changed.columnRange(0, targetCount).assign(Gemm.product(Form.NN, sides, combinations, Workers.SERIAL));
        return new Observations(inputs, changed, targetCount, knownNoise, noiseShares, numbers);
    }

    /** Returns the rows as the kernel behind a map sees them: at their coordinates, and in units of the signal there. */
    public Observations through(InputMap map) {
        double[] inverse = map.factors(Part.SIGNAL, inputs),
                shares = map.factors(Part.NOISE, inputs),
                known = new double[size()];
        for (int i = 0; i < size(); i++) {
            inverse[i] = 1 / inverse[i];
            known[i] = knownNoise[i] * inverse[i] * inverse[i];
            shares[i] *= noiseShares[i] * inverse[i] * inverse[i];
        }
        return new Observations(
                map.coordinates(inputs), Dense.scaleRows(inverse, sides.copy()), targetCount, known, shares, numbers);
    }

    /** Returns for each row the squared distance of its target from the mean of the two beside it in an order. */
    public double[] surprises(int[] order) {
        double[] targets = Pick.at(targets(), order), surprises = new double[size()];
        for (int i = 0; i < size(); i++) {
            double gap = targets[i] - (targets[Math.max(0, i - 1)] + targets[Math.min(size() - 1, i + 1)]) / 2;
            surprises[order[i]] = gap * gap;
        }
        return surprises;
    }

    /**
     * Returns one row of each group that shares its inputs, provided that every group agrees in its target. Such rows are
     * copies, and would make the likelihood grow without limit as the noise falls. If any group disagrees, the rows are
     * replicates and all stay: dropping those that happen to agree would overstate the noise.
     */
    public int[] distinctRows() {
        int[] firstEqual = firstRowsWithEqualInputs();
        boolean replicates = IntStream.range(0, size()).anyMatch(i -> disagree(i, firstEqual[i]));
        return IntStream.range(0, size())
                .filter(i -> replicates || firstEqual[i] == i)
                .toArray();
    }

    public Observations withoutCopies() {
        int[] kept = distinctRows();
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
        return i != j && IntStream.range(0, targetCount).anyMatch(t -> sides.get(i, t) != sides.get(j, t));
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
