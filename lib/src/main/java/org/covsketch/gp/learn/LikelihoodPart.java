package org.covsketch.gp.learn;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.covsketch.inverse.internal.WoodburyAccumulator;
import org.covsketch.inverse.internal.WoodburyFit;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.support.Workers;

/** Some conditionals of a {@link NeighborLikelihood} that is too large for one machine, in a form that can travel. */
public final class LikelihoodPart implements Serializable {
    private static final long serialVersionUID = 1;

    private final double[] inputs;
    private final double[] targets;
    private final double[] noiseShares;
    private final int[][] conditionals;

    /**
     * Keeps the rows that the conditionals involve.
     *
     * @param noiseShares each row's multiple of the noise
     * @param conditionals for each, the neighbours and then the row
     */
    public LikelihoodPart(Matrix inputs, double[] targets, double[] noiseShares, int[][] conditionals) {
        this.inputs = inputs.copy().data();
        this.targets = targets;
        this.noiseShares = noiseShares;
        this.conditionals = conditionals;
    }

    /** Returns the number of conditionals. */
    public int size() {
        return conditionals.length;
    }

    /** Returns the conditionals of both. */
    public LikelihoodPart plus(LikelihoodPart other) {
        Stream<int[]> shifted = Arrays.stream(other.conditionals)
                .map(members ->
                        Arrays.stream(members).map(row -> targets.length + row).toArray());
        return new LikelihoodPart(
                Dense.stack(inputs(), other.inputs()),
                joined(targets, other.targets),
                joined(noiseShares, other.noiseShares),
                Stream.concat(Arrays.stream(conditionals), shifted).toArray(int[][]::new));
    }

    /** Runs the first sweep. */
    public WoodburyAccumulator accumulate(Matrix knots, Kernel kernel, double noise) {
        return new NeighborLikelihood(conditionals(knots), Workers.SERIAL).accumulate(kernel, noise);
    }

    /** Returns its term of the gradient. It repeats the first sweep, whose factors are a hundred times the size of the rows. */
    public double[] gradient(Matrix knots, Kernel kernel, double noise, Whole whole) {
        var likelihood = new NeighborLikelihood(conditionals(knots), Workers.SERIAL);
        likelihood.accumulate(kernel, noise);
        return likelihood.gradient(kernel, noise, Matrix.wrap(whole.combination), whole.fit(knots.rows()));
    }

    Conditionals conditionals(Matrix knots) {
        return new Conditionals(
                new Observations(inputs(), targets, new double[targets.length]),
                noiseShares,
                Arrays.stream(conditionals)
                        .mapToInt(members -> members[members.length - 1])
                        .toArray(),
                Arrays.stream(conditionals)
                        .map(members -> Arrays.copyOf(members, members.length - 1))
                        .toArray(int[][]::new),
                Arrays.stream(conditionals).mapToDouble(_ -> 1).toArray(),
                knots,
                conditionals.length);
    }

    private Matrix inputs() {
        return Matrix.wrap(inputs, targets.length, inputs.length / targets.length);
    }

    private static double[] joined(double[] first, double[] second) {
        return DoubleStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
    }

    /** What the second sweep needs of all the parts' first: their fit, and the combination of its sides that is the target. */
    public static final class Whole implements Serializable {
        private static final long serialVersionUID = 1;

        private final double[] core;
        private final double[] weights;
        private final double[] combination;

        Whole(WoodburyFit fit, Matrix combination) {
            core = fit.core().copy().data();
            weights = fit.weights().copy().data();
            this.combination = combination.column(0);
        }

        /** The second sweep overwrites its core, so each gets its own. */
        private WoodburyFit fit(int rank) {
            int sides = combination.length;
            return new WoodburyFit(
                    Matrix.wrap(core.clone(), rank, rank),
                    0,
                    0,
                    Matrix.wrap(weights, rank, sides),
                    Matrix.zeros(sides, sides));
        }
    }
}
