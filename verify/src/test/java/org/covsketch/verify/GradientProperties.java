package org.covsketch.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.covsketch.Method;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.gp.GaussianProcess;
import org.covsketch.gp.Gradients;
import org.covsketch.gp.Model;
import org.covsketch.gp.Prediction;
import org.covsketch.gp.Prior;
import org.covsketch.kernel.Kernel;
import org.covsketch.matrix.Matrix;

/** Gradients against central differences of the predictions. */
class GradientProperties {
    private static final double STEP = 1e-6;

    @Provide
    Arbitrary<Case> small() {
        return Case.any(50, 0.01, 0.5).filter(problem -> problem.n() > 12);
    }

    @Provide
    Arbitrary<Solvers.Choice> choices() {
        return Arbitraries.of(Solvers.all().toList());
    }

    @Property(seed = "1", tries = 80)
    void matchForEverySolver(
            @ForAll("small") Case problem,
            @ForAll("choices") Solvers.Choice choice,
            @ForAll boolean refined,
            @ForAll boolean trend) {
        Options options = choice.atRank(4).withNeighbors(3);
        Prior prior = trend ? problem.prior().withLinearTrend() : problem.prior();
        assertMatch(GaussianProcess.fit(
                problem.points(), problem.targets(), prior, refined ? options.withRefinement(1e-9) : options));
    }

    @Example
    void matchForLogarithmsSeveralTargetsAndEigenGp() {
        var problem = new Case(40, 2, Kernel.se(0.3, 0.5), 0.05, false, 1);
        double[][] positive = Arrays.stream(problem.targets())
                .mapToObj(y -> new double[] {Math.exp(y), Math.exp(-y / 3)})
                .toArray(double[][]::new);
        Prior prior = Prior.defaults().withKernel(problem.kernel()).withLogTransform();
        assertMatch(GaussianProcess.fitSeveral(problem.points(), positive, prior, Options.defaults())
                .target(1));
        for (Residual residual : List.of(Residual.NONE, Residual.DIAGONAL)) {
            assertMatch(problem.fit(
                    new Solvers.Choice(Method.EIGENGP, residual).atRank(6).withMaxIterations(5)));
        }
    }

    private static void assertMatch(Model model) {
        double[][] points = Case.uniform(3, model.inputs(), 11);
        Gradients gradients = model.gradients(points);
        for (int input = 0; input < model.inputs(); input++) {
            Prediction above = model.predict(moved(points, input, STEP)),
                    below = model.predict(moved(points, input, -STEP));
            assertSlopes(Matrix.ofRows(gradients.mean()).column(input), above.mean(), below.mean());
            assertSlopes(Matrix.ofRows(gradients.sd()).column(input), above.sd(), below.sd());
            assertSlopes(Matrix.ofRows(gradients.latentSd()).column(input), above.latentSd(), below.latentSd());
        }
    }

    private static void assertSlopes(double[] slopes, double[] above, double[] below) {
        for (int i = 0; i < slopes.length; i++) {
            double difference = (above[i] - below[i]) / (2 * STEP);
            assertThat(slopes[i]).isCloseTo(difference, within(1e-6 * Math.max(1, Math.abs(difference))));
        }
    }

    private static double[][] moved(double[][] points, int input, double step) {
        Matrix moved = Matrix.ofRows(points);
        IntStream.range(0, points.length).forEach(i -> moved.add(i, input, step));
        return moved.toRows();
    }
}
