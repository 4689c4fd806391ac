package org.covsketch.gp.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.covsketch.gp.Prior;
import org.covsketch.gp.likelihood.LikelihoodPart;
import org.covsketch.gp.likelihood.MarginalLikelihood;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;
import org.covsketch.matrix.internal.Dense;
import org.covsketch.optimize.Objective;
import org.junit.jupiter.api.Test;

class PooledLearnerTest {
    private static final int ROWS = 90;
    private static final Kernel KERNEL = Kernel.parse("0.7 * matern(nu=1.5, length=[0.9, 1.6]) + 0.2 * se(length=3)");

    @Test
    void theGradientThatThePartsAddUpToIsThatOfTheLoss() {
        var random = new SplittableRandom(1);
        Matrix inputs = Dense.gaussian(ROWS, 2, random);
        double[] targets = random.doubles(ROWS, 1, 3).toArray(),
                shares = random.doubles(ROWS, 0.2, 3).toArray();
        List<LikelihoodPart> parts = IntStream.range(0, 3)
                .mapToObj(part -> new LikelihoodPart(
                        inputs,
                        targets,
                        shares,
                        IntStream.range(0, ROWS)
                                .filter(row -> row % 3 == part)
                                .mapToObj(row -> IntStream.rangeClosed(Math.max(0, row - 7), row)
                                        .toArray())
                                .toArray(int[][]::new)))
                .toList();
        Space space = new PooledLearner.SampleScales(inputs, targets, 1, Prior.defaults()).space(KERNEL, 0.3, 1);
        var learner = new PooledLearner(new Listed(parts), ROWS, new PooledLearner.Repeats(11, 4.5), 1);
        Objective loss = new Descent(new GaussianEvidence(learner.new Pooled(), null, new Evidence.Patience(0, 1)))
                .objective(space);

        double[] point = space.point(0.3), gradient = new double[point.length];
        loss.evaluate(point, gradient);
        for (int p = 0; p < point.length; p++) {
            double[] up = point.clone(), down = point.clone();
            up[p] += 1e-5;
            down[p] -= 1e-5;
            double rise = loss.evaluate(up, new double[point.length]) - loss.evaluate(down, new double[point.length]);
            assertThat(gradient[p]).isCloseTo(rise / 2e-5, within(1e-8));
        }
    }

    private record Listed(List<LikelihoodPart> parts) implements PooledLearner.Parts {
        @Override
        public LikelihoodPart excerpt() {
            return parts.getFirst();
        }

        @Override
        public double[] sums(Kernel kernel, double noise) {
            return MarginalLikelihood.total(
                    parts.stream().map(part -> part.sums(kernel, noise)).toList());
        }

        @Override
        public double[] gradient(Kernel kernel, double noise, double[] combination) {
            return MarginalLikelihood.total(parts.stream()
                    .map(part -> part.gradient(kernel, noise, combination))
                    .toList());
        }
    }
}
