package org.covsketch.gp.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.covsketch.geometry.ScaledPoints;
import org.covsketch.gp.Family;
import org.covsketch.gp.family.BernoulliLaw;
import org.covsketch.gp.family.LatentMode;
import org.covsketch.gp.family.NegativeBinomialLaw;
import org.covsketch.gp.family.ObservationLaw;
import org.covsketch.gp.family.Observed;
import org.covsketch.gp.family.PoissonLaw;
import org.covsketch.gp.family.StudentLaw;
import org.covsketch.gp.internal.Predictor;
import org.covsketch.gp.likelihood.GroupLikelihood;
import org.covsketch.gp.likelihood.GroupSample;
import org.covsketch.gp.likelihood.Groups;
import org.covsketch.gp.likelihood.Information;
import org.covsketch.gp.likelihood.Observations;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.support.Mean;
import org.covsketch.support.Workers;

/** The mode, the evidence and its gradient against a dense fit, on both joint likelihoods. */
class FamilyEvidenceProperties {
    private static final double STEP = 1e-4;

    @Property(seed = "1", tries = 60)
    void theModeAndTheEvidenceAreTheDenseOnes(@ForAll Family.Kind kind, @ForAll boolean exact, @ForAll long seed) {
        var trial = new Rows(kind, exact, seed);
        LatentMode mode = trial.evidence
                .mode(trial.kernel(trial.point), trial.law(), trial.point[5])
                .orElseThrow();
        DenseFamily dense = trial.dense(trial.point);

        assertThat(mode.latent().means()).containsExactly(dense.mode(), within(1e-6));
        assertThat(mode.logEvidence()).isCloseTo(dense.logEvidence(), within(1e-6));
    }

    @Property(seed = "2", tries = 32)
    void theGradientIsThatOfTheDenseEvidence(@ForAll Family.Kind kind, @ForAll boolean exact, @ForAll long seed) {
        var trial = new Rows(kind, exact, seed);
        Space space = trial.evidence.space(trial.kernel(trial.point), false, trial.scales);
        double[] start = trial.evidence.start(space), gradient = new double[6], unit = new double[6];
        trial.evidence.loss(space, start, gradient);
        unit[5] = 1;
        gradient[5] /= trial.evidence.mean(space, unit) - trial.point[5];
        Dense.scale(-trial.data.size(), Matrix.wrap(gradient));
        for (int p = 0; p < gradient.length; p++) {
            double[] above = trial.point.clone(), below = trial.point.clone();
            above[p] += STEP;
            below[p] -= STEP;
            double difference =
                    (trial.dense(above).logEvidence() - trial.dense(below).logEvidence()) / (2 * STEP);
            assertThat(gradient[p]).as("coordinate %d", p).isCloseTo(difference, within(1e-5));
        }
    }

    @Property(seed = "3", tries = 5)
    void offsetsUndoTheFavourForARareClass(@ForAll long seed) {
        var random = new Random(seed);
        int n = 20_000;
        var all = new Observed(random.doubles(n).map(u -> u < 0.02 ? 1 : 0).toArray(), new double[n]);
        var points = ScaledPoints.of(Matrix.wrap(random.doubles(n).toArray()), new double[] {1});
        Observed taken = all.select(JointRows.choose(all, true, points, 2000, seed, Workers.SERIAL));
        double ones = Arrays.stream(taken.values()).sum(), share = Mean.average(all.values());
        double expected = Arrays.stream(taken.offsets())
                .map(offset -> 1 / (1 + Math.exp(-offset) * (1 - share) / share))
                .sum();
        assertThat(taken.size()).isLessThan(2100);
        assertThat(ones).isGreaterThan(0.9 * share * n).isCloseTo(expected, withinPercentage(10));
    }

    /** Random rows in which every earlier row is a neighbour, so that both likelihoods are exact. */
    private static final class Rows {
        private final Family.Kind kind;
        private final Matrix inputs;
        private final Observed data;
        private final Scales scales;
        private final FamilyEvidence evidence;

        /** The logarithms of a variance, two lengths, the noise and the degrees of freedom, and then the mean. */
        private final double[] point;

        Rows(Family.Kind kind, boolean exact, long seed) {
            this.kind = kind;
            var random = new Random(seed);
            int n = 5 + random.nextInt(20);
            point = DoubleStream.of(0.5, -1, -0.5, -1, 1.5, 0)
                    .map(usual -> usual + random.nextDouble() - 0.5)
                    .toArray();
            inputs = Matrix.wrap(random.doubles(2L * n).toArray(), n, 2);
            var rows = Observations.of(inputs, new double[n]);
            var size = new GroupSample.Size(n, 1 + random.nextInt(6), 0, n);
            Groups groups = exact
                    ? Groups.whole(n)
                    : new GroupSample(rows, ScaledPoints.of(kernel(point), inputs), size, random, Workers.SERIAL)
                            .groups();
            double[] y = random.doubles(n)
                    .map(u -> switch (kind) {
                        case CLASSES -> Math.rint(u);
                        case STUDENT -> u < 0.1 ? 30 : u;
                        default -> Math.floor(-3 * Math.log(u));
                    })
                    .toArray();
            data = new Observed(y, random.doubles(n, -0.5, 0.5).toArray());
            scales = new Scales(
                    Observations.of(inputs, random.doubles(n).toArray()),
                    new int[0],
                    List.of(),
                    false,
                    seed,
                    Workers.SERIAL);
            var joint = new JointRows(
                    data,
                    new GroupLikelihood(rows, groups, Workers.SERIAL),
                    new Information(rows, groups, 0, seed, Workers.SERIAL));
            evidence = new FamilyEvidence(joint, law(), point[5], 2e7);
        }

        Kernel kernel(double[] at) {
            return Kernel.matern(1.5, Math.exp(at[1]), Math.exp(at[2])).times(Math.exp(at[0]));
        }

        ObservationLaw law() {
            return switch (kind) {
                case CLASSES -> new BernoulliLaw();
                case POISSON -> new PoissonLaw();
                case NEGATIVE_BINOMIAL -> new NegativeBinomialLaw(Math.exp(point[3]));
                case STUDENT -> new StudentLaw(Math.exp(point[3]), Math.exp(point[4]));
            };
        }

        DenseFamily dense(double[] at) {
            double[] means =
                    Arrays.stream(data.offsets()).map(offset -> offset + at[5]).toArray();
            return DenseFamily.of(
                    kind,
                    Predictor.cross(kernel(at), inputs, inputs),
                    data.values(),
                    means,
                    Math.exp(at[3]),
                    Math.exp(at[4]));
        }
    }
}
