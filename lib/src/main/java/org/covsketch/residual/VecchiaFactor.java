package org.covsketch.residual;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.covsketch.kernel.Covariance;
import org.covsketch.lowrank.Factor;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.operator.Problem;
import org.covsketch.residual.RowGroups.Group;
import org.covsketch.simd.ArrayLoops;
import org.covsketch.support.Workers;

/**
 * Vecchia's approximation of R = K − UUᵀ + noise: R⁻¹ ≈ GᵀG. Row i of the sparse triangle G takes from a residual what
 * its neighbours predict of it, and divides by the standard deviation that is left.
 */
public final class VecchiaFactor implements ResidualInverse.Factored {
    private static final ArrayLoops LOOPS = ArrayLoops.INSTANCE;
    private static final int ROWS_A_TASK = 32;
    private static final int WORTH_PACKING = 12;
    private static final int GROUPS_AT_ONCE = 512;

    /** The columns of K that are filled at a time, so that little of the upper triangle is computed. */
    private static final int STRIP = 64;

    /** The partial sums of a product with GᵀG: fixed, so that the thread count changes nothing. */
    private static final int SUMS = 4;

    private final int[] order;
    private final Group[] groups;
    private final int largest;

    /** For each group, its rows of G as columns, with an entry for each member. */
    private final double[][] weights;

    /** How many rows the groups before each one hold. */
    private final int[] starts;

    public VecchiaFactor(Problem problem, RowGroups rows, Factor factor) {
        order = rows.order();
        groups = rows.groups();
        largest = rows.largest();
        weights = new double[groups.length][];
        starts = new int[groups.length + 1];
        for (int g = 0; g < groups.length; g++) {
            starts[g + 1] = starts[g] + groups[g].own();
        }
        factorEach(problem, rows, factor, (local, g) -> weights[g] = weights(problem, groups[g], local));
    }

    /**
     * Bounds log det C from above. Without a factor, each variance that is left is that of a row given only some of the
     * earlier rows, which is at least its variance given them all.
     */
    public static double logDetBound(Problem problem, RowGroups rows) {
        double[] parts = new double[rows.groups().length];
        factorEach(problem, rows, Factor.empty(problem.size()), (local, g) -> {
            for (int place = rows.groups()[g].firstOwn(); place < rows.groups()[g].members().length; place++) {
                parts[g] += Math.log(variance(problem, rows.groups()[g], place, local));
            }
        });
        return Arrays.stream(parts).sum();
    }

    /**
     * Bounds the diagonal of C⁻¹ from below, for groups with members on all sides. An entry is the reciprocal of its row's
     * variance given all the others, and here that is given only its group's members.
     */
    public static double[] localPrecisions(Problem problem, RowGroups rows) {
        double[] precisions = new double[problem.size()];
        factorEach(problem, rows, Factor.empty(problem.size()), (local, g) -> {
            Group group = rows.groups()[g];
            Matrix own = Matrix.wrap(weights(problem, group, local), group.members().length, group.own())
                    .rowRange(group.firstOwn(), group.own());
            double[] squares = Dense.squaredNorms(own.transpose());
            IntStream.range(0, squares.length)
                    .forEach(k -> precisions[group.members()[group.firstOwn() + k]] = squares[k]);
        });
        return precisions;
    }

    @Override
    public Matrix whiten(Matrix x, boolean transposed, Workers workers) {
        return sumOverGroups(x, workers, sum -> g -> {
            int[] members = groups[g].members(),
                    own = Arrays.copyOfRange(members, groups[g].firstOwn(), members.length);
            Matrix part = Gemm.product(
                    transposed ? Form.NN : Form.TN,
                    weights(g),
                    x.selectRows(transposed ? own : members),
                    Workers.SERIAL);
            addRows(part, transposed ? members : own, sum);
        });
    }

