package org.covsketch.lowrank;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.covsketch.Options;
import org.covsketch.kernel.Covariance;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.BigMatrix;
import org.covsketch.matrix.internal.Triangular;
import org.covsketch.support.Memory;
import org.covsketch.support.Pick;
import org.covsketch.support.Seeds;
import org.covsketch.support.WorkArray;
import org.covsketch.support.Workers;

/** A column factor that is never held: its knots come from a bounded sample, and its rows are computed when read. */
public final class StreamedFactor {
    private static final int SAMPLE_ROWS_PER_KNOT = 32;

    private StreamedFactor() {}

    public static Factor of(Covariance k, Options options, int rank, Workers workers) {
        int affordable = (int) Math.min(k.size(), BigMatrix.HEAP_SHARE * Memory.budget() / Math.max(1, rank));
        int size =
                (int) Math.min(k.size(), Math.max(rank, Math.min(affordable, (long) SAMPLE_ROWS_PER_KNOT * rank + 1)));
        int[] sample =
                options.knots().orElseGet(() -> Seeds.sample(Seeds.stream(options.seed(), "sample"), k.size(), size));
        Options onSample = options.knots().isPresent()
                ? options.withKnots(IntStream.range(0, sample.length).toArray())
                : options;
        Factor small = new PartialCholesky(new Subset(k, sample), onSample, rank, workers)
                .growTo(rank)
                .factor();
        int[] knots = Pick.at(sample, ((Probe.Knots) small.probe()).rows());
        return new Factor(new Computed(k, knots, small.lower()), new Probe.Knots(knots), small.lower(), null);
    }

    @SuppressWarnings("ArrayRecordComponent") // Private, and never compared.
    private record Computed(Covariance k, int[] knots, Matrix lower) implements BigMatrix {
        @Override
        public int rows() {
            return knots.length;
        }

        @Override
        public int columns() {
            return k.size();
        }

        @Override
        public Matrix read(int firstRow, int first, int height, int count) {
            return read(firstRow, first, height, count, new WorkArray());
        }

        @Override
        public Matrix read(int firstRow, int first, int height, int count, WorkArray space) {
            Matrix panel = Matrix.wrap(space.atLeast(rows() * count), rows(), count);
            k.fill(knots, IntStream.range(first, first + count).toArray(), panel);
            return Triangular.solve(lower, panel, Workers.SERIAL).rowRange(firstRow, height);
        }
    }

    @SuppressWarnings("ArrayRecordComponent") // Private, and never compared.
    private record Subset(Covariance whole, int[] rows) implements Covariance {
        @Override
        public int size() {
            return rows.length;
        }

        @Override
        public void fill(int firstRow, int firstColumn, Matrix tile) {
            fill(
                    firstRow,
                    IntStream.range(firstColumn, firstColumn + tile.columns()).toArray(),
                    tile);
        }

        @Override
        public void fill(int firstRow, int[] columns, Matrix tile) {
            whole.fill(Arrays.copyOfRange(rows, firstRow, firstRow + tile.rows()), Pick.at(rows, columns), tile);
        }

        @Override
        public void fill(int[] chosen, int[] columns, Matrix tile) {
            whole.fill(Pick.at(rows, chosen), Pick.at(rows, columns), tile);
        }

        @Override
        public double[] diagonal() {
            double[] diagonal = whole.diagonal();
            return Pick.at(diagonal, rows);
        }

        @Override
        public double precision() {
            return whole.precision();
        }
    }
}
