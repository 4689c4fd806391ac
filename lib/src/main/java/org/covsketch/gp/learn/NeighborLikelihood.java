package org.covsketch.gp.learn;

import static org.covsketch.support.Workers.SERIAL;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.covsketch.NumericalException;
import org.covsketch.inverse.internal.Solver;
import org.covsketch.inverse.internal.WoodburyAccumulator;
import org.covsketch.inverse.internal.WoodburyFit;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.simd.ArrayLoops;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/**
 * The likelihood of low rank plus neighbours, C ≈ FFᵀ + (GᵀG)⁻¹, for fixed knots and neighbours. Row i of the sparse G is
 * a {@link Contrast} cᵢ times the root of its weight ωᵢ.
 *
 * <p>With W = GF, A = I + WᵀW, w = A⁻¹WᵀGy, z = y − Fw and e = Gz, minus twice the log likelihood is
 * Σ ωᵢ log Dᵢ + log det A + eᵀe + wᵀw. One sweep in reverse gives the weights of every entry of K in its derivative, so the
 * gradient costs about as much as the value, whatever the number of parameters.
 */
final class NeighborLikelihood implements MarginalLikelihood, RowNoiseLikelihood {
    private static final ArrayLoops LOOPS = ArrayLoops.INSTANCE;
    private static final int PANEL = 256;

    /** Partial sums, each with its own matrix: enough to share among threads, and fixed so that results repeat. */
    private static final int MOST_SHARES = 16;

    private final Conditionals sample;
    private final Observations data;
    private final Matrix sides;
    private final Workers workers;
    private final Knots knots;
    private final int rank;
    private final int mostNeighbors;
    private final Contrast[] contrasts;
    private final double[] roots;

    /** For each row, the conditionals that it is a member of, each followed by its place among the members. */
    private final int[][] uses;

    /** Fᵀ, and Wᵀ. */
    private final Matrix features, whitened;

    /** The vectors uᵢ for which the derivative by R is Σ uᵢcᵢᵀ. Divided by √ωᵢ, they are the rows of H. */
    private final double[][] adjoints;

    /** (WA⁻¹ − ewᵀ − HF)ᵀ, from which the derivative by F is Gᵀ·pulled − HᵀW. */
    private final Matrix pulled;

    private @Nullable WoodburyFit fit;

    NeighborLikelihood(Conditionals sample, Workers workers) {
        this.sample = sample;
        this.workers = workers;
        data = sample.data();
        sides = data.sides();
        knots = new Knots(sample.knots());
        rank = knots.rank();
        mostNeighbors = sample.mostNeighbors();
        contrasts = IntStream.range(0, sample.size())
                .mapToObj(i -> new Contrast(sample.neighbors()[i], sample.rows()[i]))
                .toArray(Contrast[]::new);
        roots = Arrays.stream(sample.weights()).map(Math::sqrt).toArray();
        uses = uses(contrasts, data.size());
        features = Matrix.zeros(rank, data.size());
        whitened = Matrix.zeros(rank, sample.size());
        pulled = Matrix.zeros(rank, sample.size());
        adjoints = Arrays.stream(contrasts).map(c -> new double[c.size()]).toArray(double[][]::new);
    }

    @Override
    public int rows() {
        return sample.size();
    }

    @Override
    public Sums factor(Kernel kernel, double noise) {
        try {
            fit = accumulate(kernel, noise).finish(workers);
            return Double.isNaN(fit.logDet())
                    ? Sums.failed(data)
                    : new Sums(fit.logDet(), fit.quadratics(), data.targetCount());
        } catch (NumericalException _) {
            return Sums.failed(data);
        }
    }

    /** The first sweep, whose result merges with those of other conditionals. Its log det R is NaN if the knots fail. */
    WoodburyAccumulator accumulate(Kernel kernel, double noise) {
        return findFeatures(kernel)
                ? whiten(kernel, sample.noises(noise))
                : new WoodburyAccumulator(rank, sides.columns(), false)
                        .add(Matrix.zeros(rank + sides.columns(), 1), Double.NaN);
    }