    /** Writes rows of G[U Y] as columns, from a place in the groups' order on, and returns their part of log det R. */
    public double whiten(int first, Factor factor, Matrix sides, Matrix panel) {
        int rank = factor.rank(), end = first + panel.columns(), found = Arrays.binarySearch(starts, first);
        Matrix space = Matrix.zeros(panel.rows(), largest);
        double logDet = 0;
        for (int g = found < 0 ? -found - 2 : found; starts[g] < end; g++) {
            int[] members = groups[g].members();
            factor.features().gather(members, space);
            for (int c = 0; c < sides.columns(); c++) {
                for (int p = 0; p < members.length; p++) {
                    space.data()[space.index(rank + c, p)] = sides.data()[sides.index(members[p], c)];
                }
            }
            int from = Math.max(first, starts[g]), count = Math.min(end, starts[g + 1]) - from;
            Matrix own = weights(g).columnRange(from - starts[g], count);
            Gemm.multiply(
                    Form.NN,
                    1,
                    space.columnRange(0, members.length),
                    own,
                    0,
                    panel.columnRange(from - first, count),
                    Workers.SERIAL);
            for (int k = from - starts[g]; k < from - starts[g] + count; k++) {
                logDet -= 2 * Math.log(diagonal(g, k));
            }
        }
        return logDet;
    }

    @Override
    public Matrix solve(Matrix b, Workers workers) {
        return sumOverGroups(b, workers, sum -> {
            double[] gathered = new double[largest], spread = new double[largest];
            return g -> {
                if (Math.min(groups[g].own(), b.columns()) >= WORTH_PACKING) {
                    Matrix whitened =
                            Gemm.product(Form.TN, weights(g), b.selectRows(groups[g].members()), Workers.SERIAL);
                    addRows(Gemm.product(Form.NN, weights(g), whitened, Workers.SERIAL), groups[g].members(), sum);
                    return;
                }
                for (int c = 0; c < b.columns(); c++) {
                    addGroup(g, b.data(), b.index(0, c), sum.data(), sum.index(0, c), gathered, spread);
                }
            };
        });
    }

    /** Returns a sum of the shape of X. The function gives, for a partial sum, what adds a group's part to it. */
    private Matrix sumOverGroups(Matrix x, Workers workers, Function<Matrix, IntConsumer> adder) {
        List<Matrix> sums = workers.map(SUMS, part -> {
            Matrix sum = Matrix.zeros(x.rows(), x.columns());
            IntStream.range((int) ((long) groups.length * part / SUMS), (int) (groups.length * (part + 1L) / SUMS))
                    .forEach(adder.apply(sum));
            return sum;
        });
        sums.stream().skip(1).forEach(sum -> Dense.add(1, sum, sums.getFirst()));
        return sums.getFirst();
    }

    @Override
    public double logDet() {
        return IntStream.range(0, groups.length)
                .mapToDouble(g -> IntStream.range(0, groups[g].own())
                        .mapToDouble(k -> -2 * Math.log(diagonal(g, k)))
                        .sum())
                .sum();
    }

    @Override
    public double[] inverseDiagonal(Workers workers) {
        double[] diagonal = new double[order.length];
        for (int g = 0; g < groups.length; g++) {
            int[] members = groups[g].members();
            for (int entry = 0; entry < weights[g].length; entry++) {
                diagonal[members[entry % members.length]] += weights[g][entry] * weights[g][entry];
            }
        }
        return diagonal;
    }

    /** Only the groups that hold one of the rows take part.  */
    @Override
    public Matrix solvedRows(Factor factor, int[] rows, Workers workers) {
        int[] place = new int[order.length];
        Arrays.fill(place, -1);
        IntStream.range(0, rows.length).forEach(i -> place[rows[i]] = i);

        int[] involved = IntStream.range(0, groups.length)
                .filter(g -> Arrays.stream(groups[g].members()).anyMatch(row -> place[row] >= 0))
                .toArray();
        Matrix solved = Matrix.zeros(factor.rank(), rows.length);
        Workers.SERIAL.forRanges(involved.length, GROUPS_AT_ONCE, (first, count) -> {
            Matrix[] whitened = new Matrix[count];
            workers.forEach(
                    count,
                    () -> Matrix.zeros(factor.rank(), largest),
                    (space, i) -> whitened[i] = whitened(involved[first + i], factor, space));
            for (int i = 0; i < count; i++) {
                scatter(involved[first + i], whitened[i], place, solved);
            }
        });
        return solved;
    }

    /** Returns a group's rows of GU as columns. */
    private Matrix whitened(int g, Factor factor, Matrix space) {
        return Gemm.product(Form.NN, factor.features().gather(groups[g].members(), space), weights(g), Workers.SERIAL);
    }

    /** Adds a group's part of GᵀGU to the columns of those of its members that have a place. */
    private void scatter(int g, Matrix whitened, int[] place, Matrix solved) {
        int[] members = groups[g].members();
        for (int p = 0; p < members.length; p++) {
            for (int k = 0; place[members[p]] >= 0 && k < whitened.columns(); k++) {
                LOOPS.axpy(
                        weights[g][k * members.length + p],
                        whitened.data(),
                        whitened.index(0, k),
                        solved.data(),
                        solved.index(0, place[members[p]]),
                        solved.rows());
            }
        }
    }

