package org.covsketch.gp.eigen;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.covsketch.geometry.NeighborIndex;
import org.covsketch.geometry.ScaledPoints;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter;
import org.covsketch.kernel.internal.Kernels;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.support.Seeds;

/** The starts for the basis points, both found on a random sample of the rows. */
final class BasisStarts {
    private static final int FEWEST_CANDIDATES = 512;
    private static final int ROWS_PER_CANDIDATE = 16;
    private static final int LLOYD_STEPS = 20;

    /** A few basis points may be unable to cover the data at the lengths that suit the exact process. */
    private static final double WIDENING = 1.5;

    private final BasisData sample;

    /** Distinct rows, in random order. */
    private final Matrix candidates;

    private final int rank;

    /** The rank is lowered to the number of distinct rows. */
    BasisStarts(BasisData data, int wantedRank, long seed) {
        int n = data.rows();
        int[] order = Seeds.sample(Seeds.stream(seed, "basis points"), n, n);
        Set<List<Double>> seen = new HashSet<>();
        int[] distinct = Arrays.stream(order)
                .filter(row -> seen.add(Arrays.stream(data.inputs().row(row))
                        .map(x -> x + 0.0)
                        .boxed()
                        .toList()))
                .limit(candidates(wantedRank))
                .toArray();
        candidates = data.inputs().selectRows(distinct);
        rank = Math.min(wantedRank, distinct.length);
        int[] rows = Arrays.copyOf(order, (int) Math.min(n, ROWS_PER_CANDIDATE * candidates(rank)));
        sample = new BasisData(
                data.inputs().selectRows(rows),
                Matrix.wrap(data.targets()).selectRows(rows).data(),
                Matrix.wrap(data.knownNoise()).selectRows(rows).data(),
                false,
                false,
                data.workers());
    }

    /** Returns how many rows the greedy start chooses among. */
    static long candidates(int rank) {
        return Math.max(FEWEST_CANDIDATES, rank + Math.min(2L * rank, 1000));
    }

    int rank() {
        return rank;
    }

    /** Returns the k-means and the greedy start and, if the lengths may change, a greedy start with longer ones. */
    List<BasisParameters> all(Kernel kernel, double noise, boolean learnsKernel) {
        Kernel wider = kernel.withParameters(kernel.parameters().stream()
                .mapToDouble(p -> p.kind() == Parameter.Kind.LENGTH ? WIDENING * p.value() : p.value())
                .toArray());
        Stream<Kernel> kernels = learnsKernel ? Stream.of(kernel, wider).distinct() : Stream.of(kernel);
        return Stream.concat(Stream.of(kMeans(kernel, noise)), kernels.map(k -> greedy(k, noise)))
                .toList();
    }

    private BasisParameters greedy(Kernel kernel, double noise) {
        int[] chosen = new Greedy(sample, new BasisParameters(kernel, noise, candidates, null), rank).choose();
        return new BasisParameters(kernel, noise, candidates.selectRows(chosen), null);
    }

    /** Runs Lloyd's algorithm in the kernel's own distance. A centre that attracts no row stays where it is. */
    private BasisParameters kMeans(Kernel kernel, double noise) {
        Matrix rows = sample.inputs(), centres = candidates.rowRange(0, rank).copy();
        double[] lengths = Kernels.lengths(kernel, centres);
        int[][] previous = {};
        for (int step = 0; step < LLOYD_STEPS; step++) {
            int[][] nearest = new NeighborIndex(ScaledPoints.of(centres, lengths), sample.workers())
                    .nearest(rows, 1, sample.workers());
            if (Arrays.deepEquals(nearest, previous)) {
                break;
            }
            Dense.add(1, meanOffsets(rows, centres, nearest), centres);
            previous = nearest;
        }
        return new BasisParameters(kernel, noise, centres, null);
    }

    /** Averages the offsets from each centre, not the points, so that a constant input is not changed by rounding. */
    private static Matrix meanOffsets(Matrix rows, Matrix centres, int[][] nearest) {
        int[] members = new int[centres.rows()];
        Arrays.stream(nearest).forEach(centre -> members[centre[0]]++);
        Matrix offsets = Matrix.zeros(centres.rows(), centres.columns());
        for (int k = 0; k < rows.columns(); k++) {
            for (int i = 0; i < rows.rows(); i++) {
                int centre = nearest[i][0];
                offsets.add(centre, k, (rows.get(i, k) - centres.get(centre, k)) / members[centre]);
            }
        }
        return offsets;
    }
}
