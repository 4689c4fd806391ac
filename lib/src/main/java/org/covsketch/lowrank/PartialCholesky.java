package org.covsketch.lowrank;

import static org.covsketch.matrix.internal.BigMatrix.PANEL;

import java.util.Arrays;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.kernel.Covariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.BigMatrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.matrix.internal.Triangular;
import org.covsketch.operator.Rounding;
import org.covsketch.support.Check;
import org.covsketch.support.Pick;
import org.covsketch.support.Seeds;
import org.covsketch.support.Workers;

/** The column methods: a Cholesky factorisation that grows by blocks of pivots and reads only their columns of K. */
public final class PartialCholesky {
    private static final int SMALLEST_BLOCK = 32;
    private static final int LARGEST_BLOCK = 288;

    private final Covariance k;
    private final PivotRule rule;
    private final Workers workers;
    private final Rounding rounding;
    private final double shift;
    private final double floor;

    /** The diagonal of K − UUᵀ, with entries at the level of rounding set to zero. */
    private final double[] unexplained;

    private BigMatrix.Writable features;
    private Matrix lower = Matrix.zeros(0, 0);
    private int[] knots = {};
    private boolean exhausted;

    /** Starts at rank 0. The options' method gives the rule, and {@code mostRank} is as far as it will be grown. */
    public PartialCholesky(Covariance k, Options options, int mostRank, Workers workers) {
        this.k = k;
        this.workers = workers;
        rule = rule(options, k.size());
        unexplained = k.diagonal();
        rounding = Rounding.of(k, unexplained);
        shift = rounding.shift(mostRank);
        floor = rounding.floor(mostRank);
        Arrays.setAll(unexplained, i -> aboveFloor(unexplained[i]));
        features = BigMatrix.Writable.allocate(0, k.size());
    }

    /** Grows to the given rank, or to the numerical rank if that comes first. */
    public PartialCholesky growTo(int rank) {
        reserve(rank);
        while (knots.length < rank && !isExhausted()) {
            int[] proposed = rule.propose(unexplained, Math.clamp(knots.length, SMALLEST_BLOCK, LARGEST_BLOCK));
            exhausted = proposed.length == 0;
            if (!exhausted) {
                step(proposed, rank - knots.length);
                workers.report("choosing columns", Math.pow((double) knots.length / rank, 2));
            }
        }
        return this;
    }

    /** Returns whether no pivot is left above the level of rounding. */
    public boolean isExhausted() {
        return exhausted || Arrays.stream(unexplained).allMatch(value -> value == 0);
    }

    public int rank() {
        return knots.length;
    }

    /** Returns the diagonal of K − UUᵀ. It changes as the factor grows. */
    public double[] unexplained() {
        return unexplained;
    }

    public Factor factor() {
        return new Factor(features.top(rank()), new Probe.Knots(knots), lower.block(0, 0, rank(), rank()), null);
    }

    private void step(int[] proposed, int room) {
        Matrix known = features.top(rank()).gather(proposed);
        Matrix residual = Matrix.zeros(proposed.length, proposed.length);
        k.fill(proposed, proposed, residual);
        Gemm.multiply(Form.TN, -1, known, known, 1, residual, workers);
        var block = new PivotBlock(residual, room, shift, floor);
        for (int i = 0; i < proposed.length; i++) {
            // The running diagonal and this block round differently. Take the block's value, so that the two agree.
            rounding.requireVariance(block.unexplained(i), proposed[i]);
            unexplained[proposed[i]] = aboveFloor(block.unexplained(i));
        }
        rule.choose(proposed, unexplained, block);
        int[] chosen = block.pivots();
        if (chosen.length > 0) {
            append(Pick.at(proposed, chosen), Dense.selectColumns(known, chosen), block.lower());
        }
    }

    private void append(int[] pivots, Matrix known, Matrix corner) {
        int rank = rank(), added = pivots.length;
        int width = Math.min(PANEL, k.size());
        record Scratch(Matrix columns, Matrix rows) {}
        workers.forEach(
                Math.ceilDiv(k.size(), PANEL),
                () -> new Scratch(Matrix.zeros(width, added), Matrix.zeros(added, width)),
                (scratch, p) -> {
                    int first = p * PANEL, count = Math.min(PANEL, k.size() - first);
                    Matrix columns = scratch.columns.rowRange(0, count), rows = scratch.rows.columnRange(0, count);
                    k.fill(first, pivots, columns);
                    Gemm.multiply(
                            Form.TN,
                            -1,
                            known,
                            features.read(0, first, rank, count),
                            1,
                            rows.assignTranspose(columns),
                            Workers.SERIAL);
                    features.write(rank, first, Triangular.solve(corner, rows, Workers.SERIAL));
                    for (int i = 0; i < count; i++) {
                        double left = unexplained[first + i] - Dense.dot(rows, i, rows, i);
                        rounding.requireVariance(left, first + i);
                        unexplained[first + i] = aboveFloor(left);
                    }
                });
        lower.block(rank, 0, added, rank).assignTranspose(known);
        lower.block(rank, rank, added, added).assign(corner);
        knots = Arrays.copyOf(knots, rank + added);
        System.arraycopy(pivots, 0, knots, rank, added);
    }

    private void reserve(int rank) {
        if (rank > features.rows()) {
            BigMatrix old = features.top(rank());
            BigMatrix.Writable grown = BigMatrix.Writable.allocate(rank, k.size());
            workers.forRanges(k.size(), PANEL, (first, count) -> grown.write(0, first, old.readColumns(first, count)));
            features = grown;
            Matrix corner = lower.block(0, 0, rank(), rank());
            lower = Matrix.zeros(rank, rank);
            lower.block(0, 0, rank(), rank()).assign(corner);
        }
    }

    private double aboveFloor(double value) {
        return value > floor ? value : 0;
    }

    private static PivotRule rule(Options options, int n) {
        if (options.method() == Method.KNOTS) {
            int[] rows = options.knots().orElseGet(() -> Seeds.sample(Seeds.stream(options.seed(), "knots"), n, n));
            Arrays.stream(rows)
                    .filter(row -> row < 0 || row >= n)
                    .findFirst()
                    .ifPresent(row -> Check.that(false, "knots must be rows from 0 to %s, but one is %s", n - 1, row));
            return PivotRule.inOrder(rows);
        }
        return options.method() == Method.PIVOTED
                ? PivotRule.greedy()
                : PivotRule.random(Seeds.stream(options.seed(), "pivots"));
    }
}