    private Matrix weights(int g) {
        return Matrix.wrap(weights[g], groups[g].members().length, groups[g].own());
    }

    /** Solves with G by substitution, earliest row first. */
    @Override
    public Matrix colour(Matrix draws) {
        int[] groupOf = new int[order.length], columnOf = new int[order.length];
        for (int g = 0; g < groups.length; g++) {
            for (int k = 0; k < groups[g].own(); k++) {
                int row = groups[g].members()[groups[g].firstOwn() + k];
                groupOf[row] = g;
                columnOf[row] = k;
            }
        }
        for (int row : order) {
            int g = groupOf[row], k = columnOf[row];
            int[] members = groups[g].members();
            for (int c = 0; c < draws.columns(); c++) {
                double sum = draws.get(row, c);
                for (int p = 0; p < groups[g].firstOwn() + k; p++) {
                    sum -= weights[g][k * members.length + p] * draws.data()[draws.index(members[p], c)];
                }
                draws.set(row, c, sum / diagonal(g, k));
            }
        }
        return draws;
    }

    private static void addRows(Matrix part, int[] rows, Matrix sum) {
        for (int c = 0; c < part.columns(); c++) {
            for (int p = 0; p < rows.length; p++) {
                sum.data()[sum.index(rows[p], c)] += part.data()[part.index(p, c)];
            }
        }
    }

    /** Adds one group's part of GᵀGb to x. */
    private void addGroup(int g, double[] b, int bAt, double[] x, int xAt, double[] gathered, double[] spread) {
        int[] members = groups[g].members();
        int before = groups[g].firstOwn();
        for (int p = 0; p < members.length; p++) {
            gathered[p] = b[bAt + members[p]];
            spread[p] = 0;
        }
        for (int k = 0; k < groups[g].own(); k++) {
            double whitened = LOOPS.dot(weights[g], k * members.length, gathered, 0, before + k + 1);
            LOOPS.axpy(whitened, weights[g], k * members.length, spread, 0, before + k + 1);
        }
        for (int p = 0; p < members.length; p++) {
            x[xAt + members[p]] += spread[p];
        }
    }

    private double diagonal(int g, int k) {
        return weights[g][k * groups[g].members().length + groups[g].firstOwn() + k];
    }

    /** Factors each group's block of R, and hands it on with the group's number. */
    private static void factorEach(Problem problem, RowGroups rows, Factor factor, ObjIntConsumer<LocalSystem> use) {
        Group[] groups = rows.groups();
        int largest = rows.largest(), aTask = Math.ceilDiv(ROWS_A_TASK, groups[0].own());
        problem.workers()
                .during("conditioning on neighbours")
                .forEach(
                        Math.ceilDiv(groups.length, aTask),
                        () -> new LocalSystem(factor.rank(), largest - 1),
                        (local, task) -> {
                            for (int g = task * aTask; g < Math.min(groups.length, (task + 1) * aTask); g++) {
                                int[] members = groups[g].members();
                                if (factor.rank() > 0) {
                                    factor.features().gather(members, local.features());
                                }
                                fillLower(problem.k(), members, local.covariances(members.length - 1));
                                local.factor(members, problem.noise());
                                use.accept(local, g);
                            }
                        });
    }

    private static void fillLower(Covariance k, int[] members, Matrix block) {
        for (int first = 0, size = members.length; first < size; first += STRIP) {
            int count = Math.min(STRIP, size - first);
            k.fill(
                    Arrays.copyOfRange(members, first, size),
                    Arrays.copyOfRange(members, first, first + count),
                    block.block(first, first, size - first, count));
        }
    }

    private static double[] weights(Problem problem, Group group, LocalSystem local) {
        double variance = 0;
        for (int place = group.firstOwn(); place < group.members().length; place++) {
            variance = variance(problem, group, place, local);
        }
        return local.whitener(group.own(), variance);
    }

    private static double variance(Problem problem, Group group, int place, LocalSystem local) {
        int row = group.members()[place];
        problem.rounding().requireVariance(local.varianceLeft(place), row);
        return Math.max(0, local.varianceLeft(place)) + problem.noise()[row];
    }
}