    /** Every row of the data must have its conditional, at a weight of 1. */
    @Override
    public Function<double[], Solver> inverses(Kernel kernel) {
        Check.numerically(findFeatures(kernel), "the kernel is not positive definite");
        return noises -> {
            fit = whiten(kernel, noises).finish(workers);
            Check.numerically(!Double.isNaN(fit.logDet()), "the kernel is not positive definite");
            return solver();
        };
    }

    private ContrastSolver solver() {
        return new ContrastSolver(contrasts, uses, whitened, Objects.requireNonNull(fit), workers);
    }

    private boolean findFeatures(Kernel kernel) {
        if (!knots.factor(kernel, workers)) {
            return false;
        }
        workers.forRanges(
                data.size(),
                PANEL,
                (first, count) -> knots.features(
                        kernel, data.inputs().rowRange(first, count), features.columnRange(first, count)));
        return true;
    }

    private WoodburyAccumulator whiten(Kernel kernel, double[] noises) {
        int shares = shares(sample.size());
        List<WoodburyAccumulator> sums = workers.map(shares, share -> {
            var sum = new WoodburyAccumulator(rank, sides.columns(), false);
            var space = new Contrast.Workspace(data.inputs(), rank, mostNeighbors);
            Matrix whole = Matrix.zeros(rank + sides.columns(), PANEL);
            for (int first = share * PANEL; first < sample.size(); first += shares * PANEL) {
                Matrix panel = whole.fill(0).columnRange(0, Math.min(PANEL, sample.size() - first));
                double logDet = 0;
                for (int j = 0, i = first; j < panel.columns(); j++, i++) {
                    Contrast c = contrasts[i];
                    logDet += sample.weights()[i] * Math.log(c.solve(kernel, features, noises, space));
                    c.addColumns(roots[i], c.coefficients(), features, panel.data(), panel.index(0, j));
                    for (int side = 0; side < sides.columns(); side++) {
                        panel.set(rank + side, j, roots[i] * c.apply(sides, side));
                    }
                }
                whitened.columnRange(first, panel.columns()).assign(panel.rowRange(0, rank));
                sum.add(panel, logDet);
            }
            return sum;
        });
        return sums.stream().reduce(WoodburyAccumulator::merge).orElseThrow();
    }

    @Override
    public double[] gradient(Kernel kernel, double noise, Matrix combinations) {
        return gradient(kernel, noise, combinations, Objects.requireNonNull(fit));
    }

    /** The second sweep: these conditionals' term of the gradient, given the fit of all that were merged with them. */
    double[] gradient(Kernel kernel, double noise, Matrix combinations, WoodburyFit whole) {
        Matrix z = Gemm.product(Form.NN, sides, combinations, SERIAL);
        return reverseSweep(
                kernel, noise, whole.core(), whole.combine(combinations).weights(), z, z.columns());
    }

    @Override
    public double[] signedGradient(Kernel kernel, Matrix others, int added) {
        return reverseSweep(
                kernel, 0, Objects.requireNonNull(fit).core(), solver().weights(others), others.copy(), added);
    }

    /** Takes the sides' weights w, and the sides, which it turns into z. The first few add to the loss, and the rest subtract. */
    private double[] reverseSweep(Kernel kernel, double noise, Matrix core, Matrix w, Matrix z, int added) {
        Gemm.multiply(Form.TN, -1, features, w, 1, z, SERIAL);
        Gemm.multiply(Form.NN, 1, Dense.mirrorLower(Cholesky.invert(core)), whitened, 0, pulled, workers);

        int noiseAt = kernel.parameters().size();
        List<double[]> parts = new ArrayList<>(workers.map(Math.ceilDiv(sample.size(), PANEL), panel -> {
            var space = new Contrast.Workspace(data.inputs(), 0, mostNeighbors);
            double[] gradient = new double[noiseAt + 1];
            for (int i = panel * PANEL; i < Math.min(sample.size(), (panel + 1) * PANEL); i++) {
                reverse(i, w, z, added);
                contrasts[i].addGradient(kernel, noise, sample.noiseShares(), adjoints[i], space, gradient, noiseAt);
            }
            return gradient;
        }));
        parts.add(throughFeatures(kernel, noiseAt + 1));
        return MarginalLikelihood.total(parts, kernel);
    }

