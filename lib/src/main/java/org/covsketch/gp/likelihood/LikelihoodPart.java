package org.covsketch.gp.likelihood;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.residual.RowGroups.Group;
import org.covsketch.support.Workers;

/** Some groups, of one row each, of a {@link GroupLikelihood} that is too large for one machine, in a form that can travel. */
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

    /** Returns its terms of log det C and of [y 1]ᵀC⁻¹[y 1], in one array. Those of all the parts add up. */
    public double[] sums(Kernel kernel, double noise) {
        Sums sums = likelihood().factor(kernel, noise);
        return DoubleStream.concat(Arrays.stream(sums.products().data()), DoubleStream.of(sums.logDet()))
                .toArray();
    }

    /** Returns its term of the gradient. It factors its groups again, since their factors are a hundred times the size of the rows. */
    public double[] gradient(Kernel kernel, double noise, double[] combination) {
        GroupLikelihood likelihood = likelihood();
        likelihood.factor(kernel, noise);
        return likelihood.gradient(kernel, noise, Matrix.wrap(combination));
    }

    public Observations rows() {
        return Observations.of(inputs(), targets).withNoise(new double[targets.length], noiseShares);
    }

    public Groups groups() {
        return Groups.of(Arrays.stream(conditionals)
                .map(members -> new Group(members, 1))
                .toList());
    }

    private GroupLikelihood likelihood() {
        return new GroupLikelihood(rows(), groups(), Workers.SERIAL);
    }

    private Matrix inputs() {
        return Matrix.wrap(inputs, targets.length, inputs.length / targets.length);
    }

    private static double[] joined(double[] first, double[] second) {
        return DoubleStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
    }
}
