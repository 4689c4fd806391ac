package org.covsketch.gp.likelihood;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.covsketch.inverse.internal.Solver;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Check;
import org.covsketch.support.Mean;
import org.covsketch.support.Pick;
import org.covsketch.support.Workers;

/**
 * The likelihood of groups of rows, each given its earlier members. One group of all the rows is the exact likelihood, groups
 * without members are independent blocks, and groups with their nearest earlier rows are Vecchia's approximation.
 */
public final class GroupLikelihood implements MarginalLikelihood {
    private final Observations data;
    private final Groups groups;
    private final Workers workers;
    private final List<GroupFactor> factors;

    /** L⁻¹[Y H] for each group. */
    private final Matrix[] whitened;

    public GroupLikelihood(Observations data, Groups groups, Workers workers) {
        this.data = data;
        this.groups = groups;
        // A factorisation's own progress would interleave with that of learning.
        this.workers = workers.withListener((_, _) -> {});
        Workers within = groups.count() == 1 ? this.workers : Workers.SERIAL;
        factors = this.workers.map(
                groups.count(),
                g -> new GroupFactor(
                        data.inputs().selectRows(members(g)), groups.get(g).own(), within));
        whitened = new Matrix[groups.count()];
    }

    @Override
    public int rows() {
        return groups.rows();
    }

    @Override
    public Sums factor(Kernel kernel, double noise) {
        double[] noises = data.noises(noise);
        List<Sums> terms = workers.map(factors.size(), g -> {
            GroupFactor factor = factors.get(g);
            if (!factor.factor(kernel, Pick.at(noises, members(g)))) {
                return Sums.failed(data);
            }
            whitened[g] = factor.whiten(data.sides().selectRows(members(g)));
            return factor.sums(whitened[g], data.targetCount()).times(groups.weights()[g]);
        });
        return terms.stream().reduce(Sums::plus).orElseThrow();
    }

    @Override
    public double[] gradient(Kernel kernel, double noise, Matrix combinations) {
        return gradient(
                kernel,
                noise,
                g -> Gemm.product(Form.NN, whitened[g], combinations, Workers.SERIAL),
                combinations.columns());
    }

    /**
     * Returns two numbers for each own row, and zeros for the others: the standard deviation of its prediction, and the square of
     * its error over that, at the best mean. Further targets count at the targets' mean scale. All are NaN if C is not positive definite.
     */
    public Matrix misses(Kernel kernel, double noise) {
        Sums sums = factor(kernel, noise);
        Matrix misses = Matrix.zeros(data.size(), 2);
        if (Double.isNaN(sums.logDet())) {
            return misses.fill(Double.NaN);
        }
        double[] scales = sums.bestScales();
        double scale =
                Math.exp(Mean.average(Arrays.stream(scales).map(Math::log).toArray()));
        Matrix combinations = sums.combinations(scales[0]);
        for (int g = 0; g < factors.size(); g++) {
            double[] deviations = factors.get(g).deviations();
            double[] squares = Dense.squaredNorms(
                    Gemm.product(Form.NN, factors.get(g).errors(whitened[g]), combinations, Workers.SERIAL)
                            .transpose());
            for (int i = 0; i < squares.length; i++) {
                int row = members(g)[groups.get(g).firstOwn() + i];
                misses.set(row, 0, deviations[i]);
                misses.set(row, 1, scale * squares[i]);
            }
        }
        return misses;
    }

    /**
     * Returns the inverse of C = K + noise, as Laplace's method needs it, which holds until the next factorisation. Every row
     * must be in one group as its own, at a weight of 1.
     *
     * @throws org.covsketch.NumericalException if C is not positive definite
     */
    public Solver inverse(Kernel kernel, double[] noises) {
        List<Boolean> factored =
                workers.map(factors.size(), g -> factors.get(g).factor(kernel, Pick.at(noises, members(g))));
        Check.numerically(!factored.contains(false), "the kernel is not positive definite");
        return new GroupSolver();
    }

    /** Returns the derivatives of (log det C + Σ ±zᵀC⁻¹z)/2 for the last inverse. The first few sides take the plus sign. */
    public double[] signedGradient(Kernel kernel, Matrix sides, int added) {
        return gradient(kernel, 0, g -> factors.get(g).whiten(sides.selectRows(members(g))), added);
    }

    private double[] gradient(Kernel kernel, double noise, IntFunction<Matrix> white, int added) {
        int parameters = kernel.parameters().size();
        return MarginalLikelihood.total(workers.map(factors.size(), g -> {
            GroupFactor.Derivative derivative = factors.get(g).derivative(white.apply(g), added);
            double[] gradient = derivative.byKernel(kernel, parameters);
            gradient[parameters] = noise * Dense.dot(derivative.byNoise(), Pick.at(data.noiseShares(), members(g)));
            return Dense.scale(groups.weights()[g], Matrix.wrap(gradient)).data();
        }));
    }

    private int[] members(int group) {
        return groups.get(group).members();
    }

    /** The sum of the groups' GGᵀ. */
    private final class GroupSolver implements Solver {
        @Override
        public Matrix solve(Matrix b) {
            return gather(
                    b.columns(), g -> factors.get(g).weights(factors.get(g).whiten(b.selectRows(members(g)))));
        }

        @Override
        public double logDet() {
            return factors.stream().mapToDouble(GroupFactor::logDet).sum();
        }

        @Override
        public double[] inverseDiagonal() {
            return gather(
                            1,
                            g -> Matrix.wrap(
                                    Dense.squaredNorms(factors.get(g).whitener().transpose())))
                    .data();
        }

        @Override
        public double[] inverseDiagonal(int[] rows) {
            return Pick.at(inverseDiagonal(), rows);
        }

        private Matrix gather(int columns, IntFunction<Matrix> ofMembers) {
            List<Matrix> terms = workers.map(factors.size(), ofMembers);
            Matrix sum = Matrix.zeros(data.size(), columns);
            for (int g = 0; g < terms.size(); g++) {
                for (int c = 0; c < columns; c++) {
                    for (int p = 0; p < members(g).length; p++) {
                        sum.add(members(g)[p], c, terms.get(g).get(p, c));
                    }
                }
            }
            return sum;
        }
    }
}