    /** Finds the adjoint u of one conditional, for which the derivative by its block of R is ucᵀ, and finishes its column of pulled. */
    private void reverse(int i, Matrix w, Matrix z, int added) {
        Contrast contrast = contrasts[i];
        double[] c = contrast.coefficients(), u = adjoints[i];
        double root = roots[i];
        int count = contrast.size(), at = pulled.index(0, i);
        // First the derivative by c, with the weight and D held.
        for (int k = 0; k < count; k++) {
            u[k] = root * LOOPS.dot(features.data(), features.index(0, contrast.member(k)), pulled.data(), at, rank);
        }
        for (int side = 0; side < z.columns(); side++) {
            double error = (side < added ? root : -root) * contrast.apply(z, side);
            for (int k = 0; k < count; k++) {
                u[k] += root * error * z.get(contrast.member(k), side);
            }
            LOOPS.axpy(-error, w.data(), w.index(0, side), pulled.data(), at, rank);
        }
        double byVariance = (root * root - LOOPS.dot(u, 0, c, 0, count)) / 2;
        contrast.solveForward(u);
        contrast.solveBackward(u);
        u[count - 1] = 0;
        for (int k = 0; k < count; k++) {
            u[k] = byVariance * c[k] - u[k];
        }

        contrast.addColumns(-1 / root, u, features, pulled.data(), at);
    }

    /** Returns the part of the gradient that passes through F. */
    private double[] throughFeatures(Kernel kernel, int size) {
        int shares = shares(data.size());
        List<Partial> partials = workers.map(shares, share -> {
            var partial = new Partial(new double[size], Matrix.zeros(rank, rank));
            Matrix whole = Matrix.zeros(rank, PANEL);
            for (int first = share * PANEL; first < data.size(); first += shares * PANEL) {
                int count = Math.min(PANEL, data.size() - first);
                Matrix byFeatures = whole.fill(0).columnRange(0, count);
                for (int j = 0; j < count; j++) {
                    gather(uses[first + j], byFeatures.data(), byFeatures.index(0, j));
                }
                // FᵀE is symmetric once summed over all rows, so its lower triangle is enough.
                Gemm.addLower(Form.NT, -0.5, features.columnRange(first, count), byFeatures, partial.inner, SERIAL);
                knots.addCrossGradient(kernel, data.inputs().rowRange(first, count), byFeatures, partial.gradient);
            }
            return partial;
        });
        Matrix inner = Matrix.zeros(rank, rank);
        partials.forEach(partial -> Dense.add(1, partial.inner, inner));
        double[] gradient = MarginalLikelihood.total(
                partials.stream().map(Partial::gradient).toList(), kernel);
        knots.addOwnGradient(kernel, Dense.mirrorLower(inner), gradient, workers);
        return gradient;
    }

    /** Adds up the derivative by one row's features. */
    private void gather(int[] used, double[] sum, int at) {
        for (int p = 0; p < used.length; p += 2) {
            int i = used[p], k = used[p + 1];
            LOOPS.axpy(roots[i] * contrasts[i].coefficients()[k], pulled.data(), pulled.index(0, i), sum, at, rank);
            LOOPS.axpy(-adjoints[i][k] / roots[i], whitened.data(), whitened.index(0, i), sum, at, rank);
        }
    }

    private int shares(int columns) {
        return Math.min(Math.ceilDiv(columns, PANEL), Math.clamp((1 << 21) / (1 + rank * rank), 4, MOST_SHARES));
    }

    private static int[][] uses(Contrast[] contrasts, int rows) {
        int[] counts = new int[rows];
        for (Contrast contrast : contrasts) {
            for (int k = 0; k < contrast.size(); k++) {
                counts[contrast.member(k)] += 2;
            }
        }
        int[][] uses = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
        for (int i = contrasts.length - 1; i >= 0; i--) {
            for (int k = 0; k < contrasts[i].size(); k++) {
                int row = contrasts[i].member(k);
                uses[row][--counts[row]] = k;
                uses[row][--counts[row]] = i;
            }
        }
        return uses;
    }

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Partial(double[] gradient, Matrix inner) {}
}
