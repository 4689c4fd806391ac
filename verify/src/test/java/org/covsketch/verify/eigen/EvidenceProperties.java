package org.covsketch.verify.eigen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.covsketch.gp.eigen.BasisData;
import org.covsketch.gp.eigen.BasisLikelihood;
import org.covsketch.gp.eigen.BasisParameters;
import org.covsketch.gp.eigen.Differentiation;
import org.covsketch.gp.eigen.Differentiation.Gradient;
import org.covsketch.gp.eigen.Weights;
import org.covsketch.gp.internal.Predictor;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.Parameter;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Cholesky;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.matrix.internal.Eigen;
import org.covsketch.matrix.internal.Form;
import org.covsketch.matrix.internal.Gemm;
import org.covsketch.support.Workers;

class EvidenceProperties {
    private static final double STEP = 1e-5;

    @Property(seed = "1", tries = 60)
    void theGradientMatchesCentralDifferences(
            @ForAll boolean corrected, @ForAll boolean free, @ForAll boolean learnsMean, @ForAll long seed) {
        var random = new SplittableRandom(seed);
        int inputs = random.nextInt(1, 4), rank = random.nextInt(1, 7);
        // The longer tables have several blocks and partial sums. Clamped rows would put kinks between the differences.
        BasisData evidence = evidence(
                random.nextInt(4) == 0 && !(corrected && free) ? 1100 : 30, inputs, corrected, learnsMean, random);
        Kernel kernel = Kernel.se(random.doubles(random.nextBoolean() ? 1 : inputs, 0.15, 0.4)
                        .toArray())
                .times(1.7);
        checkGradient(
                evidence,
                new BasisParameters(
                        kernel,
                        0.2,
                        spread(rank, inputs, random),
                        free ? random.doubles(rank, -1, 1).toArray() : null),
                1e-6);
    }

    /** Points this close make both passes work on features, and not on the kernel's entries. */
    @Property(seed = "2", tries = 5)
    void theGradientHoldsForAnIllConditionedBasis(@ForAll long seed) {
        var random = new SplittableRandom(seed);
        checkGradient(
                evidence(60, 1, false, true, random),
                new BasisParameters(Kernel.se(0.5).times(3000), 0.02, spread(14, 1, random), null),
                1e-2);
    }

    @Property(seed = "3", tries = 30)
    void theValueIsTheDensityUnderThePapersCovariance(@ForAll boolean corrected, @ForAll long seed) {
        var random = new SplittableRandom(seed);
        int n = 25, rank = 5;
        BasisData evidence = evidence(n, 2, corrected, false, random);
        double[] logWeights = random.doubles(rank, -2, 2).toArray();
        var setting = new BasisParameters(Kernel.se(0.3, 0.5).times(1.7), 0.2, spread(rank, 2, random), logWeights);

        Eigen eigen = Eigen.of(
                Dense.addToDiagonal(1.7e-8, Predictor.cross(setting.kernel(), setting.points(), setting.points())));
        Matrix functions = Gemm.product(
                Form.TN,
                eigen.vectors(),
                Predictor.cross(setting.kernel(), setting.points(), evidence.inputs()),
                Workers.SERIAL);
        double[] scales = new double[rank];
        Arrays.setAll(
                scales,
                j -> Math.sqrt(rank) / eigen.value(j) * Math.sqrt(Math.exp(logWeights[j]) * eigen.value(j) / rank));
        Matrix p = Gemm.gram(Form.TN, Dense.scaleRows(scales, functions), Workers.SERIAL),
                y = Matrix.wrap(evidence.targets());
        for (int i = 0; i < n; i++) {
            p.add(i, i, 0.2 + evidence.knownNoise()[i] + (corrected ? Math.max(0, 1.7 - p.get(i, i)) : 0));
        }
        Cholesky.factor(p, Workers.SERIAL);
        double density = -(Cholesky.logDet(p)
                        + Dense.dot(y, Cholesky.solve(p, y.copy(), Workers.SERIAL))
                        + n * Math.log(2 * Math.PI))
                / 2;

        assertThat(new BasisLikelihood(evidence, setting).value()).isCloseTo(density, within(1e-8));
    }

    @Property(seed = "4", tries = 20)
    void theWeightsAloneHaveTheSameValueAndSlopes(@ForAll boolean corrected, @ForAll long seed) {
        var random = new SplittableRandom(seed);
        BasisData evidence = evidence(50, 2, corrected, true, random);
        double[] logWeights = random.doubles(6, -2, 2).toArray(), slopes = new double[6];
        var setting = new BasisParameters(Kernel.se(0.3), 0.2, spread(6, 2, random), logWeights);

        double loss = Weights.objective(evidence, setting).evaluate(logWeights, slopes);

        assertThat(-loss).isCloseTo(new BasisLikelihood(evidence, setting).value(), within(1e-8));
        assertThat(Arrays.stream(slopes).map(slope -> -slope).toArray())
                .containsExactly(
                        Differentiation.gradient(new BasisLikelihood(evidence, setting))
                                .logWeights(),
                        within(1e-8));
    }

    @Property(seed = "5")
    void coincidingPointsAndEigenvaluesGiveFiniteNumbers(@ForAll boolean corrected, @ForAll boolean free) {
        BasisData evidence = evidence(30, 1, corrected, true, new SplittableRandom(1));
        for (double[] points : new double[][] {{0.5, 0.5, 0.5, 0.2}, {-100, 0.5, 100, 200}}) {
            var at = new BasisLikelihood(
                    evidence,
                    new BasisParameters(
                            Kernel.se(0.3).times(2),
                            0.1,
                            Matrix.wrap(points),
                            free ? new double[] {1, -1, 0.5, 0} : null));
            assertThat(at.value()).isFinite();
            assertThat(Arrays.stream(flatten(Differentiation.gradient(at)))).allMatch(Double::isFinite);
        }
    }

    private static void checkGradient(BasisData evidence, BasisParameters setting, double tolerance) {
        double[] gradient = flatten(Differentiation.gradient(new BasisLikelihood(evidence, setting))),
                differences = new double[gradient.length];
        Arrays.setAll(
                differences,
                i -> (new BasisLikelihood(evidence, moved(setting, i, STEP)).value()
                                - new BasisLikelihood(evidence, moved(setting, i, -STEP)).value())
                        / (2 * STEP));
        assertThat(gradient)
                .containsExactly(differences, within(tolerance * (1 + Dense.norm(Matrix.wrap(differences)))));
    }

    private static double[] flatten(Gradient gradient) {
        return Stream.of(
                        gradient.kernel(),
                        new double[] {gradient.noise()},
                        gradient.points().data(),
                        gradient.logWeights())
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    private static BasisParameters moved(BasisParameters setting, int variable, double step) {
        double[] values = setting.kernel().parameters().stream()
                .mapToDouble(Parameter::value)
                .toArray();
        Matrix points = setting.points().copy();
        double[] weights =
                setting.logWeights() == null ? null : setting.logWeights().clone();
        double noise = setting.noise();
        int entry = variable - values.length - 1;
        if (variable < values.length) {
            values[variable] *= Math.exp(step);
        } else if (entry < 0) {
            noise *= Math.exp(step);
        } else if (entry < points.data().length) {
            points.data()[entry] += step;
        } else {
            Objects.requireNonNull(weights)[entry - points.data().length] += step;
        }
        return new BasisParameters(setting.kernel().withParameters(values), noise, points, weights);
    }

    private static BasisData evidence(
            int rows, int inputs, boolean corrected, boolean learnsMean, RandomGenerator random) {
        Matrix x = Matrix.wrap(random.doubles((long) rows * inputs).toArray(), rows, inputs);
        double[] y = Arrays.stream(x.column(0))
                .map(v -> 0.5 + Math.sin(5 * v) + 0.3 * random.nextGaussian())
                .toArray();
        return new BasisData(x, y, random.doubles(rows, 0, 0.02).toArray(), corrected, learnsMean, Workers.common());
    }

    /** Returns random points that keep apart in the first input. */
    private static Matrix spread(int rank, int inputs, RandomGenerator random) {
        Matrix points = Matrix.wrap(random.doubles((long) rank * inputs).toArray(), rank, inputs);
        for (int j = 0; j < rank; j++) {
            points.set(j, 0, (j + random.nextDouble(0.3, 0.7)) / rank);
        }
        return points;
    }
}
